import { type Content, element, line, type Markup, rect, text, titled } from '../drawing/markup';
import type { Palette } from '../drawing/palette';
import { fullTextOf, stampText } from './arrows';
import type { Arrow, Bursts } from './types';

export interface Pen {
  readonly palette: Palette;
  readonly laneWidth: number;
  /** The lanes are wide enough for a label and its detail above the arrow. */
  readonly isOneLine: boolean;
}

const HEIGHT = { label: 19, detail: 10, stamp: 12 };
const SHAFT_Y = 15;
const HEAD = { length: 7, halfWidth: 3.2 };
const BURST = { width: 6, halfHeight: 3, pitch: 7.5, inset: 3 };
const STUB_LENGTH = 20;

function detailOf({ detail, remark }: Arrow): string {
  return [detail, remark].filter(Boolean).join(', ');
}

export function heightOf(arrow: Arrow, { isOneLine }: Pen): number {
  const detailHeight = detailOf(arrow) === '' || isOneLine ? 0 : HEIGHT.detail;
  return HEIGHT.label + detailHeight + (arrow.stamp ? HEIGHT.stamp : 0);
}

/** An arrow across the lane that starts at `left`. One with a packet names it in `data-packet`. */
export function drawArrow(arrow: Arrow, left: number, top: number, pen: Pen): Markup {
  const { palette, laneWidth } = pen;
  const [from, sign] = arrow.towards === 'MGW' ? [left, 1] : [left + laneWidth, -1];
  const y = top + SHAFT_Y;
  const colour = palette[arrow.colour];
  const stroke = {
    stroke: colour,
    'stroke-width': arrow.observed && !arrow.absent ? 1.6 : 1,
    'stroke-dasharray': arrow.observed ? undefined : '4 3',
  };

  const length = arrow.absent ? STUB_LENGTH : laneWidth - HEAD.length;
  const start = arrow.bursts ? BURST.inset + arrow.bursts.packets.length * BURST.pitch : 0;
  const end = from + sign * length;
  const tip = arrow.absent
    ? element('path', { d: `M${end - 2.5} ${y - 2.5}l5 5m0 -5l-5 5`, stroke: colour })
    : element('path', {
        d: `M${end} ${y - HEAD.halfWidth}l${sign * HEAD.length} ${HEAD.halfWidth}L${end} ${y + HEAD.halfWidth}z`,
        stroke: colour,
        fill: arrow.observed ? colour : 'none',
      });

  return element(
    'g',
    { class: 'arrow', 'data-packet': arrow.packet ?? undefined },
    element('title', {}, `${fullTextOf(arrow).join(' ')} (${evidenceOf(arrow)})`),
    arrow.packet !== null &&
      rect(left + 1.5, top, laneWidth - 3, heightOf(arrow, pen), { class: 'target', rx: 4, fill: 'none' }),
    line(from + sign * start, y, end, y, stroke),
    tip,
    arrow.bursts ? drawBursts(arrow.bursts, arrow.observed, from, sign, y, palette) : null,
    drawLabel(arrow, left + laneWidth / 2, y, pen),
    drawStamp(arrow, left + laneWidth / 2, top + heightOf(arrow, pen), pen),
  );
}

function drawStamp({ stamp }: Arrow, x: number, bottom: number, { palette, isOneLine }: Pen): Content {
  if (!stamp) return null;
  // Ten digits and a step must fit the narrowest lane.
  const style = { 'text-anchor': 'middle', 'font-size': isOneLine ? undefined : 9, fill: palette.text };
  return text(x, bottom - 3, stampText(stamp), style);
}

function evidenceOf({ packet, observed }: Arrow): string {
  if (packet !== null) return `packet ${packet}`;
  return observed ? 'observed' : 'inferred';
}

function drawLabel(arrow: Arrow, x: number, y: number, { palette, isOneLine }: Pen): Content {
  const isQuiet = arrow.colour === 'text-faint';
  const muted = palette[isQuiet ? 'text-faint' : 'text-muted'];
  const style = {
    'text-anchor': 'middle',
    'letter-spacing': isOneLine ? undefined : -0.2,
    'font-style': arrow.observed ? undefined : 'italic',
    fill: arrow.observed && !isQuiet ? palette.text : muted,
  };
  const detail = detailOf(arrow);
  if (detail === '') return text(x, y - 5, arrow.label, style);
  if (isOneLine) return text(x, y - 5, [arrow.label, element('tspan', { fill: muted }, ` ${detail}`)], style);
  return [text(x, y - 5, arrow.label, style), text(x, y + 12, detail, { ...style, fill: muted })];
}

/** Each burst is a small block: its even half above the shaft, its odd half below. The first one leads. */
function drawBursts(
  bursts: Bursts,
  observed: boolean,
  from: number,
  sign: number,
  y: number,
  palette: Palette,
): Content {
  const count = bursts.packets.length;
  return bursts.packets.map((packet, burst) => {
    const x = from + sign * (BURST.inset + (count - burst - 0.5) * BURST.pitch) - BURST.width / 2;
    const halves = [bursts.even, bursts.odd].map((colour, half) =>
      rect(x, y - BURST.halfHeight + half * (BURST.halfHeight + 0.5), BURST.width, BURST.halfHeight, {
        fill: palette[colour ?? 'border-strong'],
        'fill-opacity': observed ? undefined : 0.45,
      }),
    );
    if (packet === null) return halves;
    return element('g', { 'data-burst': packet }, titled(`Burst ${burst + 1} of ${count} (packet ${packet})`, halves));
  });
}
