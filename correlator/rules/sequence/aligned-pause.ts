// The pauses of a codec whose updates have fixed places beside the SACCH (TS 46.031 §5.1.2, TS 45.008 §8.3).
import { isUpdatePlace } from '../../../dissectors/codec';
import { FrameKind } from '../../../dissectors/frame';
import type { Hit } from '../../catalog/hit';
import { pairingInto } from '../../channels/context';
import { isBad, isEmpty, isSid } from '../../kinds';
import { periodsText, plural } from '../../phrases';
import { EntryFlag, type Track } from '../../track';
import { shouldHold } from '../corrections';
import { FACCH_PERIODS } from './in-talk';
import type { Walk } from './walk';
import { wrongIntervalOf } from './wrong-interval';

/** A lone SID out of place may end a talk-spurt that was lost. So many in one pause are the sender's habit. */
const FEWEST_STRAYS = 3;
/** A second of SIDs. A shorter run costs little power, and too little of it is seen to call it a habit. */
const FEWEST_UNBROKEN_SIDS = 50;
/** The queue of a BTS may hold a SID for so long before it can go out. */
const QUEUE_PERIODS = 3;

interface Pause {
  /** The entries of its SIDs. */
  readonly sids: readonly number[];
  /** The entry of the speech that ends it; null if its end was not seen. */
  readonly speech: number | null;
}

/** Judges the whole pause that a SID opens, as far as it was seen. */
export function checkAlignedPause(walk: Walk, index: number): void {
  const pause = pauseFrom(walk.track, index);
  if (walk.isAir) return checkPlaces(walk, pause);
  checkIntervals(walk, pause);
  checkUnbrokenSids(walk, pause);
}

function pauseFrom(track: Track, first: number): Pause {
  const sids = [first];
  for (let index = first + 1; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    if (track.has(index, EntryFlag.AfterUnknown | EntryFlag.AfterEdge) || isBad(kind) || kind === FrameKind.Unknown)
      break;
    if (kind === FrameKind.Speech) return { sids, speech: index };
    if (isSid(kind)) sids.push(index);
  }
  return { sids, speech: null };
}

function holdsNoFrame(track: Track, period: number): boolean {
  const kind = track.kindAt(period);
  return isEmpty(kind) || kind === FrameKind.Filler;
}

/** The frame numbers of the air tell where each update is due. */
function checkPlaces(walk: Walk, { sids, speech }: Pause): void {
  const { track, schedule } = walk;
  const isPlace = (period: number): boolean => isUpdatePlace(schedule, walk.context.channel.subchannel ?? 0, period);
  const periods = sids.map((index) => track.periods[index]);
  const end = speech === null ? periods[periods.length - 1] : track.periods[speech];
  // A SID straight after another frame may stand in for one that a FACCH took, or fill the bursts between two frames.
  const strays = new Set(periods.slice(1).filter((period) => !isPlace(period) && holdsNoFrame(track, period - 1)));

  for (let place = periods[0] + 1; place < end; place++) {
    if (!isPlace(place) || !holdsNoFrame(track, place)) continue;
    const stray = nearestTo(place, strays, schedule.interval);
    if (stray !== null) strays.delete(stray);
    const duty = dutyAt(walk, place);
    if (duty === 'none') continue;
    const hit = stray === null ? emptyPlaceHit(place) : misplacedHit(stray, place);
    walk.report({
      ...hit,
      since: Math.min(place, stray ?? place) - 1,
      severity: duty === 'doubtful' ? 'info' : undefined,
    });
  }
  // A BTS that stays on may repeat a SID at any time.
  if (strays.size < FEWEST_STRAYS || track.direction !== 'uplink') return;
  for (const period of strays) {
    const message = `A SID came between its places beside the SACCH, which are ${schedule.interval} periods apart`;
    const corrections = [{ period, kind: FrameKind.Idle }];
    walk.report({ rule: 'sid-update-period', period, since: period, variant: 'early', message, corrections });
  }
}

function nearestTo(place: number, strays: ReadonlySet<number>, interval: number): number | null {
  for (let distance = 1; distance <= interval / 2; distance++) {
    if (strays.has(place + distance)) return place + distance;
    if (strays.has(place - distance)) return place - distance;
  }
  return null;
}

/** A BTS owes an update only while the gateway keeps giving it SIDs, and it matters only under downlink DTX. */
function dutyAt({ context, track, schedule }: Walk, place: number): 'certain' | 'doubtful' | 'none' {
  if (track.direction === 'uplink') return 'certain';
  const pairing = pairingInto(context, track);
  if (!pairing) return 'doubtful';
  const { upstream } = pairing;
  const latest = pairing.toUpstream(place) - QUEUE_PERIODS;
  const given = upstream.kinds.subarray(upstream.indexFrom(latest - schedule.interval), upstream.indexFrom(latest + 1));
  if (!given.includes(FrameKind.Sid)) return 'none';
  return context.channel.dtxAllowed?.downlink ? 'certain' : 'doubtful';
}

