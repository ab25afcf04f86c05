import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import { isEmpty } from '../kinds';
import type { Track } from '../track';
import type { Run } from './match-frames';
import { offsetByLandmarks } from './landmarks';

/** A frame takes about this long through a BTS, counted from the start of its period. */
export const USUAL_DELAY_SECONDS = 0.04;
/** Half a second either way: more than any delay through a BTS. */
const SEARCH_PERIODS = 25;
/** A minute of speech holds enough pauses to align by, and bounds the cost. */
const SAMPLE_ENTRIES = 3000;
/** Steady speech scores nearly alike under every shift, so a shift must beat the usual delay by 2 %. */
const CLEAR_LEAD = 1.02;

function isSending(kind: FrameKind): boolean {
  return !isEmpty(kind) && kind !== FrameKind.Unknown;
}

/** Where no bits match: the offset at which talk and pauses agree best, or failing that the one capture times give. */
export function estimateRun(upstream: Track, downstream: Track): Run | null {
  if (upstream.endTime < downstream.startTime || downstream.endTime < upstream.startTime) return null;
  const start = Math.max(upstream.startTime, downstream.startTime);
  const byTime = Math.round(downstream.clock.periodAt(start + USUAL_DELAY_SECONDS) - upstream.clock.periodAt(start));
  const whole = { first: 0, last: downstream.length - 1 };
  if (upstream.isSketch) return { ...whole, offset: offsetByLandmarks(upstream, downstream, byTime) };
  if (downstream.isSketch) return { ...whole, offset: -offsetByLandmarks(downstream, upstream, -byTime) };

  const from = downstream.indexFrom(downstream.clock.periodAt(start - PERIOD_SECONDS));
  const to = Math.min(downstream.length, from + SAMPLE_ENTRIES);
  const scores: number[] = [];
  for (let shift = -SEARCH_PERIODS; shift <= SEARCH_PERIODS; shift++) {
    let score = 0;
    for (let index = from; index < to; index++) {
      const source = upstream.kindAt(downstream.periods[index] - byTime - shift);
      if (isSending(downstream.kinds[index]) === isSending(source)) score++;
    }
    scores.push(score);
  }
  const best = Math.max(...scores);
  const shift = best > scores[SEARCH_PERIODS] * CLEAR_LEAD ? scores.indexOf(best) - SEARCH_PERIODS : 0;
  return { ...whole, offset: byTime + shift };
}
