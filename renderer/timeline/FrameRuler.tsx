// The ruler in frame numbers. Each direction and each BTS counts on its own clock, so it follows one track.
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { HYPERFRAME, TDMA_FRAME_SECONDS } from '../../dissectors/um/multiframe';
import type { FrameTick } from '../../engine/timeline/frame-ticks';
import type { Grid } from '../../engine/timeline/summary';
import { useAnswer } from '../state/use-answer';
import { capture } from '../state/capture';
import { selectedChannel, selectedTrack } from '../state/selection';
import { spanOf } from '../state/time-range';
import { timeFormat, visibleRange } from '../state/view';
import { RULER_HEIGHT, scale, TICK_SPACING } from './viewport';

/** Null while the ruler shows a time. */
export const frameTicks = signal<readonly FrameTick[] | null>(null);

/** The selected track or, for RTP, the radio track of its direction. */
const countedTrack = computed(() => {
  const { tracks = [] } = capture.value ?? {};
  const radio = (selectedChannel.value?.tracks ?? [])
    .map((id) => tracks[id])
    .filter(({ hasFrameNumbers }) => hasFrameNumbers);
  const selected = selectedTrack.value;
  const alike = radio.filter(({ direction }) => direction === selected?.direction);
  return alike.find((track) => track === selected) ?? alike.at(0) ?? radio.at(0);
});

/** Frame numbers repeat with each hyperframe, so they say nothing about a longer view. */
const isCounting = computed(
  () => timeFormat.value === 'frame' && spanOf(visibleRange.value) < HYPERFRAME * TDMA_FRAME_SECONDS,
);

/** A page either side of the view. It changes only now and then as the view moves. */
function gridOfView(): Grid {
  const { range, width, pixelsPerSecond } = scale.value;
  const step = PERIOD_SECONDS * 2 ** Math.ceil(Math.log2(TICK_SPACING / pixelsPerSecond / PERIOD_SECONDS));
  const pageColumns = Math.ceil(width / TICK_SPACING) + 1;
  const page = step * pageColumns;
  return { from: (Math.floor(range.from / page) - 1) * page, step, columns: 4 * pageColumns };
}

export function FrameRuler(): JSX.Element | null {
  const track = isCounting.value ? countedTrack.value : undefined;
  const { answer } = useAnswer('frameTicks', track ? { track: track.id, grid: gridOfView() } : null);
  useLayoutEffect(() => void (frameTicks.value = answer ?? null), [answer]);
  if (!track) return null;
  return (
    <div class="ruler-label faint" style={{ height: `${RULER_HEIGHT}px` }}>
      FN, {track.name}
    </div>
  );
}
