import { EntryFlag } from '../../correlator/track';
import { FrameKind, KIND_LABELS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Cells } from '../../engine/timeline/cells';
import { boxOf, visibleCells, type RowScene } from './cell-geometry';
import { drawKind, drawLeadIn, drawMarker, drawUnknown, GLYPHS } from './glyphs';
import { middleOf, withHeight, type Box, type Painter } from './painter';

/** Widths of a period, in CSS pixels, from which cells stand apart, name their mode, and name their kind. */
const GAPS_FROM = 6;
const MODES_FROM = 30;
export const NAMES_FROM = 96;
const SIGN_WIDTH = 10;
const PADDING = 6;
/** Keeps a run's label clear of the ONSET or marker in its first cell. */
const RUN_LABEL_INDENT = 16;
const UNSURE_OPACITY = 0.45;

/** Calls `visit` for each run of visible cells with the same key, except where the key is null. */
function forEachRun(
  scene: RowScene,
  cells: Cells,
  keyOf: (cell: number) => number | null,
  visit: (box: Box, key: number) => void,
): void {
  const { first, end } = visibleCells(cells, scene.scale);
  for (let cell = first; cell < end;) {
    const start = cell;
    const key = keyOf(cell);
    while (cell < end && keyOf(cell) === key) cell++;
    if (key !== null) visit(boxOf(scene, cells, start, cell), key);
  }
}

export function drawUnknownCells(scene: RowScene, cells: Cells): void {
  const lossOf = (cell: number): number | null =>
    cells.kinds[cell] === FrameKind.Unknown ? cells.flags[cell] & EntryFlag.AfterLoss : null;
  forEachRun(scene, cells, lossOf, (box, loss) => drawUnknown(scene.painter, box, loss !== 0));
}

/** Where a frame's glyph goes: its cell, less the gap to the next, or the start of a cell that has room for a name. */
export function glyphBox({ painter, scale }: RowScene, kind: FrameKind, cell: Box): Box {
  if (scale.periodWidth >= NAMES_FROM && kind !== FrameKind.Speech) {
    return withHeight({ ...cell, left: cell.left + PADDING, width: SIGN_WIDTH }, SIGN_WIDTH + 2);
  }
  return scale.periodWidth >= GAPS_FROM ? { ...cell, width: cell.width - painter.hairline } : cell;
}

function drawName(painter: Painter, kind: FrameKind, box: Box): void {
  const indent = SIGN_WIDTH + 2 * PADDING - 2;
  painter.fill('surface', box);
  painter.fill(GLYPHS[kind]?.colour ?? 'filler', { ...box, width: box.width - 1 }, 0.18);
  painter.text(KIND_LABELS[kind], box.left + indent, middleOf(box), { colour: 'text', room: box.width - indent });
}

function drawFrame(scene: RowScene, cells: Cells, cell: number): void {
  const { painter, scale } = scene;
  const kind: FrameKind = cells.kinds[cell];
  const box = boxOf(scene, cells, cell, cell + (cells.kinds[cell + 1] === FrameKind.Continuation ? 2 : 1));
  const isUnsure = cells.flags[cell] & (EntryFlag.Inhibited | EntryFlag.Inferred);
  painter.faded(isUnsure ? UNSURE_OPACITY : 1, () => {
    if (scale.periodWidth >= NAMES_FROM && kind !== FrameKind.Speech) drawName(painter, kind, box);
    drawKind(painter, kind, glyphBox(scene, kind, box));
  });
}

/** Names the mode in every cell if they are wide, and else once for each run of it. */
function drawModes(scene: RowScene, cells: Cells): void {
  const { painter, scale, row } = scene;
  const { modeNames } = codecOf(row.track.codec);
  const isSpeech = (cell: number): boolean => cells.kinds[cell] === FrameKind.Speech;
  if (scale.periodWidth >= MODES_FROM) {
    forEachRun(
      scene,
      cells,
      (cell) => (isSpeech(cell) ? cell : null),
      (box, cell) => {
        const hasSign = cells.flags[cell] & (EntryFlag.Marker | EntryFlag.LeadInMask);
        const room = box.width - (hasSign ? 2 * RUN_LABEL_INDENT : 2);
        painter.text(modeNames[cells.modes[cell]] ?? '', box.left + box.width / 2, middleOf(box), {
          colour: 'onSpeech',
          align: 'center',
          room,
        });
      },
    );
    return;
  }
  forEachRun(
    scene,
    cells,
    (cell) => (isSpeech(cell) ? cells.modes[cell] : null),
    (box, mode) => {
      const name = modeNames[mode] ?? '';
      const left = Math.max(PADDING, box.left + RUN_LABEL_INDENT);
      const width = painter.measure(name);
      if (left + width + 2 > box.left + box.width) return;
      painter.fill('speech', withHeight({ ...box, left: left - 2, width: width + 4 }, SIGN_WIDTH + 2));
      painter.text(name, left, middleOf(box), { colour: 'onSpeech' });
    },
  );
}

function changesMode({ kinds, modes }: Cells, cell: number): boolean {
  return kinds[cell] === FrameKind.Speech && kinds[cell - 1] === FrameKind.Speech && modes[cell] !== modes[cell - 1];
}

/** One cell a period, with its kind and mode. */
export function drawFrames(scene: RowScene, cells: Cells): void {
  const { first, end } = visibleCells(cells, scene.scale);
  drawUnknownCells(scene, cells);
  for (let cell = first; cell < end; cell++) {
    if (cells.kinds[cell] in GLYPHS) drawFrame(scene, cells, cell);
  }
  drawModes(scene, cells);
  for (let cell = first; cell < end; cell++) {
    const flags = cells.flags[cell];
    if (changesMode(cells, cell)) scene.painter.fill('onSpeech', { ...boxOf(scene, cells, cell), width: 1.5 });
    if (flags & EntryFlag.LeadInMask)
      drawLeadIn(scene.painter, flags & EntryFlag.LeadInMask, boxOf(scene, cells, cell));
    if (flags & EntryFlag.Marker) drawMarker(scene.painter, boxOf(scene, cells, cell));
  }
}
