import type { Delays } from './delays';
import { stretchesFrom } from './timestamp-check';

/** Holds three SID_UPDATEs, so that even in a pause jitter seldom raises the least delay of a bin. */
const BIN_SECONDS = 0.5;
/** An hour and a half. A stream with wild capture times costs no more than this. */
const MOST_BINS = 10_800;
/** Less than any change that is looked for, so such a stream's course need not be followed. */
const STEADY_SECONDS = 0.02;

/** One stream's delay over time: small enough to keep as a witness for the other calls on its link. */
export class DelayProfile {
  private readonly least: number[];
  readonly startTime: number;
  readonly endTime: number;

  /** `timestampBreaks` are entries at which the timestamp is known to be wrong: the delay carries on across them. */
  constructor(delays: Delays, length: number, timestampBreaks: ReadonlySet<number>) {
    this.startTime = delays.arrivalOf(0);
    this.endTime = Math.max(this.startTime, delays.arrivalOf(length - 1));
    const isSteady = delays.spread < STEADY_SECONDS;
    const bins = Math.min(MOST_BINS, this.binOf(this.endTime) + 1);
    this.least = Array<number>(bins).fill(isSteady ? 0 : Infinity);
    if (isSteady) return;
    let correction = 0;
    for (const { start, end } of stretchesFrom(timestampBreaks, length)) {
      if (start > 0) correction += delays.at(start) - delays.at(start - 1);
      this.noteLeast(delays, start, end, correction);
    }
  }

  /** By how much the delay after `to` exceeds that before `from`. Null if the stream did not run on both sides. */
  changeBetween(from: number, to: number): number | null {
    const before = this.leastOf(this.binOf(from) - 2, this.binOf(from));
    const after = this.leastOf(this.binOf(to) + 1, this.binOf(to) + 2);
    return Number.isFinite(before + after) ? after - before : null;
  }

  private noteLeast(delays: Delays, start: number, end: number, correction: number): void {
    const { least } = this;
    for (let index = start; index < end; index++) {
      const bin = this.binOf(delays.arrivalOf(index));
      const delay = delays.at(index) - correction;
      if (delay < least[bin]) least[bin] = delay;
    }
  }

  private leastOf(first: number, last: number): number {
    return Math.min(...this.least.slice(Math.max(0, first), Math.max(0, last + 1)));
  }

  private binOf(time: number): number {
    return Math.floor((time - this.startTime) / BIN_SECONDS);
  }
}
