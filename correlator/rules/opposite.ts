import type { ChannelContext } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';

export function goSameWay(first: RtpTrack, second: RtpTrack): boolean {
  if (first.track.direction !== 'unknown') return first.track.direction === second.track.direction;
  const [one, other] = [first.recordings[0].flow, second.recordings[0].flow];
  const isSameEnd = (end: 'source' | 'destination'): boolean =>
    one[end].address === other[end].address && one[end].port === other[end].port;
  return isSameEnd('source') || isSameEnd('destination');
}

/** The channel's RTP tracks that go the other way. */
export function oppositesOf({ rtp }: ChannelContext, built: RtpTrack): RtpTrack[] {
  return [...rtp.values()].filter((other) => other.track.length > 0 && !goSameWay(built, other));
}
