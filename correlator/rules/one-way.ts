// A direction that is missing while the other goes on.
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import type { ChannelContext } from '../channels/context';
import { carriesNoise, isSid } from '../kinds';
import type { RtpTrack } from '../rtp/rtp-track';
import { LONGEST_LEGAL_SECONDS, type Span, without } from '../signalling/stops';
import { type Direction, EntryFlag, type Track } from '../track';
import { durationText, endpointText } from '../phrases';
import type { Blame } from '../catalog/rules';
import type { Hit } from '../catalog/hit';
import { goSameWay, oppositesOf } from './opposite';

/** Twice the distance of two SID_UPDATEs. */
const SILENT_PAUSE_PERIODS = 16;
const ALL_TIME: Span = { from: -Infinity, to: Infinity };

/** By the direction that is missing. */
const SENDERS: Record<Direction, Blame> = { uplink: 'ms-radio-or-bts', downlink: 'mgw', unknown: 'sender' };
const OPPOSITES: Record<Direction, Direction> = { uplink: 'downlink', downlink: 'uplink', unknown: 'unknown' };

/** A time in which one direction flows and the other should but does not. */
interface Absence extends Span {
  readonly seconds: number;
  readonly isConnected: boolean;
}

export function checkOneWay(context: ChannelContext): Hit[] {
  const directions: RtpTrack[][] = [];
  for (const built of context.rtp.values()) {
    if (built.track.length === 0) continue;
    const sameDirection = directions.find(([first]) => goSameWay(first, built));
    if (sameDirection) sameDirection.push(built);
    else directions.push([built]);
  }
  return directions.flatMap((sent) => checkReturnOf(context, sent));
}

function checkReturnOf(context: ChannelContext, sent: readonly RtpTrack[]): Hit[] {
  const recordings = sent.flatMap((built) => built.recordings);
  const opposites = oppositesOf(context, sent[0]);
  if (opposites.some((returning) => sent.every((built) => flowsThroughout(returning, built)))) return [];
  const tracked = new Set(opposites.flatMap((built) => built.recordings));
  // In another codec, or from another port and so in another channel.
  const untracked = recordings.flatMap((recording) => recording.opposites).filter((other) => !tracked.has(other));
  const returning = [
    ...opposites.flatMap(({ flowing }) => flowing),
    ...untracked.map(({ firstTime, lastTime }) => ({ from: firstTime, to: lastTime })),
  ];
  const stops = [
    ...recordings.flatMap(({ session }) => session.returnStops),
    ...[...tracked].flatMap(({ session }) => session.stops),
  ];
  const due = without(
    sent.flatMap(({ flowing }) => flowing),
    stops,
  );
  const isConnected = recordings.some(({ session }) => session.isConnected);

  return without([ALL_TIME], returning).flatMap((gap) => {
    const alone = without(due, without([ALL_TIME], [gap]));
    const seconds = alone.reduce((sum, { from, to }) => sum + to - from, 0);
    if (seconds <= LONGEST_LEGAL_SECONDS) return [];
    const absence = { from: alone[0].from, to: alone[alone.length - 1].to, seconds, isConnected };
    return gap.from === -Infinity ? notStarted(context, sent[0], absence, gap) : stopped(opposites, absence, gap);
  });
}

/** As in nearly every call: too little of `other` flows before or after it to be a fault. */
function flowsThroughout({ flowing }: RtpTrack, other: RtpTrack): boolean {
  if (flowing.length !== 1) return false;
  const margin = LONGEST_LEGAL_SECONDS / 2;
  return other.flowing.every(({ from, to }) => from > flowing[0].from - margin && to < flowing[0].to + margin);
}

