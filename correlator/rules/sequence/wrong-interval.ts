import { FrameKind } from '../../../dissectors/frame';
import { commonest } from '../../grouping';
import type { Track } from '../../track';

/** A FACCH may put one update off by a few periods, but not nearly all of so many, and each by the same. */
const FEWEST_INTERVALS = 5;
const USUAL_SHARE = 0.8;

const known = new WeakMap<Track, number | null>();

/** The distance that a sender of FR, HR or EFR keeps between its updates, if that is not `interval`. */
export function wrongIntervalOf(track: Track, interval: number): number | null {
  if (!known.has(track)) {
    const distances = updateDistancesOf(track);
    const usual = commonest(distances);
    const count = distances.filter((distance) => distance === usual).length;
    const isHabit = usual !== interval && count >= Math.max(FEWEST_INTERVALS, USUAL_SHARE * distances.length);
    known.set(track, isHabit ? usual! : null);
  }
  return known.get(track)!;
}

/** From one update to the next. SIDs in successive periods are one update with its half SIDs. */
function updateDistancesOf({ kinds, periods, length }: Track): number[] {
  const distances: number[] = [];
  let sidsInPause = 0;
  let lastStart = 0;
  for (let index = 0; index < length; index++) {
    if (kinds[index] === FrameKind.Speech) sidsInPause = 0;
    if (kinds[index] !== FrameKind.Sid) continue;
    if (kinds[index - 1] === FrameKind.Sid && periods[index - 1] === periods[index] - 1) continue;
    if (++sidsInPause > 2) distances.push(periods[index] - lastStart);
    lastStart = periods[index];
  }
  return distances;
}
