// Sequence numbers that start anew by too little to show in the number alone. Timestamps and frames tell.
import type { Codec } from '../../dissectors/codec';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { KNOWN_CODECS } from '../../dissectors/known-codecs';
import { sortedIndices } from '../column';
import { type FrameRows, RowFlag, Word } from './frame-rows';
import { NEAR_STEP, RESTART_STEP } from './rtp-recording';

/** By the packet that starts anew: its sequence number less the highest before it. */
export type RestartSteps = Map<number, number>;

/** No network holds a packet for a minute. */
const LATEST_TICKS = 3000 * Math.max(...KNOWN_CODECS.map(({ ticksPerFrame }) => ticksPerFrame));
/** DTMF, keep-alives and the two parts of a half-rate SID_FIRST can put a second packet into a period. */
const MOST_PACKETS_A_PERIOD = 2;

/** The packets since the numbers last started, as captured. */
class Numbering {
  /** The row of a frame with the highest number. */
  highest: number;
  private readonly rows: number[] = [];
  /** Filled only when asked, as most disorder needs no look back. */
  private readonly bySequence = new Map<number, number>();

  constructor(
    private readonly log: FrameRows,
    readonly first: number,
    /** What is added to its numbers. */
    readonly offset: number,
  ) {
    this.highest = first;
  }

  add(row: number): void {
    this.rows.push(row);
    if (this.log.sequence(row) > this.log.sequence(this.highest)) this.highest = row;
  }

  /** Its number is not new, yet it is neither a copy nor a late packet. */
  isContradictedBy(row: number): boolean {
    const { log, highest } = this;
    const behind = log.sequence(highest) - log.sequence(row);
    if (behind < 0) return false;
    const age = log.ticksBetween(row, highest);
    const couldBeLate = age >= 0 && age < LATEST_TICKS;
    if (couldBeLate && behind <= NEAR_STEP) return false;
    for (const earlier of this.rows.splice(0)) this.bySequence.set(log.sequence(earlier), earlier);
    const twin = this.bySequence.get(log.sequence(row));
    if (twin === undefined) return !couldBeLate;
    return log.timestamp(twin) !== log.timestamp(row) || log.fingerprint(twin) !== log.fingerprint(row);
  }
}

/** Renumbers the rows after each step back, so that sorting keeps them behind those before it. */
export function findBackwardRestarts(log: FrameRows, steps: RestartSteps): void {
  const rows = sortedIndices(log.column(Word.Packet));
  const offsets = new Int32Array(log.length);
  let current: Numbering | null = null;
  let previous: Numbering | null = null;
  let offset = 0;

  for (let position = 0; position < rows.length; position++) {
    const row = rows[position];
    if (!log.has(row, RowFlag.Bundled | RowFlag.Foreign)) {
      current ??= new Numbering(log, row, 0);
      if (current.isContradictedBy(row) && isFollowed(log, rows, position, current.highest)) {
        const step: number = log.sequence(row) - log.sequence(current.highest);
        previous = current;
        current = new Numbering(log, row, previous.offset - step + RESTART_STEP);
        log.mark(row, RowFlag.Restart);
        steps.set(log.packet(row), step);
      }
      const numbering = previous && straggles(log, row, previous, current) ? previous : current;
      numbering.add(row);
      ({ offset } = numbering);
    }
    offsets[row] = offset;
  }
  if (previous) offsets.forEach((added, row) => log.renumber(row, log.sequence(row) + added));
}

/** A packet from just before a restart that arrives after it. */
function straggles(log: FrameRows, row: number, previous: Numbering, current: Numbering): boolean {
  const distanceTo = ({ highest }: Numbering): number => Math.abs(log.sequence(row) - log.sequence(highest));
  return (
    distanceTo(previous) <= NEAR_STEP && distanceTo(current) > NEAR_STEP && log.ticksBetween(current.first, row) < 0
  );
}

/** The next packet goes on from this one, and not from the highest number: one odd packet is no restart. */
function isFollowed(log: FrameRows, rows: Int32Array, position: number, highest: number): boolean {
  const sequence = log.sequence(rows[position]);
  let next = position + 1;
  while (next < rows.length && log.sequence(rows[next]) === sequence) next++;
  if (next === rows.length) return false;
  const step = log.sequence(rows[next]) - sequence;
  return step === 1 || (step > 0 && step <= NEAR_STEP && sequence + step <= log.sequence(highest));
}

/** Marks the holes that neither the timestamp nor the time has room for, in sorted rows. False if there is none. */
export function findForwardRestarts(log: FrameRows, { ticksPerFrame }: Codec, steps: RestartSteps): boolean {
  let isFound = false;
  for (let row = 1; row < log.length; row++) {
    const step = log.sequence(row) - log.sequence(row - 1);
    if (step <= 1 || log.has(row, RowFlag.FreshStart)) continue;
    const elapsed = (log.time(row) - log.time(row - 1)) / PERIOD_SECONDS;
    const periods = Math.max(1, elapsed, log.ticksBetween(row - 1, row) / ticksPerFrame);
    if (step <= MOST_PACKETS_A_PERIOD * (periods + 1)) continue;
    log.mark(row, RowFlag.Restart);
    steps.set(log.packet(row), step);
    isFound = true;
  }
  return isFound;
}
