import { computed, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { SEVERITIES } from '../../correlator/catalog/rules';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { Grid } from '../../engine/timeline/summary';
import { ask } from '../engine/client';
import { capture, lineage } from '../state/capture';
import { shownFindings } from '../state/narrowing';
import { notifyError } from '../state/notices';
import { around, shifted, spanOf } from '../state/time-range';
import { playhead, showRange, visibleRange, wholeRange } from '../state/view';
import { followPress, onWheel, pointOf } from './gestures';
import type { Point } from './hit';
import type { Painter } from './painter';
import { TimeScale } from './scale';
import { useCanvas } from './use-canvas';

const MOST_COLUMNS = 512;
const TICK_HEIGHT = 7;
const NARROWEST_WINDOW = 4;
const NO_FINDING = SEVERITIES.length;

/** Columns hold a whole number of periods, or steady speech would look ragged. */
const grid = computed<Grid>(() => {
  const span = spanOf(wholeRange.value);
  const step = Math.ceil(span / MOST_COLUMNS / PERIOD_SECONDS) * PERIOD_SECONDS;
  return { from: wholeRange.value.from, step, columns: Math.ceil(span / step) };
});

/** For each column, the rank in `SEVERITIES` of the worst finding that occurs in it. */
const worstFindings = computed(() => {
  const { from, step, columns } = grid.value;
  const ranks = new Uint8Array(columns).fill(NO_FINDING);
  for (const { severity, starts } of shownFindings.value) {
    const rank = SEVERITIES.indexOf(severity);
    for (const time of starts) {
      const column = Math.floor((time - from) / step);
      ranks[column] = Math.min(ranks[column], rank);
    }
  }
  return ranks;
});

function drawOverview(painter: Painter, speech: Uint32Array | null): void {
  const { width, height } = painter;
  const scale = new TimeScale(wholeRange.value, width);
  const pitch = grid.value.step * scale.pixelsPerSecond;
  const most = Math.max(1, ...(speech ?? []));
  speech?.forEach((frames, column) => {
    const bar = (frames / most) * (height - TICK_HEIGHT - 4);
    if (frames > 0)
      painter.fill('speech', { left: column * pitch, top: height - bar, width: pitch, height: bar }, 0.45);
  });
  worstFindings.value.forEach((rank, column) => {
    if (rank !== NO_FINDING)
      painter.fill(SEVERITIES[rank], { left: column * pitch, top: 2, width: 2, height: TICK_HEIGHT - rank * 1.5 });
  });

  const extent = scale.extentOf(visibleRange.value.from, visibleRange.value.to);
  const window = { ...extent, width: Math.max(NARROWEST_WINDOW, extent.width), top: 0, height };
  if (window.width < width - 1) {
    painter.fill('accent', window, 0.1);
    painter.frame('accent', window);
  }
  if (playhead.value !== null) painter.fill('accent', { left: scale.xOf(playhead.value), top: 0, width: 1, height });
}

/** A drag moves the view if it starts on it, and else chooses a new one. A click centres the view. */
function onPress(event: PointerEvent): void {
  const scale = new TimeScale(wholeRange.peek(), (event.currentTarget as Element).clientWidth);
  const view = visibleRange.peek();
  const start = pointOf(event).x;
  const isOnView = start >= scale.xOf(view.from) - NARROWEST_WINDOW && start <= scale.xOf(view.to) + NARROWEST_WINDOW;
  const moves = isOnView && spanOf(view) < spanOf(scale.range);
  const drag = ({ x }: Point): void => {
    if (moves) showRange(shifted(view, (x - start) / scale.pixelsPerSecond));
    else showRange({ from: scale.timeAt(Math.min(start, x)), to: scale.timeAt(Math.max(start, x)) });
  };
  followPress(event, drag, () => showRange(around(scale.timeAt(start), spanOf(view))));
}

/** The whole capture: how much is spoken, findings as ticks, and the part that is in view. */
export function Overview(): JSX.Element {
  const speech = useSignal<Uint32Array | null>(null);
  useSignalEffect(() => {
    void lineage.value;
    speech.value = null;
  });
  useSignalEffect(() => {
    if (!capture.value) return;
    const controller = new AbortController();
    ask('speechOverview', grid.value, { signal: controller.signal }).then(
      (answer) => (speech.value = answer),
      notifyError,
    );
    return () => controller.abort();
  });
  const canvas = useCanvas((painter) => drawOverview(painter, speech.value));
  return (
    <div class="overview">
      <span class="faint">Capture</span>
      <canvas
        ref={canvas}
        role="img"
        aria-label="Overview of the capture"
        onPointerDown={onPress}
        onWheel={(event) => onWheel(event)}
      />
    </div>
  );
}
