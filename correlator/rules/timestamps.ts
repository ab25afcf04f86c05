// RTP timestamps against elapsed time. Jitter only ever adds delay, so each side of a place is judged by its least.
import { traitsOf } from '../../dissectors/amr/modes';
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import type { CaptureClock } from '../capture-clock';
import { isSid } from '../kinds';
import type { Delays } from '../rtp/delays';
import { EntryFlag, type Track } from '../track';
import { durationText, periodsText } from '../words';
import type { Hit } from './hit';

/** Entries on either side of a place that show its settled delay. */
const NEIGHBOURS = 12;
/** A delay that lasts this long is no queue that will drain. */
const LASTING_SECONDS = 3;
const SHORTEST_PROOF_SECONDS = 0.5;
/** Two clocks may differ by this share without anyone's fault. */
const CLOCK_SKEW = 0.001;
const STEP_PRECISION_SECONDS = 0.007;

export interface TimestampCheck {
  readonly track: Track;
  readonly delays: Delays;
  readonly toleranceSeconds: number;
  readonly captureClock: CaptureClock;
  /** Entries at which the comparison starts afresh. The check adds those that it finds. */
  readonly breaks: Set<number>;
}

export function checkTimestamps(check: TimestampCheck): Hit[] {
  const { delays, toleranceSeconds } = check;
  // The least fault is one period.
  if (delays.spread < Math.min(toleranceSeconds, PERIOD_SECONDS / 2)) return [];
  const hits = [...frozenPauses(check), ...skippedPeriods(check)];
  return delays.spread > toleranceSeconds ? [...hits, ...lastingDrifts(check)] : hits;
}

function stepAt(track: Track, index: number): number {
  return track.periods[index] - track.periods[index - 1];
}

/** Pauses in which the timestamp counts packets, not time. One long one proves it for the short ones too. */
function frozenPauses({ track, delays, toleranceSeconds, breaks }: TimestampCheck): Hit[] {
  const pauses: { first: number; last: number; missing: number }[] = [];
  for (let first = 0; first < track.length - 1; first = track.endOfSpeechRun(first) + 1) {
    if (!isSid(track.kinds[first])) continue;
    let last = first;
    while (last < track.length - 1 && isSid(track.kinds[last])) last++;
    const countsPackets = track.periods[last] - track.periods[first] === last - first;
    if (countsPackets && !track.has(last, EntryFlag.AfterEdge)) {
      const before = delays.least(first - 1, first);
      const missing = delays.least(last, last + NEIGHBOURS) - before;
      if (missing > PERIOD_SECONDS * 0.75) pauses.push({ first, last, missing });
    }
    first = last;
  }

  const withUpdates = pauses.filter(({ first, last }) => last - first > 1);
  const isProven =
    pauses.some(({ missing }) => missing > toleranceSeconds) ||
    withUpdates.reduce((sum, { missing }) => sum + missing, 0) > toleranceSeconds;
  if (!isProven) return [];

  const { ticksPerFrame } = traitsOf(track.codec);
  return pauses.map(({ first, last, missing }) => {
    for (let index = first + 1; index <= last; index++) breaks.add(index);
    const passed = durationText(delays.arrivalOf(last) - delays.arrivalOf(first));
    return {
      rule: 'rtp-timestamp',
      track,
      period: track.periods[first],
      lastPeriod: track.periods[last],
      packet: track.packets[last],
      way: 'frozen',
      lingers: true,
      message:
        `The timestamp advances by only ${ticksPerFrame} a packet through a pause of ${passed}, ` +
        `and falls ${durationText(missing)} behind`,
    };
  });
}

/** A short jump in mid-speech for which no time passed. If time had passed, it would be a hole in the speech. */
function skippedPeriods({ track, delays, toleranceSeconds, breaks }: TimestampCheck): Hit[] {
  const hits: Hit[] = [];
  for (let index = 1; index < track.length; index = track.endOfSpeechRun(index) + 1) {
    const skipped = stepAt(track, index) - 1;
    if (skipped === 0 || track.kinds[index] !== FrameKind.Speech || track.kinds[index - 1] !== FrameKind.Speech)
      continue;
    const seconds = skipped * PERIOD_SECONDS;
    if (seconds > toleranceSeconds || track.has(index, EntryFlag.AfterUnknown)) continue;

    const before = delays.least(index - NEIGHBOURS, index - 1);
    const after = delays.least(index, index + NEIGHBOURS);
    const isSteady =
      delays.at(index - 1) - before < PERIOD_SECONDS / 2 && delays.at(index) - after < PERIOD_SECONDS / 2;
    if (!isSteady || Math.abs(before - after - seconds) > STEP_PRECISION_SECONDS) continue;
    breaks.add(index);
    hits.push(
      jumpHit(track, index, `The timestamp skips ${periodsText(skipped)} in mid-speech, though no time passed`),
    );
  }
  return hits;
}

function jumpHit(track: Track, index: number, message: string): Hit {
  const since = track.periods[index - 1];
  return { rule: 'rtp-timestamp', track, period: track.periods[index], since, way: 'jump', message };
}

function lastingDrifts(check: TimestampCheck): Hit[] {
  const { track, delays, toleranceSeconds, breaks } = check;
  const hits: Hit[] = [];
  const starts = [...breaks].sort((first, second) => first - second);
  starts.forEach((start, position) => {
    const end = starts[position + 1] ?? track.length;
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
        const lag = delays.least(index, Math.min(end - 1, index + NEIGHBOURS)) - settled;
        if (!isCaptureClockStep(check, index)) hits.push(lagHit(track, index, lag));
      } else if (drift < -toleranceSeconds && isJump(check, index, settledFrom)) {
        const message = `The timestamp jumps ${durationText(drift)} ahead, though no such time passed`;
        hits.push(jumpHit(track, index, message));
      } else {
        settled += Math.min(drift, stepAt(track, index) * PERIOD_SECONDS * CLOCK_SKEW);
        continue;
      }
      breaks.add(index);
      settled = delays.at(index);
      settledFrom = index;
    }
  });
  return hits;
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

/** Unlike a jump, a first packet that was held up shows no settled delay before it. */
function isJump({ track, delays }: TimestampCheck, index: number, settledFrom: number): boolean {
  return stepAt(track, index) > 1 && delays.arrivalOf(index - 1) - delays.arrivalOf(settledFrom) > PERIOD_SECONDS * 5;
}

/** Nothing at all was captured meanwhile, and the stream itself shows no pause that the timestamp could have missed. */
function isCaptureClockStep({ track, delays, captureClock }: TimestampCheck, index: number): boolean {
  const opensSpurt = track.kinds[index] === FrameKind.Speech && track.has(index, EntryFlag.Marker);
  if (opensSpurt && stepAt(track, index) === 1) return false;
  return captureClock.leapsBetween(delays.arrivalOf(index - 1), delays.arrivalOf(index));
}

function lagHit(track: Track, index: number, lag: number): Hit {
  return {
    ...jumpHit(track, index, `The timestamp falls ${durationText(lag)} behind elapsed time, and stays behind`),
    way: 'frozen',
    lingers: true,
  };
}
