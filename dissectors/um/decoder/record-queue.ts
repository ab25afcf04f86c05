import { frameNumberOf, FRAMES_PER_PERIOD, TDMA_FRAME_SECONDS } from '../multiframe';
import { NO_RECORD, PeriodRecord, PeriodWindow } from './period-record';

/**
 * The records of a timeslot, linked from the oldest on: those kept after decoding, then those that wait for the periods
 * after them. `NO_RECORD` ends the list.
 */
export class RecordQueue {
  oldest = NO_RECORD;
  /** The oldest that has not been decoded. */
  waiting = NO_RECORD;
  newest = NO_RECORD;
  /** The first frame of the newest period. At first it is such that every frame lies beyond that. */
  newestFrameNumber = -FRAMES_PER_PERIOD;

  private spare = NO_RECORD;
  private readonly window = new PeriodWindow();

  /** Starts the record of a period, of which a frame was received at `time`. */
  open(period: number, frameNumber: number, time: number): void {
    const record = this.spare === NO_RECORD ? new PeriodRecord(NO_RECORD) : this.spare;
    this.spare = record.next;
    this.newestFrameNumber = frameNumberOf(period, 'full', 0);
    record.reset(period, time - (frameNumber - this.newestFrameNumber) * TDMA_FRAME_SECONDS);
    record.next = NO_RECORD;
    if (this.oldest === NO_RECORD) this.oldest = record;
    else this.newest.next = record;
    if (this.waiting === NO_RECORD) this.waiting = record;
    this.newest = record;
  }

  /** Valid until the next call. */
  windowAt(first: PeriodRecord): PeriodWindow {
    const { window } = this;
    const { period, next } = first;
    window.first = first;
    window.second = next.period === period + 1 ? next : NO_RECORD;
    const later = window.second === NO_RECORD ? next : next.next;
    window.third = later.period === period + 2 ? later : NO_RECORD;
    return window;
  }

  /** Removes the oldest decoded record, unless it has unclaimed bursts from `period` on. Valid until `open`. */
  letGoBefore(period: number): PeriodRecord | null {
    const { oldest } = this;
    if (oldest === this.waiting || (oldest.unclaimed !== 0 && oldest.period >= period)) return null;
    this.oldest = oldest.next;
    oldest.next = this.spare;
    this.spare = oldest;
    return oldest;
  }
}
