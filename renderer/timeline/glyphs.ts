// The shape and colour of everything that a period can hold. The tracks and the legend both draw with these.
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { middleOf, polygon, withHeight, type Box, type Painter } from './painter';
import type { Colour } from './palette';

const SMALLEST_SIGN = 7;
const LARGEST_SIGN = 14;
const DOT_RADIUS = 1.75;
const OUTLINE_WIDTH = 1.25;
const OUTLINE_DASHES = [2.5, 1.5];

function rectangle({ left, top, width, height }: Box): Path2D {
  const path = new Path2D();
  path.rect(left, top, width, height);
  return path;
}

/** Speech tapering off. */
function wedge(box: Box): Path2D {
  const { left, top, height } = box;
  return polygon([left, top], [left + Math.max(box.width, SMALLEST_SIGN - 2), middleOf(box)], [left, top + height]);
}

function radiusIn({ width, height }: Box): number {
  return Math.min(Math.max(width, SMALLEST_SIGN), LARGEST_SIGN, height) / 2;
}

function diamond(box: Box): Path2D {
  const radius = radiusIn(box);
  const x = box.left + box.width / 2;
  const y = middleOf(box);
  return polygon([x - radius, y], [x, y - radius], [x + radius, y], [x, y + radius]);
}

/** A SID with a part missing. */
function halfDiamond(box: Box): Path2D {
  const radius = radiusIn(box);
  const x = box.left + box.width / 2;
  const y = middleOf(box) + radius / 2;
  return polygon([x - radius, y], [x, y - radius], [x + radius, y]);
}

function capsule({ left, top, width, height }: Box): Path2D {
  const path = new Path2D();
  path.roundRect(left, top, width, height, Math.max(0, Math.min(width, height) / 2));
  return path;
}

/** A cell pinched in the middle, like a cross. */
function hourglass({ left, top, width, height }: Box): Path2D {
  return polygon([left, top], [left + width, top], [left, top + height], [left + width, top + height]);
}

function dot(box: Box): Path2D {
  const path = new Path2D();
  path.arc(box.left + box.width / 2, middleOf(box), DOT_RADIUS, 0, 2 * Math.PI);
  return path;
}

interface Glyph {
  readonly colour: Colour;
  readonly outline: (box: Box) => Path2D;
  /** Its share of the body's height. */
  readonly height: number;
}

export const GLYPHS: Partial<Record<FrameKind, Glyph>> = {
  [FrameKind.Speech]: { colour: 'speech', outline: rectangle, height: 1 },
  [FrameKind.SpeechBad]: { colour: 'bad', outline: hourglass, height: 1 },
  [FrameKind.SidBad]: { colour: 'bad', outline: hourglass, height: 0.55 },
  [FrameKind.SidFirst]: { colour: 'sidFirst', outline: wedge, height: 1 },
  [FrameKind.SidFirstP1]: { colour: 'sidFirst', outline: wedge, height: 1 },
  [FrameKind.SidFirstP2]: { colour: 'sidFirst', outline: wedge, height: 0.5 },
  [FrameKind.SidUpdate]: { colour: 'sidUpdate', outline: diamond, height: 1 },
  [FrameKind.Sid]: { colour: 'sidUpdate', outline: diamond, height: 1 },
  [FrameKind.SidInvalid]: { colour: 'sidFirst', outline: halfDiamond, height: 1 },
  [FrameKind.Facch]: { colour: 'facch', outline: capsule, height: 0.8 },
  [FrameKind.Ratscch]: { colour: 'facch', outline: capsule, height: 0.5 },
  [FrameKind.Filler]: { colour: 'filler', outline: rectangle, height: 0.45 },
  [FrameKind.Unused]: { colour: 'filler', outline: rectangle, height: 0.2 },
  [FrameKind.NoData]: { colour: 'faint', outline: dot, height: 1 },
};

