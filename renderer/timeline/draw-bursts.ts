import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import { EntryFlag } from '../../correlator/track';
import { traitsOf } from '../../dissectors/amr/modes';
import { FrameKind } from '../../dissectors/frame';
import { burstsPerPeriod } from '../../dissectors/um/multiframe';
import type { Bursts, Cells } from '../../engine/timeline/cells';
import { boxOf, visibleCells, type RowScene } from './cell-geometry';
import { drawUnknownCells } from './draw-frames';
import { GLYPHS } from './glyphs';
import { evenHalf, oddHalf, type Half } from './halves';
import { BURST_LANE, type Row } from './layout';
import { middleOf, withHeight, type Box } from './painter';
import type { Colour } from './palette';

const PERIOD_GAP = 3;
const BURST_GAP = 1;
const LABEL_PADDING = 4;
const PLATE_HEIGHT = 10;
/** Every other speech frame is paler, so that the eye can follow it from even to odd bits. */
const ALTERNATE_OPACITY = 0.72;
const LANE_TEXT = { size: 9, align: 'center', halo: true } as const;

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
  const label = isSpeech ? (traitsOf(row.track.codec).modeNames[cells.modes[half.cell]] ?? half.label) : half.label;
  const bursts = Array.from({ length: burstCountOf(row) }, (_, burst) => burstBox(row, box, burst));
  const fill = (area: Box): void => {
    painter.fill('surface', area);
    painter.fill(colour, area, isPale ? ALTERNATE_OPACITY : 1);
  };
  bursts.forEach(fill);

  // A label that fits in no burst lies across them, on a plate that closes the gaps behind it.
  const width = painter.measure(label) + LABEL_PADDING;
  if (width > box.width - PERIOD_GAP) return;
  const plate = withHeight({ ...box, left: box.left + (box.width - PERIOD_GAP - width) / 2, width }, PLATE_HEIGHT);
  const fits = width <= bursts[0].width;
  if (!fits) fill(plate);
  const style = { colour: isSpeech || colour === 'filler' ? 'onSpeech' : 'onKind', align: 'center' } as const;
  for (const area of fits ? bursts : [plate]) painter.text(label, area.left + area.width / 2, middleOf(box), style);
}

/** Below a burst: its level in dBm, and its bit errors if it has any. */
function drawQuality({ painter }: RowScene, bursts: Bursts, index: number, box: Box): void {
  const level = bursts.levels[index] === 0 ? '' : `−${-bursts.levels[index]}`;
  const errors = bursts.errors[index];
  const x = box.left + box.width / 2;
  const y = box.top + box.height + BURST_LANE / 2 + 1;
  const style = { ...LANE_TEXT, room: box.width };
  if (errors === 0) painter.text(level, x, y, { ...style, colour: 'faint' });
  else
    [`${level} · ${errors} err`, `${errors} err`, `${errors}`].some((text) =>
      painter.text(text, x, y, { ...style, colour: 'bad' }),
    );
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
    painter.faded(cells.flags[cell] & EntryFlag.Inferred ? ALTERNATE_OPACITY : 1, () =>
      halves.forEach((half, odd) => half && drawHalf(scene, cells, halfBox(box, odd === 1), half)),
    );
  }
}