/** Drawn on the direction that is there, as the other has no track yet. */
function notStarted(context: ChannelContext, built: RtpTrack, absence: Absence, gap: Span): Hit[] {
  const { track, recordings, isOsmux } = built;
  const missing = OPPOSITES[track.direction];
  const isProven = absence.isConnected && !(missing === 'downlink' && isOnAir(context, absence));
  // A late start may be ringing. Where nothing shows that a call was set up, the channel has a remark instead.
  if (!isProven && (gap.to < Infinity || !recordings.some(({ session }) => session.isSignalled))) return [];
  // The two directions of an Osmux call may have different circuit ids.
  if (isOsmux && missing === 'unknown') return [];

  const packets = missing === 'unknown' ? `RTP from ${endpointText(recordings[0].flow.destination)}` : `${missing} RTP`;
  const other = missing === 'unknown' ? 'the other direction' : `the ${track.direction}`;
  const hit = {
    rule: 'one-way-audio',
    track,
    // One period, so that it is not taken for the cause of what else this direction shows.
    period: track.periods[Math.min(track.length - 1, track.indexFrom(track.clock.periodAt(absence.from)))],
    variant: 'never',
    absence: { direction: missing, seconds: absence.seconds },
  } as const;
  const length = durationText(absence.seconds);
  if (isProven) {
    const message = `The call is connected, but no ${packets} comes for ${length} while ${other} flows`;
    return [{ ...hit, blame: SENDERS[missing], message }];
  }
  const message = `The capture has no ${packets} during ${length} of ${other}. It may have been taken where only one direction passes`;
  return [{ ...hit, severity: 'info', blame: 'capture', message, heard: 'If it was not, one party hears nothing.' }];
}

/** The BTS transmits speech, so it gets RTP that the capture lacks. */
function isOnAir({ radio }: ChannelContext, { from, to }: Span): boolean {
  return [...radio.keys()].some((track) => {
    const [first, end] = [from, to].map((time) => track.indexFrom(track.clock.periodAt(time)));
    return track.direction === 'downlink' && track.kinds.subarray(first, end).includes(FrameKind.Speech);
  });
}

function stopped(opposites: readonly RtpTrack[], { seconds, isConnected, to }: Absence, gap: Span): Hit[] {
  const built = opposites.find(({ flowing }) => flowing.some((span) => span.to === gap.from));
  const lastIndex = built?.flowing.find((span) => span.to === gap.from)?.lastIndex;
  if (built === undefined || lastIndex === undefined) return [];
  const { track } = built;
  if (isSid(track.kinds[lastIndex]) && sendsNoUpdates(track)) return [];

  const goesOn = lastIndex + 1 < track.length;
  const isLost = goesOn && track.has(lastIndex + 1, EntryFlag.AfterLoss);
  const period = track.periods[lastIndex] + 1;
  const lastPeriod = goesOn ? track.periods[lastIndex + 1] - 1 : period + Math.round((to - gap.from) / PERIOD_SECONDS);
  const stream = track.direction === 'unknown' ? 'The stream' : `The ${track.direction} RTP`;
  const caveat = isConnected ? '' : '. No RSL or SIP tells whether the call was on hold';
  return [
    {
      rule: 'one-way-audio',
      track,
      period,
      lastPeriod: Math.max(period, lastPeriod),
      variant: 'stops',
      severity: isConnected ? 'error' : 'warning',
      blame: isLost ? 'transport' : SENDERS[track.direction],
      message: `${stream} ${isLost ? 'is lost' : 'stops'} for ${durationText(seconds)} while the other direction goes on${caveat}`,
    },
  ];
}

/** Such a sender's long pause looks like a stop. It never sends two updates in a row, and comes back after silence. */
export function sendsNoUpdates({ kinds, periods, flags, length }: Track): boolean {
  let hasSilentPause = false;
  for (let index = 1; index < length; index++) {
    if (!isSid(kinds[index - 1])) continue;
    if (carriesNoise(kinds[index - 1]) && carriesNoise(kinds[index])) return false;
    const isSilent = periods[index] - periods[index - 1] > SILENT_PAUSE_PERIODS;
    hasSilentPause ||= isSilent && !(flags[index] & EntryFlag.AfterUnknown);
  }
  return hasSilentPause;
}
