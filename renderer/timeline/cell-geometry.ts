import { lowerBound } from '../../correlator/column';
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import type { Cells } from '../../engine/timeline/cells';
import { bodyOf, type TrackRow } from './layout';
import type { Box, Painter } from './painter';
import type { TimeScale } from './scale';

/** What every part of a row's drawing needs. */
export interface RowScene {
  readonly painter: Painter;
  readonly scale: TimeScale;
  readonly row: TrackRow;
}

/** The cell that a time falls in, or -1. */
export function cellAt({ times, kinds }: Cells, time: number): number {
  const cell = lowerBound(times, times.length, time) - 1;
  return cell < kinds.length ? cell : -1;
}

/** The cells in view, and two before them, whose frames may reach into it. */
export function visibleCells({ times, kinds }: Cells, { range }: TimeScale): { first: number; end: number } {
  return {
    first: Math.max(0, lowerBound(times, times.length, range.from) - 2),
    end: Math.min(kinds.length, lowerBound(times, times.length, range.to)),
  };
}

/** The body of the cells from `first` up to, but not including, `end`. */
export function boxOf(
  { scale, row }: Omit<RowScene, 'painter'>,
  { times }: Cells,
  first: number,
  end = first + 1,
): Box {
  // Where the clock jumps, the last cell before the jump keeps its length.
  const to = Math.min(times[end], times[end - 1] + 1.5 * PERIOD_SECONDS);
  return { ...scale.extentOf(times[first], to), ...bodyOf(row) };
}

/** The cell in which the frame that fills `cell` starts. */
export function frameStartOf({ kinds }: Cells, cell: number): number {
  return kinds[cell] === FrameKind.Continuation && cell > 0 ? cell - 1 : cell;
}
