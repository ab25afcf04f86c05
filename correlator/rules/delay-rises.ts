// Who made a stream's delay rise: its sender, by a wrong timestamp, or the transport.
import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingInto } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';
import { durationText, plural } from '../phrases';
import type { DelayRise } from '../rtp/timing/delay-course';
import type { Hit } from '../catalog/hit';
import { timestampHit } from '../rtp/timing/timestamp-check';

/** Another stream shares a rise if it shows this much of it. It is steady below a quarter of that. */
const SHARED_PART = 0.5;

export function checkDelayRises(context: ChannelContext, built: RtpTrack): Hit[] {
  return built.delayRises.map((rise) => judgeRise(context, built, rise));
}

/** Whether the air has the frames on both sides of some periods at the distance that their timestamps give. */
export function keepsStepWithAir({ runs, upstream, downstream }: Pairing, from: number, to: number): boolean {
  const { periods } = downstream;
  return upstream.tap === 'air' && runs.some(({ first, last }) => periods[first] <= from && periods[last] >= to);
}

function judgeRise(context: ChannelContext, built: RtpTrack, rise: DelayRise): Hit {
  const { track, streams, delayProfile } = built;
  const [since, period] = [track.periods[rise.before], track.periods[rise.index]];
  const size = durationText(rise.seconds);
  const lastPeriod = track.periods[rise.returns ?? rise.peak];
  const change = { rule: 'rtp-delay-change', track, since, period, lastPeriod } as const;
  const byTransport = (evidence: string): Hit => ({
    ...change,
    blame: 'transport',
    variant: 'transport',
    message: `The delay of the packets rises by ${size}. The transport did this: ${evidence}`,
  });

  const pairing = pairingInto(context, track);
  if (pairing && keepsStepWithAir(pairing, since, period)) {
    return byTransport('the timestamps stay in step with the frame numbers on the air');
  }
  if (rise.returns !== null) {
    const lasted = durationText(built.captureTimeOf(rise.returns) - built.captureTimeOf(rise.index));
    return byTransport(`${lasted} later it falls again, as a queue does`);
  }
  const [from, to] = [built.captureTimeOf(rise.before), built.captureTimeOf(rise.index)];
  const changes = context.linkDelays.changesBeside(streams[0].flow, delayProfile, from, to);
  const sharing = changes.filter((seconds) => seconds > rise.seconds * SHARED_PART).length;
  if (sharing > 0 && sharing * 2 >= changes.length) {
    return byTransport(`it rises at the same time for ${plural(sharing, 'other stream')} between the same two hosts`);
  }

  // A gateway also passes on the delay of a link that is not in the capture. A BTS has no such link.
  const isLinkSteady = changes.length > 0 && changes.every((seconds) => seconds < (rise.seconds * SHARED_PART) / 4);
  const slipsAgainstRadio = pairing?.runs.some(({ first }) => first > rise.before && first <= rise.index);
  if (track.direction === 'uplink' && rise.isSudden && (isLinkSteady || slipsAgainstRadio)) {
    const witness = slipsAgainstRadio ? 'the frame numbers do not' : 'the other calls on the link do not';
    return timestampHit(track, rise.index, 'frozen', `The timestamp falls ${size} behind elapsed time; ${witness}`);
  }
  return {
    ...change,
    blame: 'sender-or-transport',
    variant: 'undecided',
    message:
      `The packets come ${size} later than their timestamps say, and stay late. Nothing in the capture shows ` +
      'whether the timestamp fell behind or the route became slower. Capture at the sender to find out',
  };
}
