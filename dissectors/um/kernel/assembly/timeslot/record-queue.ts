import { FRAMES_PER_PERIOD } from '../../../geometry';
import { firstFrameOf, TDMA_FRAME_SECONDS } from '../frame-numbers';
import { NO_RECORD, PeriodRecord, PeriodWindow } from '../frames/period-record';
import { dispose } from '../memory';

const WINDOW = new PeriodWindow();

/** A record and those of the next two periods. Valid until the next call. */
export function windowAt(first: PeriodRecord): PeriodWindow {
  WINDOW.first = first;
  WINDOW.second = WINDOW.third = NO_RECORD;
  for (let later = first.next; later !== null && later.period <= first.period + 2; later = later!.next) {
    if (later.period === first.period + 1) WINDOW.second = later;
    else WINDOW.third = later;
  }
  return WINDOW;
}

function freeFrom(first: PeriodRecord | null): void {
  for (let record = first; record !== null;) {
    const next = record.next;
    record.free();
    record = next;
  }
}

/**
 * The records of a timeslot, linked from the oldest on: those kept after decoding, then those that wait for the periods
 * after them.
 */
@unmanaged
export class RecordQueue {
  oldest: PeriodRecord | null = null;
  /** The oldest that has not been decoded. */
  waiting: PeriodRecord | null = null;
  /** At first it is such that every period and every frame lie beyond it. */
  newest: PeriodRecord = NO_RECORD;
  /** The first frame of the newest period. */
  newestFrameNumber: i64 = -FRAMES_PER_PERIOD;

  private spare: PeriodRecord | null = null;

  /** Starts the record of a period, of which a frame was received at `time`. */
  open(period: i32, frameNumber: i64, time: f64): void {
    const spare = this.spare;
    const record = spare ? spare : new PeriodRecord();
    this.spare = record.next;
    this.newestFrameNumber = firstFrameOf(period);
    record.reset(period, time - f64(frameNumber - this.newestFrameNumber) * TDMA_FRAME_SECONDS);
    record.next = null;
    if (this.oldest === null) this.oldest = record;
    else this.newest.next = record;
    if (this.waiting === null) this.waiting = record;
    this.newest = record;
  }

  /** Removes the oldest decoded record, unless it has unclaimed bursts from `period` on. Valid until `open`. */
  letGoBefore(period: i32): PeriodRecord | null {
    const oldest = this.oldest;
    if (oldest === null || oldest === this.waiting || (oldest.unclaimed !== 0 && oldest.period >= period)) return null;
    this.oldest = oldest.next;
    oldest.next = this.spare;
    this.spare = oldest;
    return oldest;
  }

  free(): void {
    freeFrom(this.oldest);
    freeFrom(this.spare);
    dispose(this);
  }
}
