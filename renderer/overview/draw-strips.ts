import { CLEAR_SHARE, Damage, SEVERE_SHARE, type Strip } from '../../engine/overview/strips';
import type { Grid } from '../../engine/timeline/summary';
import { shifted, type TimeRange } from '../state/time-range';
import type { Painter } from '../timeline/painter';
import type { Colour } from '../timeline/palette';
import { TimeScale } from '../timeline/scale';

export const STRIP_HEIGHT = 22;
const STRIP_GAP = 4;
const TICK_SPACING = 70;

interface Look {
  readonly label: string;
  readonly colour: Colour;
  readonly opacity: number;
  /** Its share of the strip's height, which tells the levels apart without colour. */
  readonly height: number;
}

const percent = (share: number): string => `${share * 100} %`;

export const LOOKS: ReadonlyMap<number, Look> = new Map<Damage, Look>([
  [Damage.Clean, { label: 'Call', colour: 'borderStrong', opacity: 1, height: 0.3 }],
  [Damage.Fault, { label: 'Fault, no damage', colour: 'info', opacity: 1, height: 0.3 }],
  [Damage.Slight, { label: `Under ${percent(CLEAR_SHARE)}`, colour: 'warning', opacity: 0.5, height: 0.5 }],
  [
    Damage.Clear,
    { label: `${percent(CLEAR_SHARE)} to ${percent(SEVERE_SHARE)}`, colour: 'warning', opacity: 1, height: 0.75 },
  ],
  [Damage.Severe, { label: `Over ${percent(SEVERE_SHARE)}`, colour: 'error', opacity: 1, height: 1 }],
]);

export function drawStrips(painter: Painter, strips: readonly Strip[]): void {
  const room = STRIP_HEIGHT - STRIP_GAP;
  strips.forEach(({ damage }, row) => {
    const bottom = row * STRIP_HEIGHT + STRIP_GAP / 2 + room;
    const width = painter.width / damage.length;
    painter.fill('grid', { left: 0, top: bottom - room, width: painter.width, height: room });
    damage.forEach((level, column) => {
      const look = LOOKS.get(level);
      if (!look) return;
      const height = room * look.height;
      painter.fill(look.colour, { left: column * width, top: bottom - height, width, height }, look.opacity);
    });
  });
}

/** In the time of day, as the table of calls is. `epoch` is in seconds since 1970; null if the capture has no clock. */
export function drawClock(painter: Painter, { from, step, columns }: Grid, epoch: number | null): void {
  const range: TimeRange = { from, to: from + step * columns };
  const scale = new TimeScale(shifted(range, epoch ?? 0), painter.width);
  const ticks = scale.ticks(Math.max(TICK_SPACING, scale.pixelsPerSecond));
  for (const time of ticks.times) {
    const x = scale.xOf(time);
    if (x < 0) continue;
    const clock = new Date(time * 1000).toJSON()?.slice('YYYY-MM-DDT'.length, -'.000Z'.length) ?? '';
    const label = epoch === null ? `${time} s` : clock.slice(0, ticks.step < 60 ? undefined : 'hh:mm'.length);
    painter.fill('borderStrong', { left: x, top: painter.height - 7, width: 1, height: 7 });
    painter.text(label, x + 4, painter.height / 2, { colour: 'faint', weight: 400, room: painter.width - x - 4 });
  }
}