/** `due` draws what should have been there: the outline alone. */
function paint(painter: Painter, colour: Colour, path: Path2D, due: boolean): void {
  if (!due) return painter.shape(colour, path);
  painter.shape('surface', path);
  painter.stroke(colour, path, OUTLINE_WIDTH, OUTLINE_DASHES);
}

function sized(box: Box, glyph: Glyph): Box {
  return withHeight(box, Math.round((box.height * glyph.height) / 2) * 2);
}

export function drawKind(painter: Painter, kind: FrameKind, box: Box): void {
  const glyph = GLYPHS[kind];
  if (glyph?.outline === rectangle) painter.fill(glyph.colour, sized(box, glyph));
  else if (glyph) painter.shape(glyph.colour, glyph.outline(sized(box, glyph)));
}

/** The outline of a frame that was due. Unless it `covers` what is there, that shows through. */
export function drawDueKind(painter: Painter, kind: FrameKind, box: Box, covers = true): void {
  const glyph = GLYPHS[kind];
  if (!glyph) return;
  const path = glyph.outline(sized(box, glyph));
  if (covers) painter.shape('surface', path);
  else painter.stroke('surface', path, 2 * OUTLINE_WIDTH);
  painter.stroke(glyph.colour, path, OUTLINE_WIDTH, OUTLINE_DASHES);
}

/** A triangle that stands at the foot of the cell for an ONSET, and on its head for an inhibit. */
export function drawLeadIn(painter: Painter, leadIn: LeadIn, box: Box, due = false): void {
  if (leadIn === LeadIn.None || leadIn === LeadIn.Absent) return;
  const size = Math.min(Math.max(box.width, SMALLEST_SIGN + 1), LARGEST_SIGN - 1, box.height);
  const { left } = box;
  const foot = box.top + box.height;
  const [base, tip] = leadIn === LeadIn.Onset ? [foot, foot - size] : [foot - size, foot];
  const path = polygon([left, base], [left + size / 2, tip], [left + size, base]);
  if (!due) painter.stroke('surface', path, 2);
  paint(painter, 'onset', path, due);
}

const MARKER_SIZE = 11;

/** The RTP marker bit: a tag in the cell's upper left corner. */
export function drawMarker(painter: Painter, { left, top }: Box, due = false): void {
  const tag = { left: painter.snap(left), top, width: MARKER_SIZE, height: MARKER_SIZE };
  paint(painter, 'text', rectangle(tag), due);
  painter.text('M', left + MARKER_SIZE / 2, middleOf(tag), {
    colour: due ? 'text' : 'surface',
    align: 'center',
    size: 8.5,
    weight: 700,
  });
}

/** Seen to be empty: a plain line. */
export function drawIdle(painter: Painter, box: Box): void {
  painter.fill('borderStrong', withHeight(box, 1));
}

/** Not observed: hatched. Where the packets are known to be lost, cross-hatched. */
export function drawUnknown(painter: Painter, box: Box, lost: boolean): void {
  painter.fill('surface', box);
  painter.hatch(lost ? 'bad' : 'borderStrong', box);
  if (lost) painter.hatch('bad', box, true);
}

const LOADING_DOT_PITCH = 8;

/** Not fetched from the engine yet: dots on a dim band. */
export function drawLoading(painter: Painter, box: Box): void {
  if (box.width <= 0) return;
  painter.fill('sunken', box);
  const path = new Path2D();
  path.moveTo(box.left, middleOf(box));
  path.lineTo(box.left + box.width, middleOf(box));
  painter.stroke('border', path, 2, [2, LOADING_DOT_PITCH - 2]);
}

/** Among single bursts, what was due is a named outline. */
export function drawDueCell(painter: Painter, colour: Colour, label: string, box: Box): void {
  const inner = { left: box.left + 0.5, top: box.top + 0.5, width: box.width - 4, height: box.height - 1 };
  paint(painter, colour, rectangle(inner), true);
  const style = { colour, align: 'center', room: inner.width } as const;
  [`${label} due`, label].some((text) => painter.text(text, inner.left + inner.width / 2, middleOf(inner), style));
}
