// No queue knows where a talk-spurt starts. A delay that is steady, and steps there again and again, is the sender's.
import { FrameKind, PERIOD_SECONDS } from '../../../dissectors/frame';
import { EntryFlag } from '../../track';
import { durationText } from '../../phrases';
import type { Hit } from '../../catalog/hit';
import { type TimestampCheck, timestampHit } from './timestamp-check';

/** Two steps the same way may be two changes of route. */
const FEWEST_LEAPS = 3;
/** A timestamp errs by whole periods. */
const LEAST_LEAP_SECONDS = 0.75 * PERIOD_SECONDS;
/** Beside a step the delay strays by less than this share of it. On a queue's slope it strays by a half or more. */
const STEADY_SHARE = 1 / 3;
/** Jitter makes steps of both signs, which cancel. The leaps must account for the drift but for this share. */
const UNEXPLAINED_SHARE = 0.5;

interface Leap {
  readonly index: number;
  readonly seconds: number;
}

export function leapsAtSpurts(check: TimestampCheck): Hit[] {
  const { track, toleranceSeconds, breaks } = check;
  const { leaps, drift } = stepsAtSpurts(check);
  const sameWay = leaps.filter(({ seconds }) => seconds * drift > 0);
  const total = sameWay.reduce((sum, { seconds }) => sum + seconds, 0);
  const explainsDrift = Math.abs(drift - total) < Math.abs(total) * UNEXPLAINED_SHARE;
  if (sameWay.length < FEWEST_LEAPS || Math.abs(drift) <= toleranceSeconds || !explainsDrift) return [];

  return sameWay.map(({ index, seconds }) => {
    breaks.add(index);
    const error = seconds < 0 ? `jumps ${durationText(seconds)} ahead of` : `falls ${durationText(seconds)} behind`;
    const message = `At the start of a talk-spurt the timestamp ${error} elapsed time`;
    return timestampHit(track, index, seconds < 0 ? 'jump' : 'frozen', message);
  });
}

/** The sharp steps from each talk-spurt with its pause to the next, and the sum of all steps, sharp or not. */
function stepsAtSpurts({ track, delays, breaks }: TimestampCheck): { leaps: Leap[]; drift: number } {
  const starts: number[] = [];
  for (let index = 0; index < track.length; index++) {
    const opensSpurt = track.kinds[index] === FrameKind.Speech && track.kinds[index - 1] !== FrameKind.Speech;
    if (opensSpurt || breaks.has(index)) starts.push(index);
  }

  const leaps: Leap[] = [];
  let drift = 0;
  for (let position = 1; position < starts.length; position++) {
    const index = starts[position];
    if (breaks.has(index)) continue;
    const last = (starts[position + 1] ?? track.length) - 1;
    const before = delays.least(starts[position - 1], index - 1);
    const after = delays.least(index, last);
    const seconds = after - before;
    drift += seconds;
    const strayBefore = delays.least(Math.max(starts[position - 1], index - 2), index - 1) - before;
    const strayAfter = delays.least(index, Math.min(last, index + 2)) - after;
    const isSharp = Math.max(strayBefore, strayAfter) < Math.abs(seconds) * STEADY_SHARE;
    const isSeen = !track.has(index, EntryFlag.AfterUnknown);
    if (isSharp && isSeen && Math.abs(seconds) > LEAST_LEAP_SECONDS) leaps.push({ index, seconds });
  }
  return { leaps, drift };
}
