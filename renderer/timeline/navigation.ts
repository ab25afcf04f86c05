import { batch } from '@preact/signals';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { ask } from '../engine/client';
import { capture } from '../state/capture';
import { notifyError } from '../state/notices';
import {
  amendSelection,
  selectChannel,
  selectedFinding,
  selectFrame,
  selection,
  selectRange,
  selectTrack,
} from '../state/selection';
import { around, contains, padded, shifted, spanOf, zoomed } from '../state/time-range';
import { revealRange, showRange, visibleRange, wholeRange, zoomTo } from '../state/view';
import { layout } from './layout';
import type { Detail } from './scale';
import { plotWidth } from './viewport';

/** The width of a period, in CSS pixels, at which each level of detail reads best. */
const PERIOD_WIDTHS: Record<Detail, number> = { talk: 0.8, frames: 16, bursts: 140 };
/** The share of the view by which a key extends a stretch. */
const EXTEND_SHARE = 0.015;

/** The selected time if it is in view, or else the middle of the view. */
function focusTime(): number {
  const range = visibleRange.peek();
  const { time } = selection.peek();
  const isInView = time !== null && contains(range, { from: time, to: time });
  return isInView ? time + PERIOD_SECONDS / 2 : (range.from + range.to) / 2;
}

export function zoomBy(factor: number, pivot = focusTime()): void {
  zoomTo(zoomed(visibleRange.peek(), factor, pivot));
}

/** `share` is of the visible span. */
export function panBy(share: number): void {
  showRange(shifted(visibleRange.peek(), share * spanOf(visibleRange.peek())));
}

export function zoomToDetail(detail: Detail): void {
  zoomTo(around(focusTime(), (plotWidth.peek() / PERIOD_WIDTHS[detail]) * PERIOD_SECONDS));
}

export function zoomToSelection(): void {
  const { range, time, channel, focus, occurrence } = selection.peek();
  const finding = focus === 'finding' ? selectedFinding.peek() : null;
  if (range) return showRange(padded(range, 0.05));
  if (time === null) return channel === null ? showRange(wholeRange.peek()) : selectChannel(channel);
  showRange(around(time, spanOf(visibleRange.peek())));
  zoomToDetail('frames');
  if (finding) revealRange({ from: time, to: finding.ends[occurrence] });
}

export function selectFrameNear(track: number, time: number, step: -1 | 0 | 1): void {
  const about = capture.peek();
  ask('frameNear', { track, time, step }).then((frame) => {
    if (!frame || capture.peek() !== about) return;
    selectFrame(frame);
    revealRange({ from: frame.time, to: frame.time + PERIOD_SECONDS });
  }, notifyError);
}

export function stepFrame(step: -1 | 1): void {
  const { track, time } = selection.peek();
  if (track !== null) selectFrameNear(track, time ?? focusTime(), time === null ? 0 : step);
}

/** Moves one end of the selected stretch. The other stays at the selected time. */
export function extendRange(step: -1 | 1): void {
  const { range, time } = selection.peek();
  const { from, to } = range ?? around(time ?? focusTime(), 0);
  const [anchor, before] = time === to ? [to, from] : [from, to];
  const periods = Math.ceil((EXTEND_SHARE * spanOf(visibleRange.peek())) / PERIOD_SECONDS);
  const end = before + step * periods * PERIOD_SECONDS;
  const isEmpty = Math.abs(end - anchor) < PERIOD_SECONDS / 2;
  batch(() => {
    amendSelection({ time: anchor });
    selectRange(isEmpty ? null : { from: Math.min(anchor, end), to: Math.max(anchor, end) });
    revealRange({ from: end, to: end });
  });
}

/** Moves to the track above or below, and within a channel keeps to the selected time. */
export function stepTrack(step: -1 | 1): void {
  const { track, time, channel } = selection.peek();
  const tracks = layout.peek().rows.flatMap((row) => row.track ?? []);
  const next = track === null ? tracks[0] : tracks[tracks.findIndex(({ id }) => id === track) + step];
  if (!next) return;
  if (time !== null && next.channel === channel) selectFrameNear(next.id, time, 0);
  else selectTrack(next.id);
}
