import { frameNumberOf, periodOf, TDMA_FRAME_SECONDS } from '../multiframe';
import { NO_RECORD, PeriodRecord, PeriodWindow } from './period-record';

/** The records of a timeslot, oldest first: those kept after decoding, then those that wait for the periods after them. */
export class RecordQueue {
  readonly records: PeriodRecord[] = [];
  decodedCount = 0;
  newest = NO_RECORD;
  /** The first frame of the newest period. */
  newestFrameNumber = -Infinity;

  private readonly spare: PeriodRecord[] = [];
  private readonly window = new PeriodWindow();

  /** Starts the record of the period that holds a frame received at `time`. */
  open(frameNumber: number, time: number): void {
    const period = periodOf(frameNumber);
    this.newestFrameNumber = frameNumberOf(period, 'full', 0);
    this.newest = this.spare.pop() ?? new PeriodRecord();
    this.newest.reset(period, time - (frameNumber - this.newestFrameNumber) * TDMA_FRAME_SECONDS);
    this.records.push(this.newest);
  }

  /** Valid until the next call. */
  windowAt(index: number): PeriodWindow {
    const { records, window } = this;
    window.first = records[index];
    window.second = window.third = NO_RECORD;
    for (let next = index + 1; next < records.length && next <= index + 2; next++) {
      const distance = records[next].period - window.first.period;
      if (distance === 1) window.second = records[next];
      else if (distance === 2) window.third = records[next];
    }
    return window;
  }

  /** Removes the oldest decoded record, unless it has unclaimed bursts from `period` on. Valid until `open`. */
  letGoBefore(period: number): PeriodRecord | null {
    if (this.decodedCount === 0) return null;
    const oldest = this.records[0];
    if (oldest.unclaimed !== 0 && oldest.period >= period) return null;
    this.records.shift();
    this.decodedCount--;
    this.spare.push(oldest);
    return oldest;
  }
}
