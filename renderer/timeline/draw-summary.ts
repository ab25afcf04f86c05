import { ACTIVITIES, Activity } from '../../engine/timeline/activity-index';
import { FULL_SHARE, type Grid } from '../../engine/timeline/summary';
import type { RowScene } from './cell-geometry';
import { drawUnknown } from './glyphs';
import { bodyOf } from './layout';
import { withHeight, type Box } from './painter';
import type { Colour } from './palette';

/** From back to front: each activity's height, as a share of the body's, when it is rare and when it fills a column. */
const BANDS: { activity: Activity; colour: Colour; rare: number; full: number }[] = [
  { activity: Activity.Filler, colour: 'filler', rare: 0.2, full: 0.45 },
  { activity: Activity.SidUpdate, colour: 'sidUpdate', rare: 0.12, full: 0.3 },
  { activity: Activity.SidFirst, colour: 'sidFirst', rare: 0, full: 0.66 },
  { activity: Activity.Speech, colour: 'speech', rare: 0.2, full: 1 },
  { activity: Activity.Signalling, colour: 'facch', rare: 0.25, full: 0.8 },
];

const BAD_STUB = 0.22;

/** Talk and silence: one bar for each run of columns with the same share of an activity. */
export function drawSummary({ painter, scale, row }: RowScene, grid: Grid, shares: Uint8Array): void {
  const first = Math.max(0, Math.floor((scale.range.from - grid.from) / grid.step));
  const end = Math.min(grid.columns, Math.ceil((scale.range.to - grid.from) / grid.step));
  const forEachRun = (activity: Activity, draw: (box: Box, share: number) => void): void => {
    for (let column = first; column < end;) {
      const start = column;
      const share = shares[column * ACTIVITIES + activity];
      while (column < end && shares[column * ACTIVITIES + activity] === share) column++;
      if (share === 0) continue;
      const extent = scale.extentOf(grid.from + start * grid.step, grid.from + column * grid.step);
      draw({ ...extent, ...bodyOf(row) }, share / FULL_SHARE);
    }
  };

  forEachRun(Activity.Unknown, (box, share) => share > 0.5 && drawUnknown(painter, box, false));
  forEachRun(Activity.Lost, (box) => drawUnknown(painter, box, true));
  for (const { activity, colour, rare, full } of BANDS) {
    forEachRun(activity, (box, share) =>
      painter.fill(colour, withHeight(box, box.height * (rare + (full - rare) * share))),
    );
  }
  forEachRun(Activity.Bad, (box) => {
    const height = box.height * BAD_STUB;
    painter.fill('bad', { ...box, height });
    painter.fill('bad', { ...box, top: box.top + box.height - height, height });
  });
}
