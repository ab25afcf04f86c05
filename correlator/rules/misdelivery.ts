// Speech that signalling calls for, and that does not reach the place that it names.
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { ChannelContext } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';
import { without, LONGEST_LEGAL_SECONDS } from '../signalling/stops';
import { durationText, endpointText } from '../phrases';
import type { Hit } from '../catalog/hit';
import { sendsNoUpdates } from './one-way';

/** A few packets may go astray while a port changes. */
const LONGEST_STRAY_SECONDS = 1;

export function checkDestination({ call }: ChannelContext, { track, parts }: RtpTrack): Hit[] {
  return parts.flatMap(({ recording, first, end }): Hit[] => {
    const { flow, session, opposites, firstTime, lastTime, payloadType, transport } = recording;
    if (first >= end) return [];
    const place = { track, period: track.periods[first], lastPeriod: track.periods[end - 1] };
    // A sender may answer to the port that the packets come from (RFC 4961).
    const isAnswer = opposites.some(({ sourceKey }) => sourceKey === recording.destinationKey);
    if (session.missedEndpoint && !isAnswer && lastTime - firstTime > LONGEST_STRAY_SECONDS) {
      const ports = `${endpointText(flow.destination)}, but signalling names ${endpointText(session.missedEndpoint)}`;
      const message = `For ${durationText(lastTime - firstTime)} the packets go to ${ports}`;
      return [{ ...place, rule: 'one-way-audio', variant: 'wrong-port', message }];
    }
    if (transport !== 'rtp' || !call?.payloadTypes.size || call.payloadTypes.has(payloadType)) return [];
    return [
      {
        ...place,
        rule: 'sdp-mismatch',
        variant: 'rsl-payload-type',
        severity: 'info',
        message: `The stream has payload type ${payloadType}, but RSL agrees on ${[...call.payloadTypes].at(-1)}`,
        heard: 'Nothing with a receiver that takes any payload type. A strict one drops the packets.',
      },
    ];
  });
}

/** All RTP of a call ends long before the call does. If it came back, the hole would be a finding of its own. */
export function checkEarlyEnd({ rtp }: ChannelContext): Hit[] {
  const tracks = [...rtp.values()].filter(({ track }) => track.length > 0);
  const recordings = tracks.flatMap((built) => built.recordings);
  if (!recordings.some(({ session }) => session.isConnected)) return [];
  const related = recordings.flatMap((recording) => [
    recording,
    ...recording.opposites,
    recording.successor ?? recording,
  ]);
  const from = Math.max(...related.map(({ lastTime }) => lastTime));
  const to = Math.max(...recordings.map(({ session }) => session.upUntil));
  if (to - from <= LONGEST_LEGAL_SECONDS || tracks.every(({ track }) => sendsNoUpdates(track))) return [];
  const stops = recordings.flatMap(({ session }) => session.stops);
  const seconds = without([{ from, to }], stops).reduce((sum, span) => sum + span.to - span.from, 0);
  if (seconds <= LONGEST_LEGAL_SECONDS) return [];

  const { track } = tracks.reduce((latest, built) => (built.track.endTime > latest.track.endTime ? built : latest));
  const period = track.periods[track.length - 1] + 1;
  return [
    {
      rule: 'one-way-audio',
      track,
      period,
      lastPeriod: period + Math.round(seconds / PERIOD_SECONDS),
      variant: 'both-stop',
      absence: { direction: 'unknown', seconds },
      severity: 'warning',
      blame: 'sender-or-transport',
      message: `All RTP of the call stops, though signalling keeps the call up for ${durationText(seconds)} more`,
      heard: 'Neither party hears anything.',
    },
  ];
}
