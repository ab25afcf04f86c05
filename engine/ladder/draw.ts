// One layout for the window, SVG files and the report:
//
//            Observed                          Expected
//            MS    BTS-PHY    BTS    MGW       MS    BTS-PHY    BTS    MGW
//   scenario ─────────────────────────────────────────────────────────────
//   time, FN │▮▮▮▮───▶│ - - - ▶│──────▶│       │▮▮▮▮───▶│ - - - ▶│──────▶│
//            (  folded periods  )
import { type Content, element, line, type Markup, rect, svg, text } from '../drawing/markup';
import { PAPER, PAPER_FONT, type Palette } from '../drawing/palette';
import { wrapped } from '../formatting';
import { drawArrow, heightOf, type Pen } from './draw-arrow';
import { type Arrow, type Fold, type Ladder, LANES, PARTIES, type Step } from './types';

const GUTTER = 62;
const PARTY_INSET = 18;
const CHART_GAP = 10;
const LANE_WIDTH = { least: 110, most: 280, forOneLine: 215 };
const HEIGHT = { heading: 16, parties: 24, scenario: 18, fold: 22, stepPadding: 6, leastStep: 26 };
const FONT_SIZE = 10.5;
const FILE = { margin: 16, titleHeight: 22, noteHeight: 16, noteCharacterWidth: 6.2 };

export const LEGEND = 'Solid: observed. Dashed: inferred. Brackets: sub-blocks. Payload types: GsmL1_TchPlType_…';

export interface LadderStyle {
  /** The width to fill; the drawing is wider if its labels need that. */
  readonly width: number;
  readonly palette: Palette;
  timeText(seconds: number): string;
}

export interface LadderDrawing {
  readonly width: number;
  /** The names of the parties, to be kept in view while the body scrolls. */
  readonly head: Markup;
  readonly body: Markup;
  readonly headHeight: number;
  readonly bodyHeight: number;
}

interface Sheet extends Pen, LadderStyle {
  /** Where the first lifeline of each chart lies. */
  readonly lefts: readonly number[];
}

export function drawLadder(ladder: Ladder, style: LadderStyle): LadderDrawing {
  const charts = ladder.hasExpected ? 2 : 1;
  const room = Math.floor(((style.width - GUTTER + CHART_GAP) / charts - CHART_GAP - 2 * PARTY_INSET) / LANES.length);
  const laneWidth = Math.min(Math.max(room, LANE_WIDTH.least), LANE_WIDTH.most);
  const chartWidth = laneWidth * LANES.length + 2 * PARTY_INSET + CHART_GAP;
  const width = GUTTER + charts * chartWidth - CHART_GAP;
  const lefts = Array.from({ length: charts }, (_, chart) => GUTTER + chart * chartWidth + PARTY_INSET);
  const sheet = { ...style, width, lefts, laneWidth, isOneLine: laneWidth >= LANE_WIDTH.forOneLine };

  let y = 0;
  const stacked = ({ content, height }: Drawn): Content => {
    y += height;
    return content;
  };
  const rows = ladder.rows.map((row) =>
    row.type === 'fold'
      ? stacked(drawFold(row, y, sheet))
      : [stacked(drawScenario(row, y, sheet)), stacked(drawStep(row, y, sheet))],
  );
  const lifelines = lefts.flatMap((left) =>
    PARTIES.map((_, party) => left + party * laneWidth).map((x) =>
      line(x, 0, x, y, { stroke: style.palette['border-strong'] }),
    ),
  );
  const headHeight = HEIGHT.parties + (ladder.hasExpected ? HEIGHT.heading : 0);
  return {
    width,
    head: svg(width, headHeight, { 'font-size': FONT_SIZE }, drawHead(sheet, headHeight)),
    body: svg(width, y, { 'font-size': FONT_SIZE }, lifelines, rows),
    headHeight,
    bodyHeight: y,
  };
}

interface Drawn {
  readonly content: Content;
  readonly height: number;
}

function drawHead({ lefts, laneWidth, palette }: Sheet, height: number): Content {
  const centred = { 'text-anchor': 'middle', 'font-weight': 600 };
  return lefts.map((left, chart) => [
    lefts.length > 1 &&
      text(left + (laneWidth * LANES.length) / 2, 13, chart === 0 ? 'Observed' : 'Expected', {
        ...centred,
        'font-size': 12,
        fill: chart === 0 ? palette.error : palette.ok,
      }),
    PARTIES.map((party, position) => {
      const x = left + position * laneWidth;
      const boxWidth = party.length > 3 ? 58 : 34;
      const box = { rx: 4, fill: palette['surface-sunken'], stroke: palette['border-strong'] };
      return [
        rect(x - boxWidth / 2, height - 19.5, boxWidth, 19, box),
        text(x, height - 6, party, { ...centred, fill: palette.text }),
      ];
    }),
  ]);
}

