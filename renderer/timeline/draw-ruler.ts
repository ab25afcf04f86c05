import { shifted } from '../state/time-range';
import { frameTicks } from './FrameRuler';
import type { Painter } from './painter';
import { TimeScale } from './scale';
import { clockOffset, timeText } from '../state/time-text';
import { RULER_HEIGHT, TICK_SPACING } from './viewport';

export interface Tick {
  readonly x: number;
  readonly label: string;
}

/** Ticks fall on round values of the clock that they are labelled in. */
export function ticksOf(scale: TimeScale): Tick[] {
  const frames = frameTicks.value;
  if (frames) return frames.map(({ time, frameNumber }) => ({ x: scale.xOf(time), label: String(frameNumber) }));
  const { range, width } = scale;
  const offset = clockOffset();
  const clock = new TimeScale(shifted(range, offset), width);
  const { step, times } = clock.ticks(TICK_SPACING);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return times.map((time) => ({ x: clock.xOf(time), label: timeText(time - offset, decimals) }));
}

export function drawGrid(painter: Painter, ticks: readonly Tick[]): void {
  for (const { x } of ticks) painter.fill('grid', { left: x, top: RULER_HEIGHT, width: 1, height: painter.height });
}

export function drawRuler(painter: Painter, ticks: readonly Tick[]): void {
  painter.fill('surface', { left: 0, top: 0, width: painter.width, height: RULER_HEIGHT });
  painter.fill('border', { left: 0, top: RULER_HEIGHT - 1, width: painter.width, height: 1 });
  for (const { x, label } of ticks) {
    if (x < 0) continue;
    painter.fill('borderStrong', { left: x, top: RULER_HEIGHT - 7, width: 1, height: 6 });
    painter.text(label, x + 5, RULER_HEIGHT / 2, { colour: 'faint', weight: 400, room: painter.width - x - 5 });
  }
}
