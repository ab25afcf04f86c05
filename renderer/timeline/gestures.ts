import { selectFinding, selectFrame, selection, selectRange, selectTrack } from '../state/selection';
import { shifted } from '../state/time-range';
import { showRange } from '../state/view';
import { hitAt, pointer, type Point } from './hit';
import { extendRange, panBy, selectFrameNear, stepFrame, stepTrack, zoomBy } from './navigation';
import { RULER_HEIGHT, scale } from './viewport';

/** A press that moves less than this, in CSS pixels, is a click. */
const CLICK_SLACK = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.0022;
/** A pinch on a touchpad comes as a wheel with Ctrl, in much smaller steps. */
const ZOOM_PER_PINCH_PIXEL = 0.01;
const LARGEST_PINCH_STEP = 30;
const WHEEL_LINE_PIXELS = 32;
const DOUBLE_CLICK_ZOOM = 1 / 4;

export function pointOf(event: MouseEvent, element = event.currentTarget as Element): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Follows a press until it ends: as a drag once it has moved, and else as a click. */
export function followPress(press: PointerEvent, onDrag: (point: Point) => void, onClick: () => void): void {
  if (press.button !== 0) return;
  const element = press.currentTarget as HTMLElement;
  const controller = new AbortController();
  const options = { signal: controller.signal };
  let isDrag = false;
  const move = (event: PointerEvent): void => {
    isDrag ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= CLICK_SLACK;
    if (isDrag) onDrag(pointOf(event, element));
  };
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', move, options);
  element.addEventListener('pointerup', () => isDrag || onClick(), options);
  element.addEventListener('lostpointercapture', () => controller.abort(), options);
}

function click(point: Point): void {
  const hit = hitAt(point);
  if (!hit) return selectRange(null);
  const { row, mark, frame, time } = hit;
  const track = row.track.id;
  if (mark && (hit.isInFindingLane || frame?.packet === 0)) {
    selectFinding(mark.finding.id, mark.occurrence, { zoom: scale.peek().detail === 'talk' });
  } else if (frame) {
    const { cells, cell, packet } = frame;
    selectFrame({ track, period: cells.firstPeriod + cell, time: cells.times[cell], packet: packet || null });
  } else if (!hit.isInFindingLane && time >= row.track.startTime && time <= row.track.endTime) {
    selectFrameNear(track, time, 0);
  } else {
    selectTrack(track);
  }
}

/** A drag pans in both directions. With Shift, or along the ruler, it selects a stretch of time. */
export function onPlotPress(event: PointerEvent, scroller: HTMLElement): void {
  const start = pointOf(event);
  const startScale = scale.peek();
  const startScroll = scroller.scrollTop;
  const selects = event.shiftKey || start.y < RULER_HEIGHT;
  const track = hitAt(start)?.row.track.id;
  const drag = ({ x, y }: Point): void => {
    pointer.value = null;
    if (selects) {
      if (track !== undefined && track !== selection.peek().track) selectTrack(track);
      selectRange({ from: startScale.timeAt(Math.min(start.x, x)), to: startScale.timeAt(Math.max(start.x, x)) });
    } else {
      showRange(shifted(startScale.range, (start.x - x) / startScale.pixelsPerSecond));
      scroller.scrollTop = startScroll + start.y - y;
    }
  };
  followPress(event, drag, () => click(start));
}

export function onPlotMove(event: PointerEvent): void {
  if (event.buttons === 0) pointer.value = { ...pointOf(event), clientX: event.clientX, clientY: event.clientY };
}

export function onPlotDoubleClick(event: MouseEvent): void {
  zoomBy(DOUBLE_CLICK_ZOOM, scale.peek().timeAt(pointOf(event).x));
}

/** The wheel zooms about `pivot`; sideways, or with Shift, it pans. */
export function onWheel(event: WheelEvent, pivot?: number): void {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS;
  const { deltaX, deltaY } = event;
  if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
    return panBy(((deltaX || deltaY) * unit) / scale.peek().width);
  const isPinch = event.ctrlKey && Math.abs(deltaY) < LARGEST_PINCH_STEP;
  zoomBy(Math.exp(deltaY * unit * (isPinch ? ZOOM_PER_PINCH_PIXEL : ZOOM_PER_WHEEL_PIXEL)), pivot);
}

const KEY_ACTIONS: Record<string, (event: KeyboardEvent) => void> = {
  ArrowLeft: ({ shiftKey }) => (shiftKey ? extendRange(-1) : stepFrame(-1)),
  ArrowRight: ({ shiftKey }) => (shiftKey ? extendRange(1) : stepFrame(1)),
  ArrowUp: () => stepTrack(-1),
  ArrowDown: () => stepTrack(1),
  Escape: () => selectRange(null),
};

export function onPlotKey(event: KeyboardEvent): void {
  if (!(event.key in KEY_ACTIONS)) return;
  event.preventDefault();
  KEY_ACTIONS[event.key](event);
}