function drawScenario({ scenario }: Step, top: number, { width, palette }: Sheet): Drawn {
  if (scenario === null) return { content: null, height: 0 };
  const id = element('tspan', { dx: 8, 'font-weight': 400, fill: palette['text-muted'] }, scenario.id);
  const content = [
    rect(0, top + 1, width, HEIGHT.scenario - 2, { fill: palette['surface-sunken'] }),
    text(8, top + 12.5, [scenario.label, id], { 'font-weight': 600, fill: palette.text }),
  ];
  return { content, height: HEIGHT.scenario };
}

function drawStep(step: Step, top: number, sheet: Sheet): Drawn {
  const { palette, laneWidth } = sheet;
  const charts = step.expected ? [step.observed, step.expected] : [step.observed];
  const stacks = charts.map((arrows) => LANES.map((lane) => arrows.filter((arrow) => arrow.lane === lane)));
  const stackHeight = (stack: Arrow[]): number => stack.reduce((sum, arrow) => sum + heightOf(arrow, sheet), 0);
  const height = Math.max(HEIGHT.leastStep, ...stacks.flat().map(stackHeight)) + HEIGHT.stepPadding;

  const lanes = stacks.map((chartStacks, chart) =>
    chartStacks.map((stack, lane) => {
      const left = sheet.lefts[chart] + lane * laneWidth;
      const isMarked = step.marked.includes(LANES[lane]);
      const colour = chart === 0 ? palette.error : palette.ok;
      let y = top + HEIGHT.stepPadding / 2;
      const arrows = stack.map((arrow) => {
        y += heightOf(arrow, sheet);
        return drawArrow(arrow, left, y - heightOf(arrow, sheet), sheet);
      });
      return [
        isMarked && drawMark(left, top, laneWidth, height, colour, stack.length === 0 && LANES[lane] === 'rtp'),
        arrows,
      ];
    }),
  );
  const gutter = [
    line(8, top + height, sheet.width, top + height, { stroke: palette.border, 'stroke-opacity': 0.6 }),
    text(8, top + 15, sheet.timeText(step.time), { fill: palette['text-muted'] }),
    step.frameNumber !== null &&
      text(8, top + 26, `FN ${step.frameNumber}`, { 'font-size': 9, fill: palette['text-faint'] }),
  ];
  const attributes = { class: step.marked.length > 0 ? 'step marked' : 'step' };
  return { content: element('g', attributes, gutter, lanes), height };
}

function drawMark(
  left: number,
  top: number,
  width: number,
  height: number,
  colour: string,
  lacksPacket: boolean,
): Content {
  const tint = { rx: 4, fill: colour, 'fill-opacity': 0.11, stroke: colour, 'stroke-opacity': 0.55 };
  return [
    rect(left + 1.5, top + 1.5, width - 3, height - 3, tint),
    lacksPacket && text(left + width / 2, top + height / 2 + 4, 'no packet', { 'text-anchor': 'middle', fill: colour }),
  ];
}

function drawFold(fold: Fold, top: number, { lefts, laneWidth, palette }: Sheet): Drawn {
  const left = lefts[0] - 8;
  const right = lefts[lefts.length - 1] + laneWidth * LANES.length + 8;
  const outline = { stroke: fold.isMarked ? palette.error : palette['border-strong'], 'stroke-dasharray': '2 3' };
  const content = element(
    'g',
    { class: 'fold', 'data-fold': fold.period },
    rect(left, top + 2.5, right - left, HEIGHT.fold - 5, { rx: 8.5, fill: palette.surface, ...outline }),
    text((left + right) / 2, top + 14.5, `⋮  ${fold.text}`, { 'text-anchor': 'middle', fill: palette['text-muted'] }),
  );
  return { content, height: HEIGHT.fold };
}

export function drawOnPaper(ladder: Ladder, width: number): LadderDrawing {
  return drawLadder(ladder, { width, palette: PAPER, timeText: (time) => `${time.toFixed(3)} s` });
}

/** Ladders one below the other, each with its title and notes, as a picture that stands by itself. */
export function ladderPicture(ladders: readonly Ladder[], width: number): Markup {
  let y = FILE.margin;
  let widest = 0;
  const place = (height: number, content: Content): Markup => {
    y += height;
    return element('g', { transform: `translate(${FILE.margin} ${y - height})` }, content);
  };
  const parts = ladders.map((ladder, position) => {
    const drawing = drawOnPaper(ladder, width);
    widest = Math.max(widest, drawing.width);
    const notes = position === 0 ? [...ladder.notes, LEGEND] : ladder.notes;
    const lines = notes.flatMap((note) => wrapped(note, Math.ceil(drawing.width / FILE.noteCharacterWidth)));
    return [
      place(FILE.titleHeight, text(0, 14, ladder.title, { 'font-size': 15, 'font-weight': 600, fill: PAPER.text })),
      lines.map((note) => place(FILE.noteHeight, text(0, 11, note, { 'font-size': 11.5, fill: PAPER['text-muted'] }))),
      place(FILE.margin / 2, null),
      place(drawing.headHeight, drawing.head),
      place(drawing.bodyHeight + FILE.margin, drawing.body),
    ];
  });
  const fullWidth = widest + 2 * FILE.margin;
  return svg(fullWidth, y, { 'font-family': PAPER_FONT }, rect(0, 0, fullWidth, y, { fill: PAPER.surface }), parts);
}
