import { readFileSync } from 'node:fs';
import { memorySource } from '../../../capture/memory-source';
import { openCapture } from '../../../engine/open-capture';
import { buildFrames, toPcap } from '../../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../../samples/builder/call';
import { DEFAULT_OPTIONS } from '../../options';

/** Ethernet, IP, UDP, GSMTAP and the log message's own header. */
const TEXT_AT = 14 + 20 + 8 + 16 + 84;

export function textOf({ bytes }: TimedFrame) {
  const isLog = bytes[23] === 17 && Buffer.from(bytes).readUInt16BE(36) === 4729;
  return isLog ? Buffer.from(bytes.subarray(TEXT_AT)).toString().trimEnd() : null;
}

/** A call's capture without its log, and the log's lines. */
export function apart(call: CallScript | CallScript[], originFrameNumber?: number) {
  const frames = buildFrames([call].flat(), originFrameNumber);
  const lines = frames.flatMap((frame) => (textOf(frame) ? { time: frame.time, text: textOf(frame)! } : []));
  return { pcap: toPcap(frames.filter((frame) => !textOf(frame))), lines };
}

export function open(files: Record<string, string | Uint8Array>) {
  const sources = Object.entries(files).map(([name, content]) => memorySource(name, Buffer.from(content)));
  return openCapture(sources, DEFAULT_OPTIONS);
}

/** Lines that the state machine of osmo-bts b4ffbbe4 wrote, driven by a stand-in for its PHY. */
export function machineLog(name: string) {
  return readFileSync(new URL(`machine-${name}.txt`, import.meta.url), 'utf8');
}
