// What is drawn round the cells: scenario labels, frames that were due, and lines to the next tap.
import { isEmpty } from '../../correlator/kinds';
import type { Stretch } from '../../correlator/model';
import { EntryFlag } from '../../correlator/track';
import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn, PERIOD_SECONDS } from '../../dissectors/frame';
import type { Cells, Link } from '../../engine/timeline/cells';
import type { Expectation } from '../../engine/timeline/track-context';
import { boxOf, visibleCells, type RowScene } from './cell-geometry';
import { halfBox } from './draw-bursts';
import { glyphBox, NAMES_FROM } from './draw-frames';
import { drawDueCell, drawDueKind, drawLeadIn, drawMarker, GLYPHS } from './glyphs';
import { bodyOf, BURST_LANE, STRETCH_LANE, type Row, type TrackRow } from './layout';
import { withHeight, type Box } from './painter';

const LABEL_INDENT = 4;
/** Below this width of a period, a run of speech is joined only at its ends. */
const EVERY_LINK_FROM = 28;
/** The same holds where the lines would be so long and flat that they merge. */
const LONGEST_REACH = 280;
/** From this width of a period, a label that is too long for its stretch may run on into the next. */
const RUN_ON_FROM = 10;
const LINK_TENSION = 6;
const ESTIMATED_DASHES = [2, 3];

export function drawStretches({ painter, scale, row }: RowScene, { stretches, times, firstPeriod }: Cells): void {
  const { top, height } = withHeight(laneBelow(row, { left: 0, width: 0, ...bodyOf(row) }), STRETCH_LANE - 6);
  const timeOf = (period: number): number => times[Math.max(0, Math.min(times.length - 1, period - firstPeriod))];
  const endOf = ({ lastPeriod }: Stretch): number => scale.xOf(timeOf(lastPeriod + 1));
  /** Where the lane is clear from. */
  let free = -Infinity;
  stretches.forEach((stretch, index) => {
    const left = scale.xOf(timeOf(stretch.period));
    if (left > scale.width || endOf(stretch) < 0) return;
    const isPushed = left < free;
    const runsOn = left >= 0 && !isPushed && scale.periodWidth >= RUN_ON_FROM;
    const x = Math.max(0, left, free) + LABEL_INDENT;
    const room = endOf(runsOn ? (stretches[index + 1] ?? stretch) : stretch) - x - 1;
    const style = { colour: 'faint', size: 9.5, weight: 400, backed: true, room } as const;
    const label = painter.shortened(isPushed ? `› ${stretch.label}` : stretch.label, scale.width - x - 1, style);
    const width = painter.text(label, x, top + height / 2, style);
    if (width === 0) return;
    if (!isPushed) painter.fill('borderStrong', { left, top, width: 1, height });
    free = x + width;
  });
}

/** On the air, a half-rate SID_UPDATE takes two periods. */
function periodsOf(kind: FrameKind | undefined, { channel, track }: TrackRow): number {
  return kind === FrameKind.SidUpdate && channel.rate === 'half' && track.tap === 'air' ? 2 : 1;
}

/** The part of the stretch lane that lies under a cell. */
function laneBelow(row: Row, cell: Box): Box {
  const top = cell.top + cell.height + (row.hasBursts ? BURST_LANE : 0) + 2;
  return { ...cell, top, height: STRETCH_LANE - 2 };
}

function drawDue(
  scene: RowScene,
  cells: Cells,
  { period, kind, leadIn, marker }: Expectation,
  isSelected: boolean,
): void {
  const { painter, row } = scene;
  const cell = period - cells.firstPeriod;
  const observed: FrameKind = cells.kinds[cell];

  const box: Box = boxOf(scene, cells, cell, Math.min(cells.kinds.length, cell + periodsOf(kind, row)));
  const glyph = kind === undefined ? undefined : GLYPHS[kind];
  // An outline crowds a frame that is there, so it is drawn over one only for the finding being read.
  const isVacant = isEmpty(observed) || observed === FrameKind.Unknown;
  const isInTheWay = !isVacant && observed !== FrameKind.Filler;
  if (kind !== undefined && glyph && kind !== observed && (!isInTheWay || isSelected)) {
    if (scene.scale.periodWidth < NAMES_FROM && !row.hasBursts) {
      drawDueKind(painter, kind, glyphBox(scene, kind, box), !isInTheWay);
    } else {
      // The odd bits may well hold the end of the frame before.
      const place = row.hasBursts && kind !== FrameKind.SidUpdate ? halfBox(box, false) : box;
      drawDueCell(painter, glyph.colour, KIND_LABELS[kind], isVacant ? place : laneBelow(row, box));
    }
  }
  const leadInLabel = LEAD_IN_LABELS[leadIn ?? LeadIn.None];
  if (leadIn && leadInLabel && leadIn !== (cells.flags[cell] & EntryFlag.LeadInMask)) {
    if (row.hasBursts) drawDueCell(painter, 'onset', leadInLabel, halfBox(box, true));
    else drawLeadIn(painter, leadIn, box, true);
  }
  if (marker && !(cells.flags[cell] & EntryFlag.Marker)) drawMarker(painter, box, true);
}

/** What was due and did not come, as an outline where it belonged. */
export function drawExpected(scene: RowScene, cells: Cells, selectedFinding: number | null): void {
  const { first, end } = visibleCells(cells, scene.scale);
  for (const expectation of cells.expected) {
    const cell = expectation.period - cells.firstPeriod;
    if (cell >= first && cell < end) drawDue(scene, cells, expectation, expectation.finding === selectedFinding);
  }
}

/** Adds the line from a cell to its frame on the other row. */
export function traceLink(
  path: Path2D,
  { scale, row }: RowScene,
  cells: Cells,
  cell: number,
  link: Link,
  other: TrackRow,
): void {
  if (Number.isNaN(link.times[cell])) return;
  const centre = (on: TrackRow, time: number): number =>
    scale.xOf(time + (periodsOf(cells.kinds[cell], on) * PERIOD_SECONDS) / 2);
  const ends = [
    { x: centre(row, cells.times[cell]), ...bodyOf(row) },
    { x: centre(other, link.times[cell]), ...bodyOf(other) },
  ];
  const [upper, lower] = ends.sort((one, next) => one.top - next.top);
  const start = upper.top + upper.height;
  const bend = (start + lower.top) / 2;
  path.moveTo(upper.x, start);
  path.bezierCurveTo(upper.x, bend + LINK_TENSION, lower.x, bend - LINK_TENSION, lower.x, lower.top);
}

export function dashesOf(link: Link): number[] {
  return link.estimated ? ESTIMATED_DASHES : [];
}

export function drawLinks(scene: RowScene, cells: Cells, link: Link, other: TrackRow): void {
  const { painter, scale } = scene;
  const path = new Path2D();
  const isLinkedSpeech = (cell: number): boolean =>
    cells.kinds[cell] === FrameKind.Speech && !Number.isNaN(link.times[cell]);
  for (let cell = 0; cell < cells.kinds.length; cell++) {
    const continuesSpeech = [cell - 1, cell, cell + 1].every(isLinkedSpeech);
    const reach = Math.abs(link.times[cell] - cells.times[cell]) * scale.pixelsPerSecond;
    if (continuesSpeech && (scale.periodWidth < EVERY_LINK_FROM || reach > LONGEST_REACH)) continue;
    traceLink(path, scene, cells, cell, link, other);
  }
  painter.stroke('borderStrong', path, 1, dashesOf(link));
}
