import { RowFlag } from './frame-log';
import type { StreamRecording } from './stream-recording';

/** A packet that came twice or behind a later one. */
export interface Disorder {
  /** The row that holds its first copy, once the log is in order. */
  readonly row: number;
  readonly packet: number;
  readonly isDuplicate: boolean;
}

export interface OrderedStream {
  readonly duplicates: number;
  readonly lost: number;
  readonly markers: number;
  readonly disorders: readonly Disorder[];
}

/** A network repeats the odd packet. So many copies come from a mirror port or from capturing on several interfaces. */
const MIRRORED_SHARE = 0.2;
const FEWEST_MIRRORED = 3;

/** Sorts a stream's log by sequence number, drops further copies and takes the stream's tallies. */
export function putInOrder(recording: StreamRecording): OrderedStream {
  const { log } = recording;
  const copies = recording.isOrdered ? [] : sortAndDropCopies(recording);
  const duplicates = copies.length;
  const isMirrored = duplicates >= Math.max(FEWEST_MIRRORED, (recording.packets - duplicates) * MIRRORED_SHARE);
  const disorders = isMirrored ? [] : copies.filter((copy) => !log.has(copy.row, RowFlag.Foreign));

  let lost = 0;
  let markers = 0;
  let earliestLaterPacket = Infinity;
  for (let row = log.length - 1; row >= 0; row--) {
    const packet = log.packet(row);
    if (packet <= earliestLaterPacket) earliestLaterPacket = packet;
    else if (!log.has(row, RowFlag.Bundled)) disorders.push({ row, packet, isDuplicate: false });
    if (log.has(row, RowFlag.Marker)) markers++;
    if (row > 0 && !log.has(row, RowFlag.Restart)) lost += Math.max(0, log.sequence(row) - log.sequence(row - 1) - 1);
  }
  return { duplicates, lost, markers, disorders: disorders.sort((first, second) => first.row - second.row) };
}

function sortAndDropCopies({ log }: StreamRecording): Disorder[] {
  const rows = Array.from({ length: log.length }, (_, row) => row);
  rows.sort((first, second) => log.sequence(first) - log.sequence(second) || first - second);

  const kept: number[] = [];
  const copies: Disorder[] = [];
  let firstCopy = -1;
  let isCopy = false;
  for (const row of rows) {
    if (!log.has(row, RowFlag.Bundled)) {
      isCopy = firstCopy >= 0 && log.sequence(kept[firstCopy]) === log.sequence(row);
      if (isCopy) copies.push({ row: firstCopy, packet: log.packet(row), isDuplicate: true });
      else firstCopy = kept.length;
    }
    if (!isCopy) kept.push(row);
  }
  log.keep(kept);
  return copies;
}
