import { PERIOD_SECONDS } from '../../dissectors/frame';
import { HYPERFRAME } from '../../dissectors/um/multiframe';
import { frameNumberOn } from '../frame-number';
import type { OpenCapture } from '../types';
import type { Grid } from './summary';
import { TrackContext } from './track-context';

/** Periods in half a multiframe: multiples of it fall on multiples of 13 frames. */
const ROUND_PERIODS = 3;

export interface FrameTick {
  readonly time: number;
  readonly frameNumber: number;
}

/** The periods of a radio track that start on round frame numbers, over a grid and at least one of its steps apart. */
export function frameTicks({ analysis }: OpenCapture, { track, grid }: { track: number; grid: Grid }): FrameTick[] {
  const { clock } = analysis.tracks[track];
  const { channel } = TrackContext.of(analysis, track);
  const least = grid.step / PERIOD_SECONDS;
  const step = least <= 1 ? 1 : ROUND_PERIODS * 2 ** Math.max(0, Math.ceil(Math.log2(least / ROUND_PERIODS)));
  const ticks: FrameTick[] = [];
  for (let column = 0, last = NaN; column <= grid.columns; column++) {
    const period = Math.round(clock.periodAt(grid.from + column * grid.step) / step) * step;
    if (period === last) continue;
    last = period;
    // Before the track starts, periods may be negative.
    ticks.push({ time: clock.timeOf(period), frameNumber: (frameNumberOn(channel, period) + HYPERFRAME) % HYPERFRAME });
  }
  return ticks;
}
