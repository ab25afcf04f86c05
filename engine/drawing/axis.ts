import type { TimeSpan } from '../time-span';
import { type Content, line, text } from './markup';
import type { Palette } from './palette';

const PIXELS_PER_TICK = 55;

/** Maps `from..to` onto `start..end`. */
export function scale({ from, to }: TimeSpan, start: number, end: number): (value: number) => number {
  return (value) => start + ((value - from) / (to - from || 1)) * (end - start);
}

/** At most `count` steps of 1, 2 or 5 times a power of ten, with as many decimals as they need. */
export function roundValues({ from, to }: TimeSpan, count: number): { value: number; label: string }[] {
  const rough = (to - from || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, position) => {
    const value = (first + position) * step;
    return { value, label: value.toFixed(decimals).replace('-', '−') };
  });
}

/** A line at `y` with seconds below it. */
export function timeAxis(span: TimeSpan, left: number, right: number, y: number, palette: Palette): Content {
  const xOf = scale(span, left, right);
  const stroke = { stroke: palette['border-strong'] };
  return [
    line(left, y, right, y, stroke),
    roundValues(span, (right - left) / PIXELS_PER_TICK).map(({ value, label }) => [
      line(xOf(value), y, xOf(value), y + 3, stroke),
      text(xOf(value), y + 13, `${label} s`, { 'text-anchor': 'middle', fill: palette['text-faint'] }),
    ]),
  ];
}
