import { readFileSync } from 'node:fs';
import { memorySource } from '../../capture/memory-source';
import { analyzeCapture } from '../../engine/open-capture';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../samples/builder/call';
import type { Analysis } from '../model';
import { type AnalysisOptions, DEFAULT_OPTIONS } from '../options';

export async function analyseFiles(files: Uint8Array[], options: Partial<AnalysisOptions> = {}) {
  const sources = files.map((bytes, index) => memorySource(`part${index}.pcap`, bytes));
  return (await analyzeCapture(sources, { ...DEFAULT_OPTIONS, ...options })).analysis;
}

export function analyseFrames(frames: TimedFrame[], options?: Partial<AnalysisOptions>) {
  return analyseFiles([toPcap(frames)], options);
}

export function analyseCalls(calls: CallScript | CallScript[], options?: Partial<AnalysisOptions>) {
  return analyseFrames(buildFrames([calls].flat()), options);
}

export function analyseSample(name: string) {
  return analyseFiles([readFileSync(new URL(`../../samples/${name}`, import.meta.url))]);
}

/** Each finding as "rule severity direction tap". */
export function findingsOf({ findings }: Analysis) {
  return findings.map(({ rule, severity, direction, tap }) => `${rule} ${severity} ${direction} ${tap}`);
}

/** Each finding as "rule severity blame". */
export function blamesOf({ findings }: Analysis) {
  return findings.map(({ rule, severity, blame }) => `${rule} ${severity} ${blame}`);
}

export function alarmsOf(analysis: Analysis) {
  return findingsOf(analysis).filter((finding) => !finding.includes(' info '));
}

/** Each track as "direction tap". */
export function tracksOf({ tracks }: Pick<Analysis, 'tracks'>) {
  return tracks.map(({ direction, tap }) => `${direction} ${tap}`);
}
