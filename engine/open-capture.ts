import type { ByteSource, Capture, ReadOptions, Task } from '../capture/types';
import type { CorrelatorSettings } from '../correlator/correlator';
import type { JudgedCall } from '../correlator/model';
import type { AnalysisOptions } from '../correlator/options';
import { durationText } from '../correlator/phrases';
import { CaptureReading } from './capture-reading';
import { type FirstCalls, NO_CALLS, withCall } from './first-calls';
import { PacketIndex } from './packets/packet-index';
import type { AnalysedCapture, OpenCapture } from './types';

interface Job {
  readonly sources: readonly ByteSource[];
  readonly options: AnalysisOptions;
  readonly keepPackets: boolean;
  readonly keepsTracks?: boolean;
  readonly task: Task | undefined;
  readonly onFirstCalls?: (calls: FirstCalls) => void;
}

/** What one reading of the sources gives. */
interface Pass extends Omit<OpenCapture, 'packets'>, Omit<Capture, 'summary'> {}

type Order = Pick<ReadOptions, 'clockOffsets' | 'predecessors'> & Pick<CorrelatorSettings, 'holdsAllCalls'>;

/** Channels and findings, with no frames, in the least time and memory. Throws `CaptureError`, or `Cancelled` if the task is. */
export async function analyzeForReport(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
): Promise<AnalysedCapture> {
  const { summary, protocols, analysis } = await readOnOneClock({ sources, options, keepPackets: false, task });
  return { summary, protocols, analysis, options };
}

/** As `analyzeForReport`, but the tracks keep their frames. */
export async function analyzeCapture(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
): Promise<AnalysedCapture> {
  const { summary, protocols, analysis } = await readOnOneClock({
    sources,
    options,
    keepPackets: false,
    keepsTracks: true,
    task,
  });
  return { summary, protocols, analysis, options };
}

/**
 * As `analyzeCapture`, but keeps the packets within reach, and the bursts and bits of air tracks.
 * `onFirstCalls` is told of each call that has been judged. Where the capture must be read again, it starts anew.
 */
export async function openCapture(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
  onFirstCalls?: (calls: FirstCalls) => void,
): Promise<OpenCapture> {
  const { packets, ...pass } = await readOnOneClock({ sources, options, keepPackets: true, task, onFirstCalls });
  if (!packets) throw new Error('The packets were not kept.');
  return { ...pass, packets };
}

/** That clocks differ or were set back shows only once all is read, so such captures are read twice. */
async function readOnOneClock(job: Job): Promise<Pass> {
  const canReadAgain = job.sources.every((source) => source.read);
  let pass = await readOnce(job, {});
  const predecessors = canReadAgain ? (pass.predecessors ?? undefined) : undefined;
  if (predecessors) pass = await readOnce(job, { predecessors });
  const holdsAllCalls = canReadAgain && pass.analysis.hasSplitCall;
  if (holdsAllCalls) pass = await readOnce(job, { predecessors, holdsAllCalls });
  const offsets = pass.analysis.clockOffsets;
  if (offsets === null) return pass;

  if (canReadAgain) pass = await readOnce(job, { predecessors, holdsAllCalls, clockOffsets: offsets });
  const warnings = job.sources.flatMap(({ name }, index) =>
    offsets[index] ? clockWarning(name, offsets[index], canReadAgain) : [],
  );
  pass.summary.warnings.push(...warnings);
  return pass;
}

function clockWarning(name: string, offset: number, isCorrected: boolean): string {
  const difference = `${durationText(offset)} ${offset > 0 ? 'behind' : 'ahead of'} that of the other input`;
  const outcome = isCorrected
    ? 'Its times are corrected, and packets are numbered in the corrected order.'
    : 'To have that corrected, give files instead of a pipe.';
  return `The clock of ${name} is ${difference}. ${outcome}`;
}

async function readOnce(
  { sources, options, keepPackets, keepsTracks, task, onFirstCalls }: Job,
  { holdsAllCalls, ...order }: Order,
): Promise<Pass> {
  const index = new PacketIndex();
  const observer = keepPackets ? index : undefined;
  let firstCalls = NO_CALLS;
  const tellOfCall = (call: JudgedCall): void => {
    firstCalls = withCall(firstCalls, call, reading.epoch);
    onFirstCalls?.(firstCalls);
  };
  const reading: CaptureReading = new CaptureReading(options, {
    keepPackets,
    keepsTracks,
    holdsAllCalls,
    observer,
    onCallJudged: onFirstCalls && tellOfCall,
  });
  return { ...(await reading.read(sources, { task, ...order })), dissector: reading.dissector, index };
}
