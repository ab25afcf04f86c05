// Follows a stream's delay through the call, and finds where it changes by more than the tolerance.
import { FrameKind, PERIOD_SECONDS } from '../../../dissectors/frame';
import { codecOf } from '../../../dissectors/known-codecs';
import { EntryFlag } from '../../track';
import { durationText } from '../../phrases';
import type { Hit } from '../../catalog/hit';
import { NEIGHBOURS, stepAt, stretchesFrom, type TimestampCheck, timestampHit } from './timestamp-check';

/** A shorter rise is a burst of jitter, which `rtp-late` judges. */
const LASTING_SECONDS = 3;
/** With less after it, a rise at the end of a stream may be one late packet. */
const SHORTEST_PROOF_SECONDS = 0.5;
/** Two clocks may differ by this share without anyone's fault. */
const CLOCK_SKEW = 0.001;
/** A first packet that was held up shows no settled delay before it, and so no jump. */
const SETTLED_SECONDS = 5 * PERIOD_SECONDS;
/** A queue that takes longer than this to fill has not been seen to start. */
const LONGEST_CLIMB_SECONDS = 10;

/** The delay of a stream rises, and stays up for seconds at least. */
export interface DelayRise {
  /** The last entry at the old delay, and the first beyond the tolerance. */
  readonly before: number;
  readonly index: number;
  /** The entry at which the old delay is back, or null. */
  readonly returns: number | null;
  /** The entry from which it climbs no further. */
  readonly peak: number;
  readonly seconds: number;
  /** It comes from one packet to the next. */
  readonly isSudden: boolean;
}

export function followDelay(check: TimestampCheck): { hits: Hit[]; rises: DelayRise[] } {
  const course = { hits: [], rises: [] };
  for (const { start, end } of stretchesFrom(check.breaks, check.track.length))
    followStretch(check, start, end, course);
  return course;
}

function followStretch(
  check: TimestampCheck,
  start: number,
  end: number,
  { hits, rises }: { hits: Hit[]; rises: DelayRise[] },
): void {
  const { track, delays, toleranceSeconds, breaks } = check;
  let settled = delays.at(start);
  let settledFrom = start;
  for (let index = start + 1; index < end; index++) {
    const drift = delays.at(index) - settled;
    if (drift > toleranceSeconds) {
      const recovery = recoveryAfter(check, index, end, settled);
      if (recovery !== null) {
        index = recovery - 1;
        continue;
      }
      const rise = riseAt(check, index, settledFrom, end, settled);
      if (skipsPause(check, rise)) {
        const message = `The timestamp falls ${durationText(rise.seconds)} behind elapsed time: it leaves out a pause`;
        hits.push(timestampHit(track, index, 'frozen', message));
      } else if (!isCaptureClockStep(check, rise)) {
        rises.push(rise);
        if (rise.returns !== null) {
          index = rise.returns - 1;
          continue;
        }
        index = rise.peak;
      }
    } else if (drift < -toleranceSeconds && isJump(check, index, settledFrom)) {
      const message = `The timestamp jumps ${durationText(drift)} ahead, though no such time passed`;
      hits.push(timestampHit(track, index, 'jump', message));
    } else {
      settled += Math.min(drift, stepAt(track, index) * PERIOD_SECONDS * CLOCK_SKEW);
      continue;
    }
    breaks.add(index);
    settled = delays.least(index, Math.min(end - 1, index + NEIGHBOURS));
    settledFrom = index;
  }
}

/** The entry at which the delay is back to normal, `end` if too little follows to tell, or null if it lasts. */
function recoveryAfter(check: TimestampCheck, from: number, end: number, settled: number): number | null {
  const { delays, toleranceSeconds } = check;
  for (let index = from + 1; index < end; index++) {
    if (delays.at(index) - settled <= toleranceSeconds) return index;
    if (delays.arrivalOf(index) - delays.arrivalOf(from) > LASTING_SECONDS) return null;
  }
  const isProven = delays.arrivalOf(end - 1) - delays.arrivalOf(from) > SHORTEST_PROOF_SECONDS;
  return isProven ? null : end;
}

function riseAt(check: TimestampCheck, index: number, settledFrom: number, end: number, settled: number): DelayRise {
  const { delays, toleranceSeconds } = check;
  const isLow = (entry: number): boolean => delays.at(entry) - settled <= toleranceSeconds / 4;
  const earliest = delays.arrivalOf(index) - LONGEST_CLIMB_SECONDS;
  let before = index - 1;
  while (before > settledFrom && !isLow(before) && delays.arrivalOf(before) > earliest) before--;

  let next = index + 1;
  while (next < end && delays.at(next) - settled > toleranceSeconds / 2) next++;
  const returns = next < end ? next : null;
  const levelAt = (entry: number): number => delays.least(entry, Math.min(end - 1, entry + NEIGHBOURS)) - settled;
  let peak = index;
  // Jitter does not raise the least delay of so many packets by a quarter of a period, time after time.
  while (peak + NEIGHBOURS < next && levelAt(peak + NEIGHBOURS) > levelAt(peak) + PERIOD_SECONDS / 4)
    peak += NEIGHBOURS;
  const isSudden = delays.at(index) - delays.at(index - 1) > toleranceSeconds / 2;
  return { before, index, returns, peak, seconds: levelAt(peak), isSudden };
}

/** The marker says that a pause came before, and the timestamp leaves no room for one. */
function skipsPause({ track }: TimestampCheck, { index, isSudden }: DelayRise): boolean {
  const opensSpurt = track.kinds[index] === FrameKind.Speech && track.has(index, EntryFlag.Marker);
  const followsSpeech = track.kinds[index - 1] === FrameKind.Speech;
  return isSudden && opensSpurt && followsSpeech && stepAt(track, index) === 1;
}

/** A shorter route leaves the timestamps in step with the frames. So does a queue that drops packets as it drains. */
function isJump({ track, delays }: TimestampCheck, index: number, settledFrom: number): boolean {
  const usualStep = track.kinds[index - 1] === FrameKind.Speech ? 1 : codecOf(track.codec).dtx.interval;
  const wasSettled = delays.arrivalOf(index - 1) - delays.arrivalOf(settledFrom) > SETTLED_SECONDS;
  return wasSettled && stepAt(track, index) > usualStep && !track.has(index, EntryFlag.AfterLoss);
}

/** Nothing at all was captured meanwhile. */
function isCaptureClockStep({ delays, captureClock }: TimestampCheck, { index, isSudden }: DelayRise): boolean {
  return isSudden && captureClock.leapsBetween(delays.arrivalOf(index - 1), delays.arrivalOf(index));
}
