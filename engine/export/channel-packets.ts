// Picks the packets that another analyzer needs to see some channels: their speech, and the signalling that explains it.
import type { Packet, Task } from '../../capture/types';
import { addTo } from '../../correlator/grouping';
import type { Channel } from '../../correlator/model';
import { endpointText } from '../../correlator/phrases';
import { Dissector } from '../../dissectors/dissector';
import { BurstType, type EventSink, type Flow, type OnAir } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { conversationKey } from '../../dissectors/network/flows';
import { Protocol } from '../../dissectors/protocol';
import { subchannelOf } from '../../dissectors/um/multiframe';
import { fragmentsOf, sinkOf } from '../packets/reread';
import type { TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { ChannelPart, PacketGroups } from './channel-part';
import { GSMTAP_LOG_TYPE } from '../../capture/text-log/log-message';

/** Signalling goes on this long after the last frame, to take in a FACCH's evidence and the release. */
const SIGNALLING_TAIL_SECONDS = 1;
const FIRST_BATCHING_TRXD = 2;

/** Ascending. Speech is kept within `span`; signalling from the start of the capture, so that TCP has no gap. */
export async function packetsOfChannels(
  open: OpenCapture,
  channels: readonly Channel[],
  span: TimeSpan,
  task?: Task,
): Promise<Uint32Array> {
  const { packets } = open;
  const parts = channels.map((channel) => new ChannelPart(channel, span));
  const picker = new Picker(open, parts);
  let last = parts.reduce((latest, part) => Math.max(latest, part.last), 1);
  const endTime = packets.timeOf(last) + SIGNALLING_TAIL_SECONDS;
  while (last < packets.count && packets.timeOf(last + 1) <= endTime) last++;
  const numbers = new Uint32Array(last).map((_, index) => index + 1);
  await packets.scan(numbers, (packet) => picker.read(packet), task);

  const isKept = new Uint8Array(last + 1);
  for (const number of picker.picked()) {
    for (const each of [number, ...fragmentsOf(open, number)]) isKept[each] = 1;
  }
  return numbers.filter((number) => isKept[number]);
}

/** Serves all channels in one reading, as a cause may have hundreds. */
class Picker {
  /** Packets that are wanted whatever comes later. */
  private readonly singles: number[] = [];
  private readonly connections = new PacketGroups();
  private readonly partsByStream = new Map<string, ChannelPart[]>();
  /** Those that were seen on the air or in a log. */
  private readonly radioParts: readonly ChannelPart[];
  private readonly hasLchan: boolean;
  private readonly endpoints = new Set<string>();
  private readonly flowKeys = new Map<Flow, string>();
  private readonly dissector: Dissector;
  private holdsTraffic = false;
  private concernsChannel = false;

  constructor(
    open: OpenCapture,
    private readonly parts: readonly ChannelPart[],
  ) {
    this.radioParts = parts.filter(({ framePackets }) => framePackets.size > 0);
    this.hasLchan = parts.some(({ channel }) => channel.timeslot !== null);
    this.dissector = new Dissector(this.sink(), open.options.ports);
    for (const part of parts) {
      for (const { flow, ssrc } of part.channel.streams) {
        addTo(this.partsByStream, `${this.keyOf(flow)} ${ssrc}`, part);
        this.endpoints.add(endpointText(flow.source)).add(endpointText(flow.destination));
      }
    }
  }

  read(packet: Packet): void {
    this.holdsTraffic = false;
    this.concernsChannel = false;
    this.dissector.dissect(packet);
    const { protocol, flow } = this.dissector.facts;
    if (flow?.transport === Protocol.Tcp) {
      const isWanted = this.concernsChannel || (this.hasLchan && protocol === Protocol.Oml);
      return this.connections.join(packet.number, this.keyOf(flow), isWanted);
    }
    // Of a log only the channel's own DTX lines are kept: the others may hold keys and identities.
    if (protocol === Protocol.Gsmtap && this.dissector.facts.gsmtap.type === GSMTAP_LOG_TYPE) return;
    const isRadioSignalling = protocol === Protocol.Trxc || (protocol === Protocol.Gsmtap && !this.holdsTraffic);
    if (this.concernsChannel || (this.hasLchan && isRadioSignalling)) this.singles.push(packet.number);
  }

  /** In no order, and some more than once. */
  *picked(): Generator<number> {
    yield* this.singles;
    yield* this.connections.wanted();
    for (const part of this.radioParts) yield* part.carriers.wanted();
  }

  private sink(): EventSink {
    const media = (packet: number, flow: Flow, ssrc: number): void => {
      const parts = this.partsByStream.get(`${this.keyOf(flow)} ${ssrc}`);
      if (parts?.some((part) => part.spans(packet))) this.singles.push(packet);
    };
    return sinkOf({
      rtp: ({ packet, flow, ssrc }) => media(packet, flow, ssrc),
      osmux: ({ packet, flow, circuit }) => media(packet, flow, circuit),
      voice: (frame) => this.onAir(frame, () => frame.subchannel),
      log: ({ packet, carrier, dialect, statement, timeslot, subchannel }) => {
        // A DSP model prints the whole message of a FACCH.
        if (dialect === 'dsp' && statement.type === 'frame' && statement.kind === FrameKind.Facch) return;
        for (const part of this.radioParts) {
          if (carrier.trace !== undefined || part.isOn({ timeslot, subchannel })) part.take(packet, carrier);
        }
      },
      control: (block) => this.onAir(block, () => block.subchannel),
      burst: (burst) => {
        this.onAir(burst, ({ rate }) => (rate === 'half' ? subchannelOf(burst.frameNumber) : 0));
        if (burst.type !== BurstType.Other || burst.timeslot !== 0 || burst.uplink) return;
        for (const part of this.radioParts) part.takeBeacon(burst.packet, burst.carrier);
      },
      rsl: (message) => {
        this.concernsChannel ||= this.parts.some((part) => part.isOnLinkOf(message));
      },
      offer: ({ endpoint }) => {
        this.concernsChannel ||= this.endpoints.has(endpointText(endpoint));
      },
    });
  }

  private onAir({ packet, carrier, timeslot }: OnAir, subchannelOn: (channel: Channel) => number): void {
    this.holdsTraffic = true;
    // A batch holds other calls too. To keep only some batches would leave gaps in those.
    const isBatched = carrier.source === 'trxd' && this.dissector.facts.trxd.version >= FIRST_BATCHING_TRXD;
    for (const part of this.radioParts) {
      if (isBatched || part.isOn({ timeslot, subchannel: subchannelOn(part.channel) })) part.take(packet, carrier);
    }
  }

  private keyOf(flow: Flow): string {
    const key = this.flowKeys.get(flow) ?? conversationKey(flow.source, flow.destination);
    this.flowKeys.set(flow, key);
    return key;
  }
}
