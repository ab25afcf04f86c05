import type { DtxSchedule } from '../../dissectors/codec';
import { KIND_LABELS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { roundValues, scale, timeAxis } from '../drawing/axis';
import { type Content, element, line, type Markup, rect, svg, text, titled } from '../drawing/markup';
import { nameAmong } from '../drawing/names';
import type { Colour, Palette } from '../drawing/palette';
import type { TimeSpan } from '../time-span';
import type { Series, TrackStatistics } from './types';

const WIDTH = 300;
const PLOT = { left: 44, right: WIDTH - 14 };
const AXIS_HEIGHT = 17;
/** Longer intervals share the last bar. Up to so many bars, each has room for its number. */
const LABELLED_BARS = 17;
const HISTOGRAM = { rowHeight: 38, barHeight: 24 };
const MODE_ROW = { height: 11, gap: 7 };
const LINE_CHART = { top: 8, height: 72, valueTicks: 4 };

export interface Curve {
  readonly colour: Colour;
  readonly series: Series;
}

function chart(height: number, label: string, ...content: Content[]): Markup {
  return svg(WIDTH, height, { class: 'chart', role: 'img', 'aria-label': label, 'font-size': 9.5 }, content);
}

/** The SID that ends a talk-spurt, and an update. */
export function sidLabelsOf({ firstSid, update }: DtxSchedule): [first: string, update: string] {
  return firstSid === update ? ['the first SID', 'a later SID'] : [KIND_LABELS[firstSid], KIND_LABELS[update]];
}

/** One row of bars a track. Heights go by the square root, so that a single stray interval shows beside hundreds. */
export function intervalChart(tracks: readonly TrackStatistics[], palette: Palette): Markup {
  const schedule = codecOf(tracks[0].codec).dtx;
  const { firstUpdate, interval } = schedule;
  const longest = Math.max(LABELLED_BARS, interval + 2);
  const pitch = (PLOT.right - PLOT.left) / longest;
  const xOf = (periods: number): number => PLOT.left + (periods - 0.5) * pitch;
  const bottom = tracks.length * HISTOGRAM.rowHeight;
  const bins = Array.from({ length: longest }, (_, bin) => bin + 1);
  const [first, update] = sidLabelsOf(schedule);
  const isDue = (periods: number): boolean => periods === firstUpdate || periods === interval;
  const centred = { 'text-anchor': 'middle' };

  const rows = tracks.map((track, row) => {
    const base = (row + 1) * HISTOGRAM.rowHeight;
    const bars = bins.map((periods) => barOf(track, periods, longest));
    const tallest = Math.max(...bars.map(({ total }) => total));
    return [
      text(0, base - 2, nameAmong(track, tracks), { fill: palette['text-muted'] }),
      line(PLOT.left, base, PLOT.right, base, { stroke: palette['border-strong'] }),
      bars.map(({ periods, afterFirst, total }) => {
        if (total === 0) return null;
        const height = Math.max(2, Math.sqrt(total / tallest) * HISTOGRAM.barHeight);
        const left = xOf(periods) - pitch / 2 + 1.5;
        const width = pitch - 3;
        const firstHeight = (height * afterFirst) / total;
        return titled(
          `${periods} periods: ${afterFirst} after ${first}, ${total - afterFirst} after ${update}`,
          rect(left, base - height, width, height - firstHeight, { fill: palette['kind-sid-update'] }),
          rect(left, base - firstHeight, width, firstHeight, { fill: palette['kind-sid-first'] }),
          text(xOf(periods), base - height - 3, String(total), { ...centred, fill: palette.text }),
        );
      }),
    ];
  });
  const axis = bins.map((periods) => [
    isDue(periods) && rect(xOf(periods) - pitch / 2, 0, pitch, bottom + 15, { rx: 3, fill: palette.ok, opacity: 0.1 }),
    (longest === LABELLED_BARS || periods % 2 === 0) &&
      text(xOf(periods), bottom + 11.5, periods === longest ? '>' : String(periods), {
        ...centred,
        'font-size': 8.5,
        fill: palette[isDue(periods) ? 'ok' : 'text-faint'],
      }),
  ]);
  return chart(bottom + AXIS_HEIGHT, 'Histogram of SID intervals', axis, rows);
}

function barOf(
  { sidIntervals }: TrackStatistics,
  periods: number,
  longest: number,
): { periods: number; afterFirst: number; total: number } {
  const own = sidIntervals.filter((interval) => Math.min(interval.periods, longest) === periods);
  const afterFirst = own.reduce((sum, interval) => sum + interval.afterFirst, 0);
  return { periods, afterFirst, total: own.reduce((sum, interval) => sum + interval.afterUpdate, afterFirst) };
}

/** For each track, one row a mode with the highest on top. */
export function modeChart(tracks: readonly TrackStatistics[], span: TimeSpan, palette: Palette): Markup {
  const left = PLOT.left + 26;
  const xOf = scale(span, left, PLOT.right);
  let y = 0;
  const rows = tracks.map((track) => {
    y += MODE_ROW.gap;
    const name = text(0, y + 8, nameAmong(track, tracks), { fill: palette['text-muted'] });
    const modes = track.modeCounts.toReversed().map(({ mode, count }) => {
      const top = y;
      y += MODE_ROW.height;
      const runs = track.modeRuns.filter((run) => run.mode === mode);
      return titled(
        `${mode} kbit/s: ${count} frames`,
        text(left - 4, top + 8, mode, { 'text-anchor': 'end', fill: palette['text-faint'] }),
        rect(left, top, PLOT.right - left, MODE_ROW.height - 2, { fill: palette['surface-sunken'] }),
        runs.map(({ from, to }) =>
          rect(xOf(from), top, Math.max(0.7, xOf(to) - xOf(from)), MODE_ROW.height - 2, {
            fill: palette['kind-speech'],
          }),
        ),
      );
    });
    return [name, modes];
  });
  return chart(y + 3 + AXIS_HEIGHT, 'Codec mode over time', rows, timeAxis(span, left, PLOT.right, y + 3, palette));
}

/** `range` is the least that the value axis shows; it grows to hold the curves. */
export function lineChart(
  label: string,
  curves: readonly Curve[],
  span: TimeSpan,
  range: TimeSpan,
  palette: Palette,
): Markup {
  const values = curves.flatMap(({ series }) => series.flatMap(({ value }) => value ?? []));
  const shown = { from: Math.min(range.from, ...values), to: Math.max(range.to, ...values) };
  const bottom = LINE_CHART.top + LINE_CHART.height;
  const left = 30;
  const xOf = scale(span, left, PLOT.right);
  const yOf = scale(shown, bottom - 3, LINE_CHART.top);

  const grid = roundValues(shown, LINE_CHART.valueTicks).map((tick) => [
    line(left, yOf(tick.value), PLOT.right, yOf(tick.value), { stroke: palette.border }),
    text(left - 4, yOf(tick.value) + 3, tick.label, { 'text-anchor': 'end', fill: palette['text-faint'] }),
  ]);
  const paths = curves.toReversed().map(({ series, colour }) => {
    const steps = series.map(({ time, value }, position) => {
      if (value === null) return '';
      const point = `${xOf(time).toFixed(1)} ${yOf(value).toFixed(1)}`;
      return (series[position - 1]?.value ?? null) === null ? `M${point}h0` : `L${point}`;
    });
    const stroke = { 'stroke-width': 1.6, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
    return element('path', { d: steps.join(''), fill: 'none', stroke: palette[colour], ...stroke });
  });
  return chart(bottom + AXIS_HEIGHT, label, grid, timeAxis(span, left, PLOT.right, bottom, palette), paths);
}
