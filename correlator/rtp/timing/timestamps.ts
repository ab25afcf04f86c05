// RTP timestamps against elapsed time. Jitter only ever adds delay, so each side of a place is judged by its least.
// A queue and a wrong timestamp both change the delay. Only what the stream itself proves is a fault here.
import { FrameKind, PERIOD_SECONDS } from '../../../dissectors/frame';
import { codecOf } from '../../../dissectors/known-codecs';
import { carriesNoise, isEmpty, isSid } from '../../kinds';
import { EntryFlag } from '../../track';
import { durationText, periodsText } from '../../phrases';
import { type DelayRise, followDelay } from './delay-course';
import type { Hit } from '../../catalog/hit';
import { leapsAtSpurts } from './spurt-leaps';
import { NEIGHBOURS, stepAt, type TimestampCheck, timestampHit } from './timestamp-check';

/** A timestamp leaps by whole periods, so the delay must match that within a third of one. */
const STEP_PRECISION_SECONDS = 0.007;

export interface TimingEvidence {
  readonly hits: Hit[];
  /** Lasting rises of the delay that the stream alone does not put down to its sender. */
  readonly rises: DelayRise[];
}

export function checkTimestamps(check: TimestampCheck): TimingEvidence {
  const { delays, toleranceSeconds } = check;
  // The least fault is one period.
  if (delays.spread < Math.min(toleranceSeconds, PERIOD_SECONDS / 2)) return { hits: [], rises: [] };
  const hits = [...frozenPauses(check), ...skippedPeriods(check)];
  if (delays.spread <= toleranceSeconds) return { hits, rises: [] };
  const leaps = leapsAtSpurts(check);
  const course = followDelay(check);
  return { hits: [...hits, ...leaps, ...course.hits], rises: course.rises };
}

/** Pauses in which the timestamp counts packets, not time. One long one proves it for the short ones too. */
function frozenPauses({ track, delays, toleranceSeconds, breaks }: TimestampCheck): Hit[] {
  const pauses: { first: number; last: number; missing: number }[] = [];
  for (let first = 0; first < track.length - 1; first = track.endOfSpeechRun(first) + 1) {
    if (!isSid(track.kinds[first])) continue;
    let last = first;
    while (last < track.length - 1 && isSid(track.kinds[last])) last++;
    const countsPackets = track.periods[last] - track.periods[first] === last - first;
    if (countsPackets && !isEmpty(track.kinds[last]) && !track.has(last, EntryFlag.AfterEdge)) {
      const before = delays.least(first - 1, first);
      const missing = delays.least(last, last + NEIGHBOURS) - before;
      const jitter = delays.spreadOf(last, Math.min(track.endOfSpeechRun(last), last + NEIGHBOURS));
      if (missing > PERIOD_SECONDS * 0.75 + Math.min(jitter, toleranceSeconds)) pauses.push({ first, last, missing });
    }
    first = last;
  }

  // Without an update in it, a pause may really be that short, and the delay the transport's.
  const withUpdates = pauses.filter(({ first, last }) => last - first > 1 && carriesNoise(track.kinds[last - 1]));
  const isProven = withUpdates.reduce((sum, { missing }) => sum + missing, 0) > toleranceSeconds;
  if (!isProven) return [];

  const { ticksPerFrame } = codecOf(track.codec);
  return pauses.map(({ first, last, missing }) => {
    for (let index = first + 1; index <= last; index++) breaks.add(index);
    const passed = durationText(delays.arrivalOf(last) - delays.arrivalOf(first));
    return {
      rule: 'rtp-timestamp',
      track,
      period: track.periods[first],
      lastPeriod: track.periods[last],
      packet: track.packets[last],
      variant: 'frozen',
      message:
        `The timestamp advances by only ${ticksPerFrame} a packet through a pause of ${passed}, ` +
        `and falls ${durationText(missing)} behind`,
    };
  });
}

/** A short leap for which no time passed. If time had passed, it would be a hole in the speech or a missing update. */
function skippedPeriods({ track, delays, toleranceSeconds, breaks }: TimestampCheck): Hit[] {
  const hits: Hit[] = [];
  for (let index = 1; index < track.length; index = track.endOfSpeechRun(index) + 1) {
    const isInSpeech = track.kinds[index] === FrameKind.Speech && track.kinds[index - 1] === FrameKind.Speech;
    if (!isInSpeech && !isSid(track.kinds[index - 1])) continue;
    const step = stepAt(track, index);
    const leastSkipped = step - (isInSpeech ? 1 : codecOf(track.codec).dtx.interval);
    if (leastSkipped <= 0 || breaks.has(index) || track.has(index, EntryFlag.AfterUnknown)) continue;

    const before = delays.least(index - NEIGHBOURS, index - 1);
    const after = delays.least(index, index + NEIGHBOURS);
    const skipped = Math.round((before - after) / PERIOD_SECONDS);
    const isSteady =
      delays.at(index - 1) - before < PERIOD_SECONDS / 2 && delays.at(index) - after < PERIOD_SECONDS / 2;
    const isWhole = Math.abs(before - after - skipped * PERIOD_SECONDS) <= STEP_PRECISION_SECONDS;
    const fitsStep = skipped >= leastSkipped && skipped < step;
    if (!isSteady || !isWhole || !fitsStep || skipped * PERIOD_SECONDS > toleranceSeconds) continue;
    breaks.add(index);
    const place = isInSpeech ? 'in mid-speech' : 'after a SID';
    const message = `The timestamp skips ${periodsText(skipped)} ${place}, though no such time passed`;
    hits.push(timestampHit(track, index, 'jump', message));
  }
  return hits;
}
