import type { Channel, Stream } from '../model';
import { unitOf } from '../signalling/link-learner';
import type { Direction } from '../track';
import type { ChannelDraft } from './draft';

/** The boxes at the two ends of a channel: by RSL, or else by its bursts and by RTP whose direction is known. */
export function endsOf(
  { call, radio }: ChannelDraft,
  streams: readonly Stream[],
): Pick<Channel, 'bts' | 'unit' | 'gateway'> {
  const flowOf = (direction: Direction): Stream['flow'] | undefined =>
    streams.find(({ track }) => track?.direction === direction)?.flow;
  const [uplink, downlink] = [flowOf('uplink'), flowOf('downlink')];
  const transceiver = radio.map(({ recording }) => recording.place.carrier).find(({ source }) => source === 'trxd');
  return {
    bts: call?.link?.btsAddress ?? (uplink?.source ?? downlink?.destination)?.address ?? transceiver?.host ?? null,
    unit: call?.link ? unitOf(call.link) : null,
    gateway: (call?.gateway ?? uplink?.destination ?? downlink?.source)?.address ?? null,
  };
}
