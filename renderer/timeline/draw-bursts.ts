import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';

import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { burstsPerPeriod } from '../../dissectors/um/multiframe';
import type { Bursts, Cells } from '../../engine/timeline/cells';
import { boxOf, visibleCells, type RowScene } from './cell-geometry';
import { drawUnknownCells } from './draw-frames';
import { GLYPHS } from './glyphs';
import { evenHalf, oddHalf, type Half } from './halves';
import { BURST_LANE, type Row } from './layout';
import { middleOf, type Box } from './painter';
import type { Colour } from './palette';

const PERIOD_GAP = 3;
const BURST_GAP = 1;
const LABEL_PADDING = 4;

/** Every other speech frame is paler, so that the eye can follow it from even to odd bits. */
const ALTERNATE_OPACITY = 0.72;
const LEVEL_TEXT = { colour: 'faint', size: 9, weight: 400, backed: true } as const;
const ERRORS_TEXT = { colour: 'bad', size: 9, weight: 700, backed: true } as const;

export function burstCountOf({ channel }: Row): number {
  return burstsPerPeriod(channel.rate ?? 'full');
}

export function burstBox(row: Row, cell: Box, burst: number): Box {
  const pitch = (cell.width - PERIOD_GAP + BURST_GAP) / burstCountOf(row);
  return { ...cell, left: cell.left + burst * pitch, width: pitch - BURST_GAP };
}

/** The upper half of a cell stands for the even bits, the lower for the odd bits. */
export function halfBox(cell: Box, odd: boolean): Box {
  const height = cell.height / 2 - BURST_GAP / 2;
  return { ...cell, top: odd ? cell.top + cell.height - height : cell.top, height };
}

function drawHalf({ painter, row }: RowScene, cells: Cells, box: Box, half: Half): void {
  const isSpeech = half.kind === FrameKind.Speech;
  const colour: Colour = half.kind === null ? 'onset' : (GLYPHS[half.kind]?.colour ?? 'filler');
  const isPale = isSpeech && (cells.firstPeriod + half.cell) % 2 !== 0;
  const label = isSpeech ? (codecOf(row.track.codec).modeNames[cells.modes[half.cell]] ?? half.label) : half.label;
  const bursts = Array.from({ length: burstCountOf(row) }, (_, burst) => burstBox(row, box, burst));
  const fill = (area: Box): void => {
    painter.fill('surface', area);
    painter.fill(colour, area, isPale ? ALTERNATE_OPACITY : 1);
  };
  bursts.forEach(fill);

  // A label that is wider than a burst lies on a plate that closes the gaps behind it.
  const plate = { ...bursts[0], width: painter.measure(label) + 2 * LABEL_PADDING };
  if (plate.width > box.width - PERIOD_GAP) return;
  if (plate.width > bursts[0].width) fill(plate);
  painter.text(label, plate.left + LABEL_PADDING, middleOf(box), {
    colour: isSpeech || colour === 'filler' ? 'onSpeech' : 'onKind',
  });
}

/** Below a burst: its level in dBm and, in another colour, its bit errors. The level goes if there is no room for both. */
function drawQuality({ painter }: RowScene, bursts: Bursts, index: number, box: Box): void {
  const level = bursts.levels[index] === 0 ? '' : String(bursts.levels[index]).replace('-', '−');
  const errors = bursts.errors[index] === 0 ? '' : String(bursts.errors[index]);
  const y = box.top + box.height + BURST_LANE / 2 + 1;
  const errorsWidth = painter.measure(errors, ERRORS_TEXT);
  const x = box.left + 1;
  const levelWidth = painter.text(level, x, y, { ...LEVEL_TEXT, room: box.width - errorsWidth - LABEL_PADDING });
  painter.text(errors, x + levelWidth + 2, y, ERRORS_TEXT);
}

/** Single bursts, each with its even and odd half. One that was recorded but holds no frame is an empty box. */
export function drawBursts(scene: RowScene, cells: Cells, bursts: Bursts): void {
  const { painter, row } = scene;
  const { first, end } = visibleCells(cells, scene.scale);
  drawUnknownCells(scene, cells);
  for (let cell = first; cell < end; cell++) {
    const box = boxOf(scene, cells, cell);
    const halves = [evenHalf(cells, cell), oddHalf(cells, cell, row.channel.rate)];
    if (halves.some(Boolean)) painter.fill('surface', box);
    for (let burst = 0; burst < burstCountOf(row); burst++) {
      const index = cell * BURSTS_PER_ENTRY + burst;
      if (bursts.packets[index] === 0) continue;
      painter.frame('border', burstBox(row, box, burst));
      drawQuality(scene, bursts, index, burstBox(row, box, burst));
    }
    halves.forEach((half, odd) => half && drawHalf(scene, cells, halfBox(box, odd === 1), half));
  }
}
