// The codec mode requests (CMR) of one direction, and what the other makes of them.
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { ChannelContext } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';
import type { Span } from '../signalling/stops';
import type { Track } from '../track';
import { durationText } from '../phrases';
import type { Hit } from '../catalog/hit';
import { oppositesOf } from './opposite';

/** A round trip to a far mobile, which then steps down one mode at a time. */
const FOLLOW_SECONDS = 1;
/** Half a second of speech, so that a satellite hop is within the margin too. */
const FEWEST_FRAMES = 25;

/** While one request stands. */
interface Request extends Span {
  readonly cmr: number;
}

export function checkRequests(context: ChannelContext, built: RtpTrack): Hit[] {
  const requests = validRequestsOf(context, built);
  const answering = requests.length === 0 ? [] : oppositesOf(context, built);
  return [
    ...reservedRequestsOf(built),
    ...answering
      .filter(({ track }) => track.codec === built.track.codec)
      .flatMap(({ track }) => checkFollowing(track, requests)),
  ];
}

function reservedRequestsOf({ track, requests }: RtpTrack): Hit[] {
  return requests
    .filter(({ cmr }) => cmr >= codecOf(track.codec).modeNames.length && cmr !== NO_MODE)
    .map(({ index, cmr }) => ({
      rule: 'rtp-payload-malformed',
      track,
      period: track.periods[index],
      severity: 'info',
      variant: 'reserved-request',
      message: `The CMR is ${cmr}, which is reserved; a speech mode or 15 is required`,
      heard: 'Nothing: a receiver ignores the request.',
    }));
}

/** A receiver ignores a request for a mode that the call does not have (RFC 4867 §4.3.1). */
function validRequestsOf({ channel, call }: ChannelContext, { track, requests, recordings }: RtpTrack): Request[] {
  const { modeNames } = codecOf(track.codec);
  const offered = recordings.flatMap(({ session, payloadType }) =>
    (session.offers.at(-1)?.formats ?? []).filter((format) => format.payloadType === payloadType),
  );
  return requests.flatMap(({ index, cmr }, position) => {
    if (cmr >= modeNames.length || offered.some(({ modeSet }) => modeSet?.includes(cmr) === false)) return [];
    const from = track.timeOf(index);
    const codecSet = call?.settingsAt(from).multiRate?.codecSet ?? (channel.codecSetInferred ? null : channel.codecSet);
    if (codecSet?.includes(cmr) === false) return [];
    return {
      cmr,
      from,
      to: position + 1 < requests.length ? track.timeOf(requests[position + 1].index) : track.endTime,
    };
  });
}

/** The times in which every request is for less than a mode, each with its highest request. */
function timesBelow(mode: number, requests: readonly Request[]): Request[] {
  const times: Request[] = [];
  for (const request of requests.filter(({ cmr }) => cmr < mode)) {
    const last = times.at(-1);
    if (last?.to !== request.from) times.push(request);
    else times[times.length - 1] = { from: last.from, to: request.to, cmr: Math.max(last.cmr, request.cmr) };
  }
  return times.filter(({ from, to }) => to - from > FOLLOW_SECONDS);
}

function checkFollowing(track: Track, requests: readonly Request[]): Hit[] {
  const { modeNames } = codecOf(track.codec);
  return modeNames.flatMap((name, mode) =>
    timesBelow(mode, requests).flatMap(({ from, to, cmr }): Hit[] => {
      const { count, first, last } = speechIn(track, mode, { from: from + FOLLOW_SECONDS, to });
      if (count < FEWEST_FRAMES) return [];
      const late = durationText(track.timeOf(last) - from);
      const message = `The receiver asks for mode ${modeNames[cmr]} at most, but the sender still uses ${name} after ${late}`;
      return [{ rule: 'cmr-ignored', track, period: track.periods[first], lastPeriod: track.periods[last], message }];
    }),
  );
}

function speechIn(track: Track, mode: number, { from, to }: Span): { count: number; first: number; last: number } {
  const found = { count: 0, first: -1, last: -1 };
  const end = track.indexFrom(track.clock.periodAt(to));
  const modes = track.modes.subarray(0, end);
  const start = track.indexFrom(track.clock.periodAt(from));
  for (let index = modes.indexOf(mode, start); index >= 0; index = modes.indexOf(mode, index + 1)) {
    if (track.kinds[index] !== FrameKind.Speech) continue;
    if (found.count++ === 0) found.first = index;
    found.last = index;
  }
  return found;
}
