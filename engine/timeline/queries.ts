import type { Occurrence } from '../../correlator/model';
import type { OpenCapture } from '../types';
import { cellsOf, type Cells } from './cells';
import { frameTicks } from './frame-ticks';
import { frameNear, placeOfPacket } from './places';
import { speechOverview, summaryOf, type Grid } from './summary';

export interface RowsRequest {
  readonly tracks: readonly number[];
  readonly grid: Grid;
  /** Single periods over the span of the grid, in place of its columns. */
  readonly cells: boolean;
}

function timelineRows({ analysis }: OpenCapture, { tracks, grid, cells }: RowsRequest): (Cells | Uint8Array)[] {
  const to = grid.from + grid.step * grid.columns;
  return tracks
    .map((id) => analysis.tracks[id])
    .map((track) => (cells ? cellsOf(analysis, track, grid.from, to) : summaryOf(track, grid)));
}

function occurrences(
  { analysis }: OpenCapture,
  { finding, first, count }: { finding: number; first: number; count: number },
): Pick<Occurrence, 'message'>[] {
  return analysis.findings[finding].occurrences.slice(first, first + count).map(({ message }) => ({ message }));
}

export const timelineQueries = { timelineRows, speechOverview, placeOfPacket, frameNear, frameTicks, occurrences };
