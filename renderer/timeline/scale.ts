import { PERIOD_SECONDS } from '../../dissectors/frame';
import { spanOf, type TimeRange } from '../state/time-range';

export type Detail = 'talk' | 'frames' | 'bursts';

/** The narrowest period, in CSS pixels, at which each level of detail is drawn. */
const FRAMES_FROM = 3;
const BURSTS_FROM = 88;

const DAY = 86_400;
const TICK_STEPS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 10_800];

/** Converts between seconds and CSS pixels from the left edge of a canvas. */
export class TimeScale {
  readonly pixelsPerSecond: number;

  constructor(
    readonly range: TimeRange,
    readonly width: number,
  ) {
    this.pixelsPerSecond = Math.max(1, width) / spanOf(range);
  }

  get periodWidth(): number {
    return PERIOD_SECONDS * this.pixelsPerSecond;
  }

  get detail(): Detail {
    if (this.periodWidth < FRAMES_FROM) return 'talk';
    return this.periodWidth < BURSTS_FROM ? 'frames' : 'bursts';
  }

  xOf(time: number): number {
    return (time - this.range.from) * this.pixelsPerSecond;
  }

  timeAt(x: number): number {
    return this.range.from + x / this.pixelsPerSecond;
  }

  /** The left edge and width of a range, cut off just beyond the canvas. */
  extentOf(from: number, to: number): { left: number; width: number } {
    const limit = (x: number): number => Math.max(-this.width, Math.min(2 * this.width, x));
    const left = limit(this.xOf(from));
    return { left, width: limit(this.xOf(to)) - left };
  }

  /** Round times, at least `spacing` pixels apart, and the seconds between them. */
  ticks(spacing: number): { step: number; times: number[] } {
    const least = spacing / this.pixelsPerSecond;
    const step = TICK_STEPS.find((seconds) => seconds >= least) ?? Math.ceil(least / DAY) * DAY;
    const first = Math.floor(this.range.from / step);
    const count = Math.floor(this.range.to / step) - first + 1;
    return { step, times: Array.from({ length: count }, (_, index) => (first + index) * step) };
  }
}
