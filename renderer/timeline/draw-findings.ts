import type { Severity } from '../../correlator/catalog/rules';
import { SEVERITY_PATHS } from '../controls/SeverityMark';
import type { RowScene } from './cell-geometry';
import { PIN_SIZE, pinnedAmong, type Mark } from './finding-marks';
import { FINDING_LANE } from './layout';
import type { Box, Painter } from './painter';

const BAND_OPACITY = { plain: 0.09, selected: 0.17 };
const NARROWEST_BAND = 2;
const TITLE_GAP = 4;

function bandOf({ row }: RowScene, { left, width }: Mark): Box {
  return { left, width: Math.max(NARROWEST_BAND, width), top: row.top + FINDING_LANE - 2, height: row.bodyHeight + 4 };
}

/** Tints the periods of each occurrence, behind the frames, and rules a line beneath them. */
export function drawBands(scene: RowScene, marks: readonly Mark[], selected: Mark | null): void {
  const { painter } = scene;
  for (const mark of marks.toReversed()) {
    const band = bandOf(scene, mark);
    painter.fill(mark.finding.severity, band, mark === selected ? BAND_OPACITY.selected : BAND_OPACITY.plain);
    painter.fill(mark.finding.severity, { ...band, top: band.top + band.height - 1, height: 1.5 }, 0.9);
  }
}

function drawPin(painter: Painter, severity: Severity, left: number, top: number): void {
  const path = new Path2D();
  path.addPath(new Path2D(SEVERITY_PATHS[severity]), new DOMMatrix().translate(painter.snap(left), top));
  painter.shape(severity, path);
}

/** A pin over each occurrence, and the rule's title wherever there is room for it. */
export function drawPins(scene: RowScene, marks: readonly Mark[], selected: Mark | null): void {
  const { painter, scale, row } = scene;
  const pins = pinnedAmong(marks, scale);
  const top = row.top + 1;
  let titled: number | null = null;
  /** Where the lane is clear from. */
  let free = 0;
  pins.forEach(({ mark, left }, index) => {
    const { id, title, severity } = mark.finding;
    const taken = free;
    free = left + PIN_SIZE;
    drawPin(painter, severity, left, top);
    if (id === titled && mark !== selected) return;

    const style = { colour: severity, size: 10.5, weight: mark === selected ? 650 : 500, backed: true };
    const width = painter.measure(title, style) + 2 * TITLE_GAP;
    const fitsAfter = left + PIN_SIZE + width <= (pins[index + 1]?.left ?? scale.width);
    const fitsBefore = mark === selected && left - width >= taken;
    if (fitsAfter || fitsBefore) {
      painter.text(title, (fitsAfter ? left + PIN_SIZE : left - width) + TITLE_GAP, top + PIN_SIZE / 2, style);
      titled = id;
    }
    if (fitsAfter) free += width;
  });
  if (selected) painter.frame(selected.finding.severity, bandOf(scene, selected));
}
