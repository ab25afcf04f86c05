import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useHeight } from '../controls/use-height';
import { lineage } from '../state/capture';
import { selectedChannel, selectedTrack, selection } from '../state/selection';
import { drawPlot } from './draw-plot';
import { FrameRuler } from './FrameRuler';
import { onPlotDoubleClick, onPlotKey, onPlotMove, onPlotPress, onWheel, pointOf } from './gestures';
import { hovered, pointer } from './hit';
import { layout, scrollToShow } from './layout';
import { isUpToDate, keepRowsLoaded } from './row-data';
import { RowLabels } from './RowLabels';
import { Tooltip } from './Tooltip';
import { useCanvas } from './use-canvas';
import { detail, plotHeight, plotWidth, RULER_HEIGHT, scale, scrollTop } from './viewport';

const cursor = computed(() => {
  if (pointer.value && pointer.value.y < RULER_HEIGHT) return 'text';
  return hovered.value?.isInFindingLane && hovered.value.mark ? 'pointer' : 'default';
});

/** Brings the selected track into view whenever the selection or the rows change. */
function followSelection(scroller: HTMLElement): () => void {
  // As text, so that the growth of a live capture, which renews both objects, does not undo the user's scrolling.
  const reasons = computed(() =>
    JSON.stringify([selection.value, lineage.value, layout.value.height, plotHeight.value]),
  );
  return reasons.subscribe(() => {
    pointer.value = null;
    const channel = selectedChannel.peek();
    if (!channel || plotHeight.peek() === 0) return;
    // The rows' new height reaches the page only with the next render.
    requestAnimationFrame(() => (scroller.scrollTop = scrollToShow(channel, selectedTrack.peek()?.id ?? null)));
  });
}

/** A canvas the size of the view, which floats over a scrolling area the height of all rows. */
export function Plot(): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useCanvas(drawPlot, plotWidth);
  useHeight(scroller, plotHeight);
  useLayoutEffect(keepRowsLoaded, []);
  useLayoutEffect(() => {
    scrollTop.value = 0;
    return followSelection(scroller.current!);
  }, []);

  return (
    <div
      ref={scroller}
      class="plot"
      tabIndex={0}
      role="application"
      aria-label="Tracks"
      aria-busy={!isUpToDate.value}
      data-detail={detail.value}
      onScroll={(event) => (scrollTop.value = event.currentTarget.scrollTop)}
      onKeyDown={onPlotKey}
    >
      <div style={{ height: `${layout.value.height + RULER_HEIGHT}px`, minHeight: '100%' }}>
        <div class="plot-view" style={{ height: `${plotHeight.value}px` }}>
          <canvas
            ref={canvas}
            style={{ cursor: cursor.value }}
            onPointerDown={(event) => onPlotPress(event, scroller.current!)}
            onPointerMove={onPlotMove}
            onPointerLeave={() => (pointer.value = null)}
            onDblClick={onPlotDoubleClick}
            onWheel={(event) => onWheel(event, scale.peek().timeAt(pointOf(event).x))}
          />
          <FrameRuler />
          <RowLabels />
        </div>
      </div>
      <Tooltip />
    </div>
  );
}
