// What of a capture may belong to one channel of an export.
import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import { addTo } from '../../correlator/grouping';
import type { Channel } from '../../correlator/model';
import type { Lchan, RslMessage } from '../../dissectors/events';
import { entriesWithin, type TimeSpan } from '../time-span';

/** Packets that are kept or left out together, such as those of one TCP connection. */
export class PacketGroups {
  private readonly packets = new Map<unknown, number[]>();
  private readonly wantedKeys = new Set<unknown>();

  join(packet: number, key: unknown, isWanted: boolean): void {
    if (this.packets.get(key)?.at(-1) !== packet) addTo(this.packets, key, packet);
    if (isWanted) this.wantedKeys.add(key);
  }

  *wanted(): Generator<number> {
    for (const key of this.wantedKeys) yield* this.packets.get(key) ?? [];
  }
}

export class ChannelPart {
  /** Those of its frames on the air and in a log. */
  readonly framePackets = new Set<number>();
  /** The packets in its slots, by carrier. A carrier is wanted if it has one of its frames. */
  readonly carriers = new PacketGroups();
  /** The packets between which its frames lie. */
  private first = Infinity;
  last = 1;
  private readonly beacons = new Set<unknown>();

  constructor(
    readonly channel: Channel,
    span: TimeSpan,
  ) {
    for (const track of channel.tracks) {
      const { first, end } = entriesWithin(track, span);
      const bursts = track.detail?.burstPackets.subarray(first * BURSTS_PER_ENTRY, end * BURSTS_PER_ENTRY) ?? [];
      for (const packet of [track.packets.subarray(first, end), bursts].flatMap((list) => [...list])) {
        if (packet === 0) continue;
        this.first = Math.min(this.first, packet);
        this.last = Math.max(this.last, packet);
        if (track.tap !== 'rtp') this.framePackets.add(packet);
      }
    }
  }

  spans(packet: number): boolean {
    return packet >= this.first && packet <= this.last;
  }

  isOn({ timeslot, subchannel }: Omit<Lchan, 'rate'>): boolean {
    return timeslot === this.channel.timeslot && subchannel === (this.channel.subchannel ?? 0);
  }

  /** Other BTSs have the same lchan, and keys of their own. A measurement tells which link is the channel's. */
  isOnLinkOf({ packet, link, lchan }: RslMessage): boolean {
    const { measurements, trx } = this.channel;
    if (measurements.length > 0 && measurements[0].packet <= this.last) return packet === measurements[0].packet;
    return link.trx === trx && this.isOn(lchan);
  }

  take(packet: number, carrier: unknown): void {
    if (this.spans(packet)) this.carriers.join(packet, carrier, this.framePackets.has(packet));
  }

  /** One synchronisation burst shows that a carrier is the beacon, where dummy bursts are no fault. */
  takeBeacon(packet: number, carrier: unknown): void {
    if (!this.spans(packet) || this.beacons.has(carrier)) return;
    this.beacons.add(carrier);
    this.carriers.join(packet, carrier, false);
  }
}
