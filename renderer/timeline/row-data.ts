import { computed, effect, signal } from '@preact/signals';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { Cells } from '../../engine/timeline/cells';
import type { CaptureOutline } from '../../engine/timeline/outline';
import type { RowsRequest } from '../../engine/timeline/queries';
import type { Grid } from '../../engine/timeline/summary';
import { ask } from '../engine/client';
import { capture, lineage } from '../state/capture';
import { notifyError } from '../state/notices';
import { contains, padded, spanOf, type TimeRange } from '../state/time-range';
import { visibleTrackRows } from './layout';
import { scale } from './viewport';

interface Loaded {
  readonly about: CaptureOutline;
  readonly lineage: number;
  readonly request: RowsRequest;
  readonly rows: readonly (Cells | Uint8Array)[];
}

/** More is fetched once the view comes within this share of its span of the edge of what is held. */
const RESERVE = 0.25;

const loaded = signal<Loaded | null>(null);
/** As a live capture grows, the rows before stand in for those on their way, unless the tracks have new numbers. */
const current = computed(() => {
  const [held, tracks] = [loaded.value, capture.value?.tracks];
  const fits = held?.lineage === lineage.value && held.about.tracks.every(({ key }, id) => key === tracks?.[id]?.key);
  return fits ? held : null;
});

export function rangeOf({ from, step, columns }: Grid): TimeRange {
  return { from, to: from + step * columns };
}

/** What is held of a track. While the view moves, it may be of another zoom or cover only a part. */
export function dataOf(track: number): { grid: Grid; content: Cells | Uint8Array } | null {
  const content = current.value?.rows[current.value.request.tracks.indexOf(track)];
  return current.value && content ? { grid: current.value.request.grid, content } : null;
}

export function cellsOf(track: number): Cells | null {
  const content = dataOf(track)?.content;
  return !content || content instanceof Uint8Array ? null : content;
}

/** A page either side of the view. Columns are a power of two of periods wide, so panning does not reshuffle them. */
const wanted = computed<RowsRequest>(() => {
  const { range, periodWidth, detail } = scale.value;
  const step = PERIOD_SECONDS * 2 ** Math.max(0, Math.ceil(-Math.log2(periodWidth)));
  const pages = padded(range, 1);
  return {
    tracks: visibleTrackRows.value.map((row) => row.track.id),
    grid: { from: Math.floor(pages.from / step) * step, step, columns: Math.ceil(spanOf(pages) / step) + 1 },
    cells: detail !== 'talk',
  };
});

export const isUpToDate = computed(() => {
  const held = current.value?.about === capture.value ? current.value?.request : undefined;
  const { tracks, grid, cells } = wanted.value;
  if (!held || held.cells !== cells || held.grid.step !== grid.step) return false;
  return (
    contains(rangeOf(held.grid), padded(scale.value.range, RESERVE)) && tracks.every((id) => held.tracks.includes(id))
  );
});

/** Fetches what the view needs, one request at a time, so that a fast drag queues nothing up. */
export function keepRowsLoaded(): () => void {
  const busy = signal(false);
  let failed: RowsRequest | null = null;
  const load = async (about: CaptureOutline, request: RowsRequest): Promise<void> => {
    try {
      loaded.value = { about, lineage: lineage.peek(), request, rows: await ask('timelineRows', request) };
    } catch (error) {
      failed = request;
      if (capture.peek() === about) notifyError(error);
    }
    busy.value = false;
  };
  return effect(() => {
    if (!capture.value || scale.value.width === 0 || busy.value || isUpToDate.value || wanted.value === failed) return;
    busy.value = true;
    void load(capture.value, wanted.value);
  });
}
