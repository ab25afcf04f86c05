// Aligns a track that shows only the edges of pauses, as a BTS's log may, with one that shows every frame.
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { isSid } from '../kinds';
import { EntryFlag, type Track } from '../track';

/** Two seconds either way: a log's times may be whole seconds, from a clock that is a little off. */
const SEARCH_PERIODS = 100;
/** A minute of pauses settles it, and bounds the cost. */
const MOST_LANDMARKS = 300;
/** Updates agree under many shifts, 8 periods apart. The start of a talk-spurt does so under one. */
const START_WEIGHT = 3;
/** Of two shifts that fit alike, the one nearer to the capture times wins. */
const COST_A_PERIOD = 0.01;

export interface Landmark {
  readonly index: number;
  readonly period: number;
  readonly type: 'start' | 'sid';
}

export function landmarksOf(sketch: Track): Landmark[] {
  const landmarks: Landmark[] = [];
  for (let index = 0; index < sketch.length; index++) {
    const [period, kind] = [sketch.periods[index], sketch.kinds[index]];
    if (sketch.leadInOf(index) !== LeadIn.None) {
      if (kind !== FrameKind.Facch) landmarks.push({ index, period, type: 'start' });
    } else if (isSid(kind) && !sketch.has(index, EntryFlag.Inhibited)) landmarks.push({ index, period, type: 'sid' });
  }
  return landmarks;
}

/** The whole track has the same at a period. A BTS may make its half-rate SID_FIRST from P2, a period later. */
export function showsLandmark(whole: Track, period: number, { type, index }: Landmark, sketch: Track): boolean {
  const kind = whole.kindAt(period);
  if (type === 'start') return kind === FrameKind.Speech && whole.kindAt(period - 1) !== FrameKind.Speech;
  return isSid(kind) || (sketch.kinds[index] === FrameKind.SidFirstP1 && isSid(whole.kindAt(period + 1)));
}

/** The whole track's periods less the sketch's, near an offset that the capture times give. */
export function offsetByLandmarks(sketch: Track, whole: Track, byTime: number): number {
  const landmarks = landmarksOf(sketch)
    .filter(({ period }) => period + byTime >= whole.periods[0] - SEARCH_PERIODS)
    .slice(0, MOST_LANDMARKS);
  let best = { offset: byTime, score: -Infinity };
  for (let offset = byTime - SEARCH_PERIODS; offset <= byTime + SEARCH_PERIODS; offset++) {
    let score = -Math.abs(offset - byTime) * COST_A_PERIOD;
    for (const landmark of landmarks) {
      if (!showsLandmark(whole, landmark.period + offset, landmark, sketch)) continue;
      score += landmark.type === 'start' ? START_WEIGHT : 1;
    }
    if (score > best.score) best = { offset, score };
  }
  return best.offset;
}
