import { computed, signal } from '@preact/signals';
import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import type { Cells } from '../../engine/timeline/cells';
import { selectedFinding, selection } from '../state/selection';
import { boxOf, cellAt } from './cell-geometry';
import { burstCountOf } from './draw-bursts';
import { markOf, marksOn, PIN_SIZE, pinnedAmong, type Mark } from './finding-marks';
import { bodyOf, visibleTrackRows, type TrackRow } from './layout';
import { cellsOf } from './row-data';
import { RULER_HEIGHT, scale } from './viewport';

/** In CSS pixels from the canvas's upper left corner. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface CellHit {
  readonly cells: Cells;
  readonly cell: number;
  /** Which of the period's bursts, where bursts are drawn. */
  readonly burst: number | null;
  /** 0 if there is none. */
  readonly packet: number;
}

/** What lies under a point. */
export interface Hit {
  readonly row: TrackRow;
  readonly time: number;
  /** The pin at the point, or else the worst occurrence that covers it. */
  readonly mark: Mark | null;
  /** Null in the lane of the findings, and while the track is drawn as talk and silence. */
  readonly frame: CellHit | null;
  readonly isInFindingLane: boolean;
}

/** A track's marks in view. The selected one comes first, so that no other hides it. */
export function marksOf(row: TrackRow): { marks: Mark[]; selected: Mark | null } {
  const marks = marksOn(row.track.id, scale.value);
  const finding = selectedFinding.value;
  if (finding?.track !== row.track.id) return { marks, selected: null };
  const selected = markOf(finding, selection.value.occurrence, scale.value);
  const others = marks.filter((mark) => mark.finding !== finding || mark.occurrence !== selected.occurrence);
  return { marks: [selected, ...others], selected };
}

function frameAt(row: TrackRow, x: number): CellHit | null {
  const cells = cellsOf(row.track.id);
  const cell = cells ? cellAt(cells, scale.value.timeAt(x)) : -1;
  if (!cells || cell < 0) return null;
  if (!row.hasBursts || !cells.bursts) return { cells, cell, burst: null, packet: cells.packets[cell] };
  const box = boxOf({ scale: scale.value, row }, cells, cell);
  const count = burstCountOf(row);
  const burst = Math.min(count - 1, Math.floor(((x - box.left) / box.width) * count));
  return { cells, cell, burst, packet: cells.bursts.packets[cell * BURSTS_PER_ENTRY + burst] };
}

export function hitAt({ x, y }: Point): Hit | null {
  const row = visibleTrackRows.value.find(({ top, height }) => y >= top && y < top + height);
  if (!row || y < RULER_HEIGHT) return null;
  const { marks } = marksOf(row);
  const isInFindingLane = y < bodyOf(row).top;
  const pins = isInFindingLane ? pinnedAmong(marks, scale.value) : [];
  const pin = pins.find(({ left }) => x >= left - 1 && x <= left + PIN_SIZE + 1);
  const mark = pin?.mark ?? marks.find(({ left, width }) => x >= left && x <= left + width) ?? null;
  return { row, time: scale.value.timeAt(x), mark, isInFindingLane, frame: isInFindingLane ? null : frameAt(row, x) };
}

/** Where the pointer rests on the canvas; null while it is elsewhere or drags. */
export const pointer = signal<(Point & { clientX: number; clientY: number }) | null>(null);
export const hovered = computed(() => pointer.value && hitAt(pointer.value));
