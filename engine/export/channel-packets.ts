// Picks the packets that another analyzer needs to see one channel: its speech, and the signalling that explains it.
import type { Packet, Task } from '../../capture/types';
import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import type { Channel } from '../../correlator/model';
import { endpointText } from '../../correlator/phrases';
import { Dissector } from '../../dissectors/dissector';
import { BurstType, type EventSink, type Flow, type Lchan, type OnAir, type RslMessage } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { conversationKey } from '../../dissectors/network/flows';
import { Protocol } from '../../dissectors/protocol';
import { subchannelOf } from '../../dissectors/um/multiframe';
import { fragmentsOf, sinkOf } from '../packets/reread';
import { entriesWithin, type TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { GSMTAP_LOG_TYPE } from '../../capture/text-log/log-message';

/** Signalling goes on this long after the last frame, to take in a FACCH's evidence and the release. */
const SIGNALLING_TAIL_SECONDS = 1;
const FIRST_BATCHING_TRXD = 2;

/** Packets that are kept or left out together: one TCP connection, or one carrier's bursts in the channel's slots. */
interface Group {
  isWanted: boolean;
}

const ALWAYS: Group = { isWanted: true };

/** Ascending. Speech is kept within `span`; signalling from the start of the capture, so that TCP has no gap. */
export async function packetsOfChannel(
  open: OpenCapture,
  channel: Channel,
  span: TimeSpan,
  task?: Task,
): Promise<Uint32Array> {
  const { packets } = open;
  const picker = new Picker(open, channel, span);
  let last = picker.last;
  const endTime = packets.timeOf(last) + SIGNALLING_TAIL_SECONDS;
  while (last < packets.count && packets.timeOf(last + 1) <= endTime) last++;
  const numbers = new Uint32Array(last).map((_, index) => index + 1);
  await packets.scan(numbers, (packet) => picker.read(packet), task);

  const isKept = new Uint8Array(last + 1);
  for (const number of numbers) {
    if (!picker.groupOf[number]?.isWanted) continue;
    for (const each of [number, ...fragmentsOf(open, number)]) isKept[each] = 1;
  }
  return numbers.filter((number) => isKept[number]);
}

class Picker {
  /** By packet number. */
  readonly groupOf: (Group | undefined)[];
  /** The packets between which the channel's frames lie. */
  private first = Infinity;
  last = 1;
  private readonly framePackets = new Set<number>();
  private readonly streamKeys: Set<string>;
  private readonly endpoints: Set<string>;
  private readonly groups = new Map<unknown, Group>();
  private readonly flowKeys = new Map<Flow, string>();
  private readonly beacons = new Set<unknown>();
  private readonly dissector: Dissector;
  private holdsTraffic = false;
  private concernsChannel = false;

  constructor(
    open: OpenCapture,
    private readonly channel: Channel,
    span: TimeSpan,
  ) {
    const { streams } = channel;
    this.groupOf = new Array(open.packets.count + 1);
    this.streamKeys = new Set(streams.map(({ flow, ssrc }) => `${this.keyOf(flow)} ${ssrc}`));
    this.endpoints = new Set(streams.flatMap(({ flow }) => [flow.source, flow.destination].map(endpointText)));
    this.dissector = new Dissector(this.sink(), open.options.ports);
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

  read(packet: Packet): void {
    this.holdsTraffic = false;
    this.concernsChannel = false;
    this.dissector.dissect(packet);
    const { protocol, flow } = this.dissector.facts;
    const isLchan = this.channel.timeslot !== null;
    if (flow?.transport === Protocol.Tcp) {
      this.join(packet.number, this.keyOf(flow), this.concernsChannel || (isLchan && protocol === Protocol.Oml));
      return;
    }
    // Of a log only the channel's own DTX lines are kept: the others may hold keys and identities.
    if (protocol === Protocol.Gsmtap && this.dissector.facts.gsmtap.type === GSMTAP_LOG_TYPE) return;
    const isRadioSignalling = protocol === Protocol.Trxc || (protocol === Protocol.Gsmtap && !this.holdsTraffic);
    if (this.concernsChannel || (isLchan && isRadioSignalling)) this.groupOf[packet.number] = ALWAYS;
  }

  private sink(): EventSink {
    const media = (packet: number, flow: Flow, ssrc: number): void => {
      if (this.isInSpan(packet) && this.streamKeys.has(`${this.keyOf(flow)} ${ssrc}`)) this.groupOf[packet] = ALWAYS;
    };
    return sinkOf({
      rtp: ({ packet, flow, ssrc }) => media(packet, flow, ssrc),
      osmux: ({ packet, flow, circuit }) => media(packet, flow, circuit),
      voice: (frame) => this.onAir(frame, frame.subchannel),
      log: ({ packet, carrier, dialect, statement, ...lchan }) => {
        // A DSP model prints the whole message of a FACCH.
        if (dialect === 'dsp' && statement.type === 'frame' && statement.kind === FrameKind.Facch) return;
        const isOwn = carrier.trace !== undefined || this.isOwn(lchan);
        if (isOwn && this.isInSpan(packet)) this.join(packet, carrier, this.framePackets.has(packet));
      },
      control: (block) => this.onAir(block, block.subchannel),
      burst: (burst) => {
        this.onAir(burst, this.channel.rate === 'half' ? subchannelOf(burst.frameNumber) : 0);
        // One synchronisation burst shows that a carrier is the beacon, where dummy bursts are no fault.
        const isBeacon = burst.type === BurstType.Other && burst.timeslot === 0 && !burst.uplink;
        if (!isBeacon || !this.isInSpan(burst.packet) || this.beacons.has(burst.carrier)) return;
        this.beacons.add(burst.carrier);
        this.join(burst.packet, burst.carrier, false);
      },
      rsl: (message) => {
        this.concernsChannel ||= this.isOnOwnLink(message);
      },
      offer: ({ endpoint }) => {
        this.concernsChannel ||= this.endpoints.has(endpointText(endpoint));
      },
    });
  }

  private onAir({ packet, carrier, timeslot }: OnAir, subchannel: number): void {
    this.holdsTraffic = true;
    // A batch holds other calls too. To keep only some batches would leave gaps in those.
    const isBatched = carrier.source === 'trxd' && this.dissector.facts.trxd.version >= FIRST_BATCHING_TRXD;
    if (!this.isInSpan(packet) || !(isBatched || this.isOwn({ timeslot, subchannel }))) return;
    this.join(packet, carrier, this.framePackets.has(packet));
  }

  private join(packet: number, key: unknown, isWanted: boolean): void {
    const group = this.groups.get(key) ?? { isWanted };
    this.groups.set(key, group);
    group.isWanted ||= isWanted;
    if (!this.groupOf[packet]?.isWanted) this.groupOf[packet] = group;
  }

  /** Other BTSs have the same lchan, and keys of their own. A measurement tells which link is the channel's. */
  private isOnOwnLink({ packet, link, lchan }: RslMessage): boolean {
    const { measurements, trx } = this.channel;
    if (measurements.length > 0 && measurements[0].packet <= this.last) return packet === measurements[0].packet;
    return link.trx === trx && this.isOwn(lchan);
  }

  private isOwn({ timeslot, subchannel }: Omit<Lchan, 'rate'>): boolean {
    return timeslot === this.channel.timeslot && subchannel === (this.channel.subchannel ?? 0);
  }

  private isInSpan(packet: number): boolean {
    return packet >= this.first && packet <= this.last;
  }

  private keyOf(flow: Flow): string {
    const key = this.flowKeys.get(flow) ?? conversationKey(flow.source, flow.destination);
    this.flowKeys.set(flow, key);
    return key;
  }
}