function emptyPlaceHit(period: number): Omit<Hit, 'track'> {
  const message = 'No SID came in its place beside the SACCH';
  return { rule: 'sid-update-missing', period, count: 1, message, corrections: [{ period, kind: FrameKind.Sid }] };
}

function misplacedHit(period: number, place: number): Omit<Hit, 'track'> {
  return {
    rule: 'sid-update-period',
    period,
    variant: period < place ? 'early' : 'late',
    message: `A SID came ${periodsText(Math.abs(period - place))} ${period < place ? 'before' : 'after'} its place beside the SACCH`,
    corrections: [
      { period: place, kind: FrameKind.Sid },
      { period, kind: FrameKind.Idle },
    ],
  };
}

/**
 * Off the air only the distances tell. A BTS may pass on the half SID at each edge of a transmission, so SIDs in
 * successive periods count as one. A FACCH that this tap does not show may put an update off.
 */
function checkIntervals(walk: Walk, { sids, speech }: Pause): void {
  const { track, schedule } = walk;
  const slack = walk.mayHideFacch ? FACCH_PERIODS : 0;
  const frames = speech === null ? sids : [...sids, speech];
  const early: Omit<Hit, 'track'>[] = [];
  for (let position = 1; position < frames.length; position++) {
    const index = frames[position];
    const [since, period] = [track.periods[frames[position - 1]], track.periods[index]];
    const distance = period - since;
    if (distance === 1 || !walk.isCadenceJudgedBetween(since, period)) continue;
    if (distance > schedule.interval + slack) {
      // The first SID has no fixed place, so a long wait after it is a missing update, not a late one.
      walk.report(overdueHit(walk, since, period, index !== speech, position > 1));
      continue;
    }
    const isHabit = position > 1 && index !== speech && distance === wrongIntervalOf(track, schedule.interval);
    if (isHabit && (distance > schedule.interval || track.direction !== 'downlink')) {
      walk.report(mistimedHit(walk, since, period));
      continue;
    }
    // The first update comes at whatever place is next. Half SIDs shorten a distance by a period at each end.
    const isEarly = position > 1 && track.kinds[index] === FrameKind.Sid && distance < schedule.interval - 2 - slack;
    if (isEarly) early.push(mistimedHit(walk, since, period));
  }
  if (early.length >= FEWEST_STRAYS && track.direction !== 'downlink') for (const hit of early) walk.report(hit);
}

function checkUnbrokenSids(walk: Walk, { sids }: Pause): void {
  const { periods, direction } = walk.track;
  const [period, lastPeriod] = [periods[sids[0]], periods[sids[sids.length - 1]]];
  const isUnbroken = sids.length >= FEWEST_UNBROKEN_SIDS && lastPeriod - period + 1 === sids.length;
  // A gateway may send a SID in every period. It is the BTS that leaves them out.
  if (!isUnbroken || direction === 'downlink') return;
  walk.report({
    rule: 'sid-update-period',
    period,
    lastPeriod,
    variant: 'early',
    severity: direction === 'uplink' ? undefined : 'info',
    distance: 1,
    message: `Each of the ${sids.length} periods of a pause holds a SID; one is due every ${walk.schedule.interval}`,
  });
}

function overdueHit(
  walk: Walk,
  since: number,
  period: number,
  isSidNext: boolean,
  mayBeLate: boolean,
): Omit<Hit, 'track'> {
  const { interval } = walk.schedule;
  const distance = period - since;
  if (isSidNext && mayBeLate && distance < 1.5 * interval) return mistimedHit(walk, since, period);
  const count = Math.max(1, isSidNext ? Math.round(distance / interval) - 1 : Math.floor((distance - 1) / interval));
  const due = since + interval;
  return {
    rule: 'sid-update-missing',
    period: due,
    lastPeriod: due + (count - 1) * interval,
    since,
    count,
    message:
      `${count === 1 ? 'A SID' : `${plural(count, 'SID')} in a row`} did not come: one is due every ${interval} periods, ` +
      `but the next frame came after ${periodsText(distance)}`,
    corrections: shouldHold(FrameKind.Sid, due, count, interval),
  };
}

function mistimedHit({ schedule: { interval } }: Walk, since: number, period: number): Omit<Hit, 'track'> {
  const isLate = period - since > interval;
  return {
    rule: 'sid-update-period',
    period,
    since,
    variant: isLate ? 'late' : 'early',
    distance: period - since,
    message: `A SID came ${periodsText(period - since)} after the last; one is due every ${interval}`,
    corrections: [
      ...(isLate ? [{ period: since + interval, kind: FrameKind.Sid }] : []),
      { period, kind: FrameKind.Idle },
    ],
  };
}
