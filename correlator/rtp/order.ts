import { codecOf, isJudged } from '../../dissectors/known-codecs';
import { type FrameRows, RowFlag } from './frame-rows';
import { deinterleave, isInterleaved } from './interleaving';
import { findBackwardRestarts, findForwardRestarts, type RestartSteps } from './restarts';
import { markResumptions } from './resumptions';
import type { StreamRecording } from './stream-recording';

/** A packet that came twice or behind a later one. */
export interface Disorder {
  /** The row that holds its first copy, once the log is in order. */
  readonly row: number;
  readonly packet: number;
  readonly time: number;
  readonly isDuplicate: boolean;
}

export interface OrderedStream {
  readonly recording: StreamRecording;
  readonly restarts: RestartSteps;
  readonly duplicatePackets: readonly number[];
  readonly lost: number;
  readonly markers: number;
  readonly disorders: readonly Disorder[];
}

/** A network repeats the odd packet. So many copies come from a mirror port or from capturing on several interfaces. */
const MIRRORED_SHARE = 0.2;
const FEWEST_MIRRORED = 3;

/** Sorts a stream's rows as they were sent, drops further copies and takes the stream's tallies. */
export function putInOrder(recording: StreamRecording, log: FrameRows): OrderedStream {
  const { format, transport, isOrdered } = recording;
  const codec = transport === 'rtp' && isJudged(format) ? codecOf(format.codec) : null;
  const restarts: RestartSteps = new Map();
  if (codec && !isOrdered) findBackwardRestarts(log, restarts);
  const copies = isOrdered ? { duplicatePackets: [], disorders: [] } : sortOut(recording, log);
  markResumptions(recording, log);
  let tally = log.tally();
  if (codec && tally.lost > 0 && findForwardRestarts(log, codec, restarts)) tally = log.tally();
  if (codec && isInterleaved(recording)) deinterleave(log, codec.ticksPerFrame);
  return { recording, restarts, ...copies, ...tally };
}

function sortOut(recording: StreamRecording, log: FrameRows): Pick<OrderedStream, 'duplicatePackets' | 'disorders'> {
  const copies = sortAndDropCopies(log);
  const duplicates = copies.length;
  const isMirrored = duplicates >= Math.max(FEWEST_MIRRORED, (recording.packets - duplicates) * MIRRORED_SHARE);
  const repeats = isMirrored ? [] : copies.filter((copy) => !log.has(copy.row, RowFlag.Foreign));
  const disorders = [...repeats, ...stragglersOf(log)].sort((first, second) => first.row - second.row);
  return { duplicatePackets: copies.map(({ packet }) => packet), disorders };
}

function stragglersOf(log: FrameRows): Disorder[] {
  const stragglers: Disorder[] = [];
  let earliestLaterPacket = Infinity;
  for (let row = log.length - 1; row >= 0; row--) {
    const packet = log.packet(row);
    if (packet <= earliestLaterPacket) earliestLaterPacket = packet;
    else if (!log.has(row, RowFlag.Bundled)) stragglers.push({ row, packet, time: log.time(row), isDuplicate: false });
  }
  return stragglers;
}

function sortAndDropCopies(log: FrameRows): Disorder[] {
  const rows = Array.from({ length: log.length }, (_, row) => row);
  rows.sort((first, second) => log.sequence(first) - log.sequence(second) || first - second);

  const kept: number[] = [];
  const copies: Disorder[] = [];
  let firstCopy = -1;
  let isCopy = false;
  for (const row of rows) {
    if (!log.has(row, RowFlag.Bundled)) {
      isCopy = firstCopy >= 0 && log.sequence(kept[firstCopy]) === log.sequence(row);
      if (isCopy) copies.push({ row: firstCopy, packet: log.packet(row), time: log.time(row), isDuplicate: true });
      else firstCopy = kept.length;
    }
    if (!isCopy) kept.push(row);
  }
  log.keep(kept);
  return copies;
}
