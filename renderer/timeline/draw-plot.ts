import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import type { Cells } from '../../engine/timeline/cells';
import { selection } from '../state/selection';
import { playhead } from '../state/view';
import { timeSpanText } from '../text';
import { boxOf, type RowScene } from './cell-geometry';
import { dashesOf, drawExpected, drawLinks, drawStretches, traceLink } from './draw-annotations';
import { burstBox, drawBursts } from './draw-bursts';
import { drawBands, drawPins } from './draw-findings';
import { drawFrames } from './draw-frames';
import { drawGrid, drawRuler, ticksOf } from './draw-ruler';
import { drawSummary } from './draw-summary';
import { drawIdle, drawLoading } from './glyphs';
import { hovered, marksOf } from './hit';
import { bodyOf, OVERLAY_HEIGHT, visibleTrackRows, type TrackRow } from './layout';
import { trackOverlay } from '../state/track-overlay';
import { middleOf, polygon, type Painter } from './painter';
import type { Colour } from './palette';
import { cellsOf, dataOf, rangeOf } from './row-data';
import { RULER_HEIGHT, scale } from './viewport';

const HINT_MARGIN = 10;

function rowOf(track: number): TrackRow | undefined {
  return visibleTrackRows.value.find((row) => row.track.id === track);
}

/** Says where a track is when none of it is in view. */
function drawWhereabouts({ painter, scale, row }: RowScene): void {
  const { startTime, endTime } = row.track;
  const isEarlier = endTime <= scale.range.from;
  const text = isEarlier
    ? `← ended ${timeSpanText(scale.range.from - endTime)} earlier`
    : `starts ${timeSpanText(startTime - scale.range.to)} later →`;
  const style = { colour: 'faint', weight: 400 } as const;
  const x = isEarlier ? HINT_MARGIN : scale.width - HINT_MARGIN - painter.measure(text, style);
  painter.text(text, x, bodyOf(row).top + row.bodyHeight / 2, style);
}

function drawContent(scene: RowScene): void {
  const { painter, scale, row } = scene;
  const { startTime, endTime, id } = row.track;
  if (endTime <= scale.range.from || startTime >= scale.range.to) return drawWhereabouts(scene);

  const data = dataOf(id);
  const held = data ? rangeOf(data.grid) : { from: endTime, to: endTime };
  const [from, to] = [held.from, held.to].map((time) => Math.max(startTime, Math.min(endTime, time)));
  drawLoading(painter, { ...scale.extentOf(startTime, from), ...bodyOf(row) });
  drawLoading(painter, { ...scale.extentOf(to, endTime), ...bodyOf(row) });
  if (!data || from === to) return;

  drawIdle(painter, { ...scale.extentOf(from, to), ...bodyOf(row) });
  const { grid, content } = data;
  if (content instanceof Uint8Array) return drawSummary(scene, grid, content);
  if (row.hasBursts && content.bursts) drawBursts(scene, content, content.bursts);
  else drawFrames(scene, content);
  drawStretches(scene, content);
  drawExpected(scene, content, selection.value.finding);
}

function drawOverlay({ painter, scale, row }: RowScene): void {
  const overlay = trackOverlay.value;
  if (overlay?.track !== row.track.id) return;
  const area = { left: 0, top: row.top + row.height - OVERLAY_HEIGHT, width: scale.width, height: OVERLAY_HEIGHT - 2 };
  painter.clipped(area, () => overlay.draw(painter.context, { ...area, ...scale.range }));
}

function drawRow(scene: RowScene): void {
  const { marks, selected } = marksOf(scene.row);
  drawBands(scene, marks, selected);
  drawContent(scene);
  drawPins(scene, marks, selected);
  drawOverlay(scene);
}

function drawRowLinks(scene: RowScene): void {
  const cells = cellsOf(scene.row.track.id);
  for (const link of cells?.links ?? []) {
    const other = rowOf(link.track);
    if (cells && other && link.downstream) drawLinks(scene, cells, link, other);
  }
}

/** Rings a cell, or one burst of it, and brings out its lines to the other taps. */
function emphasise(scene: RowScene, cells: Cells, cell: number, burst: number | null, colour: Colour): void {
  const { painter, row } = scene;
  const whole = boxOf(scene, cells, cell);
  const box = burst === null ? { ...whole, width: Math.max(1, whole.width - 1) } : burstBox(row, whole, burst);
  painter.frame(
    colour,
    { left: box.left - 1.5, top: box.top - 1.5, width: box.width + 3, height: box.height + 3 },
    1.5,
  );
  for (const link of cells.links) {
    const other = rowOf(link.track);
    const path = new Path2D();
    if (other) traceLink(path, scene, cells, cell, link, other);
    painter.stroke(colour, path, 1.25, dashesOf(link));
  }
}

function drawSelectedFrame(painter: Painter): void {
  const { track, period, packet, time, focus } = selection.value;
  if (focus === 'finding' || time === null) return;
  const row = rowOf(track ?? -1);
  const cells = cellsOf(track ?? -1);
  const cell = cells && period !== null ? period - cells.firstPeriod : -1;
  if (row && cells && cell >= 0 && cell < cells.kinds.length) {
    const bursts = row.hasBursts
      ? cells.bursts?.packets.subarray(cell * BURSTS_PER_ENTRY, (cell + 1) * BURSTS_PER_ENTRY)
      : null;
    const burst = bursts?.indexOf(packet ?? -1) ?? -1;
    emphasise({ painter, scale: scale.value, row }, cells, cell, burst < 0 ? null : burst, 'text');
  } else {
    painter.fill('text', { left: scale.value.xOf(time), top: 0, width: 1, height: painter.height }, 0.6);
  }
}

function drawSelectedRange(painter: Painter): void {
  const { range } = selection.value;
  if (!range) return;
  const box = { ...scale.value.extentOf(range.from, range.to), top: 0, height: painter.height };
  painter.fill('accent', box, 0.1);
  for (const left of [box.left, box.left + box.width - 1]) painter.fill('accent', { ...box, left, width: 1 });
  const text = timeSpanText(range.to - range.from);
  const width = painter.measure(text) + HINT_MARGIN;
  const tag = { left: box.left + (box.width - width) / 2, top: 2, width, height: RULER_HEIGHT - 5 };
  painter.fill('accent', tag);
  painter.text(text, tag.left + width / 2, middleOf(tag), { colour: 'onAccent', align: 'center' });
}

function drawPlayhead(painter: Painter): void {
  if (playhead.value === null) return;
  const x = painter.snap(scale.value.xOf(playhead.value));
  painter.fill('accent', { left: x - 0.75, top: 0, width: 1.5, height: painter.height });
  painter.shape('accent', polygon([x - 5, 0], [x + 5, 0], [x, 7]));
}

/** Draws the ruler and the tracks, from back to front. */
export function drawPlot(painter: Painter): void {
  const ticks = ticksOf(scale.value);
  const scenes = visibleTrackRows.value.map((row) => ({ painter, scale: scale.value, row }));
  drawGrid(painter, ticks);
  scenes.forEach(drawRowLinks);
  scenes.forEach(drawRow);
  const hit = hovered.value;
  if (hit?.frame)
    emphasise({ painter, scale: scale.value, row: hit.row }, hit.frame.cells, hit.frame.cell, hit.frame.burst, 'faint');
  drawSelectedFrame(painter);
  drawRuler(painter, ticks);
  drawSelectedRange(painter);
  drawPlayhead(painter);
}
