import type { Observed } from '../dissectors/events';
import { lowerBound } from './column';

/** Longer than the time between two SID_UPDATEs. */
const LEAP_SECONDS = 0.2;
/** Bounds the memory where packets are so rare that each one is a leap. */
const MAX_LEAPS = 100_000;
/** Tracks keep their times rounded. */
const SLACK_SECONDS = 0.001;

/** Notes where capture time leaps forward with nothing captured meanwhile, as when the host's clock is set. */
export class CaptureClock {
  private latest = 0;
  private readonly leapEnds: number[] = [];

  observe({ time }: Pick<Observed, 'time'>): void {
    if (time <= this.latest) return;
    if (time - this.latest > LEAP_SECONDS && this.leapEnds.length < MAX_LEAPS) this.leapEnds.push(time);
    this.latest = time;
  }

  forgetBefore(time: number): void {
    this.leapEnds.splice(0, lowerBound(this.leapEnds, this.leapEnds.length, time));
  }

  leapsBetween(from: number, to: number): boolean {
    const next = lowerBound(this.leapEnds, this.leapEnds.length, from + SLACK_SECONDS);
    return next < this.leapEnds.length && this.leapEnds[next] <= to + SLACK_SECONDS;
  }
}
