import { codecOf, isJudged } from '../../dissectors/known-codecs';
import { sortedIndices } from '../column';
import { type FrameRows, RowFlag, Word } from './frame-rows';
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

/** Rows of a log as it was captured. */
interface SortedRows {
  /** In the order of sending, without copies. */
  readonly kept: Int32Array;
  /** The first row of each further copy of a packet, and where in `kept` its original lies. */
  readonly copies: readonly number[];
  readonly originals: readonly number[];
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
  const sorted = sortRows(log);
  const { copies } = sorted;
  const duplicatePackets = copies.map((row) => log.packet(row));
  const isMirrored = copies.length >= Math.max(FEWEST_MIRRORED, (recording.packets - copies.length) * MIRRORED_SHARE);
  const repeats = isMirrored ? [] : repeatsOf(log, sorted);
  log.keep(sorted.kept);
  const disorders = [...repeats, ...stragglersOf(log)].sort((first, second) => first.row - second.row);
  return { duplicatePackets, disorders };
}

function repeatsOf(log: FrameRows, { kept, copies, originals }: SortedRows): Disorder[] {
  return copies.flatMap((copy, position) => {
    const row = originals[position];
    if (log.has(kept[row], RowFlag.Foreign)) return [];
    return { row, packet: log.packet(copy), time: log.time(copy), isDuplicate: true };
  });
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

function sortRows(log: FrameRows): SortedRows {
  const rows = sortedIndices(log.column(Word.Sequence));
  const copies: number[] = [];
  const originals: number[] = [];
  let keptCount = 0;
  let original = -1;
  let isCopy = false;
  for (let position = 0; position < rows.length; position++) {
    const row = rows[position];
    if (!log.has(row, RowFlag.Bundled)) {
      isCopy = original >= 0 && log.sequence(rows[original]) === log.sequence(row);
      if (isCopy) {
        copies.push(row);
        originals.push(original);
      } else {
        original = keptCount;
      }
    }
    if (!isCopy) rows[keptCount++] = row;
  }
  return { kept: rows.subarray(0, keptCount), copies, originals };
}
