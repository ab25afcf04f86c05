import type { JSX } from 'preact';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { drawDueKind, drawIdle, drawKind, drawLeadIn } from '../timeline/glyphs';
import type { Box, Painter } from '../timeline/painter';
import { useCanvas } from '../timeline/use-canvas';

const PERIODS = 38;
const SID_FIRST = 6;
const UPDATES = [9, 17];
const MISSING_UPDATE = 25;
const ONSET = 31;
const CELL_HEIGHT = 22;
const CAPTIONS = { SID_FIRST, SID_UPDATE: UPDATES[1], missing: MISSING_UPDATE, ONSET };

function drawPrimer(painter: Painter): void {
  const pitch = painter.width / PERIODS;
  const cell = (period: number): Box => ({ left: period * pitch, top: 1, width: pitch - 1, height: CELL_HEIGHT });
  drawIdle(painter, { ...cell(SID_FIRST), width: (ONSET - SID_FIRST) * pitch });
  for (let period = 0; period < PERIODS; period++) {
    if (period < SID_FIRST || period >= ONSET) drawKind(painter, FrameKind.Speech, cell(period));
  }
  drawKind(painter, FrameKind.SidFirst, cell(SID_FIRST));
  for (const period of UPDATES) drawKind(painter, FrameKind.SidUpdate, cell(period));
  drawDueKind(painter, FrameKind.SidUpdate, cell(MISSING_UPDATE));
  drawLeadIn(painter, LeadIn.Onset, cell(ONSET));
  for (const [caption, period] of Object.entries(CAPTIONS)) {
    const colour = period === MISSING_UPDATE ? 'error' : 'faint';
    painter.text(caption, (period + 0.5) * pitch, CELL_HEIGHT + 12, { colour, align: 'center', size: 9.5 });
  }
}

/** One pause as the timeline draws it, which teaches its shapes before the first capture is open. */
export function Primer(): JSX.Element {
  return (
    <canvas ref={useCanvas(drawPrimer)} role="img" aria-label="A pause in speech in which one SID_UPDATE is missing" />
  );
}
