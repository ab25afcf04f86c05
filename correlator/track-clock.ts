import { PERIOD_SECONDS } from '../dissectors/frame';
import { lowerBound } from './column';

/**
 * Places a track's periods on the capture's time axis: 20 ms apart, from one anchor to the next.
 * Later periods never get earlier times.
 */
export class TrackClock {
  private periods: number[] = [];
  private times: number[] = [];

  /** By how much `shift` has moved the track away from its capture times. */
  shifted = 0;

  /** Anchors come in rising order. The empty periods after `lastUsedPeriod` are squeezed if there is no time for them. */
  anchor(period: number, time: number, lastUsedPeriod = period - 1): void {
    const earliest = this.periods.length === 0 ? time : this.timeOf(lastUsedPeriod + 1);
    this.periods.push(period);
    this.times.push(Math.max(time, earliest));
  }

  copy(): TrackClock {
    const copy = new TrackClock();
    copy.periods = [...this.periods];
    copy.times = [...this.times];
    return copy;
  }

  shift(seconds: number): void {
    this.shifted += seconds;
    for (let index = 0; index < this.times.length; index++) this.times[index] += seconds;
  }

  /** When a period starts, in seconds since the first packet. */
  timeOf(period: number): number {
    if (this.periods.length === 0) return period * PERIOD_SECONDS;
    const index = Math.max(0, lowerBound(this.periods, this.periods.length, Math.floor(period) + 1) - 1);
    const time = this.times[index] + (period - this.periods[index]) * PERIOD_SECONDS;
    return index + 1 < this.times.length ? Math.min(time, this.times[index + 1]) : time;
  }

  /** The period that a time falls in, with its fraction. */
  periodAt(time: number): number {
    if (this.periods.length === 0) return time / PERIOD_SECONDS;
    const index = Math.max(0, lowerBound(this.times, this.times.length, time + 1e-9) - 1);
    const period = this.periods[index] + (time - this.times[index]) / PERIOD_SECONDS;
    return index + 1 < this.periods.length ? Math.min(period, this.periods[index + 1]) : period;
  }
}
