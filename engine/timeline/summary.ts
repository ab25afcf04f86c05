import type { Task } from '../../capture/types';
import type { Track } from '../../correlator/track';
import type { OpenCapture } from '../types';
import { ACTIVITIES, Activity, ActivityIndex } from './activity-index';

/** Columns of equal width, in seconds. */
export interface Grid {
  readonly from: number;
  readonly step: number;
  readonly columns: number;
}

export const FULL_SHARE = 255;

/** Visits the columns that a track touches, with the number of periods of each activity that start in them. */
function countColumns(track: Track, grid: Grid, visit: (column: number, counts: Uint32Array) => void): void {
  const first = Math.max(0, Math.floor((track.startTime - grid.from) / grid.step) - 1);
  const end = Math.min(grid.columns, Math.ceil((track.endTime - grid.from) / grid.step));
  if (first >= end) return;

  const index = ActivityIndex.of(track);
  const periodAt = (column: number): number => Math.round(track.clock.periodAt(grid.from + column * grid.step));
  const before = new Uint32Array(ACTIVITIES);
  const after = new Uint32Array(ACTIVITIES);
  const counts = new Uint32Array(ACTIVITIES);
  index.totalsBefore(periodAt(first), before);
  for (let column = first; column < end; column++) {
    index.totalsBefore(periodAt(column + 1), after);
    for (let activity = 0; activity < ACTIVITIES; activity++) counts[activity] = after[activity] - before[activity];
    before.set(after);
    visit(column, counts);
  }
}

/** `ACTIVITIES` shares of `FULL_SHARE` for each column. They round up, so that one frame in an hour still shows. */
export function summaryOf(track: Track, grid: Grid): Uint8Array {
  const shares = new Uint8Array(grid.columns * ACTIVITIES);
  countColumns(track, grid, (column, counts) => {
    const periods = counts.reduce((sum, count) => sum + count);
    for (let activity = 0; activity < ACTIVITIES && periods > 0; activity++) {
      shares[column * ACTIVITIES + activity] = Math.ceil((counts[activity] * FULL_SHARE) / periods);
    }
  });
  return shares;
}

/** Speech frames in each column, over all tracks. */
export async function speechOverview({ analysis }: OpenCapture, grid: Grid, task: Task): Promise<Uint32Array> {
  const speech = new Uint32Array(grid.columns);
  for (const track of analysis.tracks) {
    countColumns(track, grid, (column, counts) => (speech[column] += counts[Activity.Speech]));
    await task.progress(track.id / analysis.tracks.length);
    if (task.cancelled) break;
  }
  return speech;
}
