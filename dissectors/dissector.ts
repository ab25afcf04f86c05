import type { Packet } from '../capture/types';
import type { EventSink, Observed, PortOverrides, RtpPacket } from './events';
import { KNOWN_PROTOCOLS } from './known-protocols';
import { LIMITS } from './limits';
import { Cursor } from './network/cursor';
import { FlowExpiry } from './network/flow-expiry';
import { type FlowTable, NO_FLOW, type TransportFlow } from './network/flows';
import { Fragments } from './network/fragments';
import { Protocol } from './protocol';
import type { GsmtapHeader } from './protocols/gsmtap/header';
import { GsmtapReader } from './protocols/gsmtap/reader';
import { OsmuxReader } from './protocols/osmux/protocol';
import { RtpReader } from './protocols/rtp/protocol';
import { TcpReader } from './protocols/tcp/reader';
import type { TrxdPdu } from './protocols/trx/pdu';
import { TrxReader } from './protocols/trx/reader';
import { DatagramClassifier } from './protocols/udp/datagrams';
import { CaptureState } from './reading/capture-state';
import { DatagramOutcome } from './reading/definition';
import { TOO_DEEP, walkLayers } from './walk';

/** What is known of the packet that was dissected last. The object and its members are reused. */
export interface PacketFacts {
  /** The highest protocol. `Rtp` means that it could be RTP; ICMP stays ICMP whatever it quotes. */
  protocol: Protocol;
  /** The innermost UDP or TCP flow; null for other packets, for quotes in ICMP, and past the limit on flows. */
  flow: TransportFlow | null;
  /** Equal for packets with the same headers in the same order, up to UDP or TCP. */
  stack: number;
  /** Equal for packets with the same outer addresses and ports; 0 where there is no IP in IP. */
  tunnel: number;
  /** The packet is a fragment, quotes another, is cut short or malformed, or was left for later ones to explain. */
  irregular: boolean;
  /** The innermost UDP or TCP payload, in the packet's bytes unless it is irregular. */
  payloadStart: number;
  payloadEnd: number;
  /** The header below is filled: false where `protocol` is another, or its header is cut short or malformed. */
  hasHeader: boolean;
  readonly rtp: Readonly<RtpPacket>;
  readonly gsmtap: Readonly<GsmtapHeader>;
  /** The datagram's last PDU; the version and frame number are those of all. */
  readonly trxd: Readonly<TrxdPdu>;
}

export interface ProtocolCount {
  readonly protocol: string;
  readonly packets: number;
}

export interface DissectorOptions {
  /** Whether packets will be described later. If not, reassembled bytes are not kept and silent flows are forgotten. */
  readonly keepPackets: boolean;
}

/** The streaming pass: decodes each packet in place and tells the sink what it holds. */
export class Dissector {
  readonly facts: PacketFacts;
  readonly state: CaptureState;
  private readonly now: Observed;
  private readonly cursor = new Cursor(KNOWN_PROTOCOLS);
  private readonly counts = new Float64Array(KNOWN_PROTOCOLS.size);
  private readonly flowTable: FlowTable;
  private readonly expiry: FlowExpiry | null;
  /** Datagrams that merely looked like RTP, in flows that are forgotten. */
  private forgottenStrays = 0;
  private readonly fragments: Fragments;
  private readonly datagrams: DatagramClassifier;
  private readonly rtp: RtpReader;
  private readonly tcp: TcpReader;

  constructor(
    private readonly sink: EventSink,
    ports: PortOverrides,
    { keepPackets }: DissectorOptions = { keepPackets: true },
  ) {
    const state = (this.state = new CaptureState(KNOWN_PROTOCOLS, sink, ports, keepPackets));
    this.now = state.now;
    this.flowTable = state.flows;
    this.expiry = keepPackets ? null : new FlowExpiry();
    this.fragments = new Fragments(state.now, state.reassemblies, state.warnings);
    this.datagrams = state.readerOf(DatagramClassifier);
    this.rtp = state.readerOf(RtpReader);
    this.tcp = state.readerOf(TcpReader);
    const layers = { stack: 0, tunnel: 0, irregular: false, payloadStart: 0, payloadEnd: 0 };
    const radio = { gsmtap: state.readerOf(GsmtapReader).header, trxd: state.readerOf(TrxReader).pdu };
    this.facts = { protocol: Protocol.None, flow: null, ...layers, hasHeader: false, rtp: this.rtp.header, ...radio };
  }

  /** The usual one, the user's, and those that signalling has announced. */
  get osmuxPorts(): ReadonlySet<number> {
    return this.state.readerOf(OsmuxReader).ports;
  }

  /** Whole sentences for the user. */
  get warnings(): string[] {
    return this.state.warnings.sentences();
  }

  /** Those that are not forgotten, by rising id. */
  get flows(): readonly TransportFlow[] {
    return this.flowTable.flows;
  }

  dissect(packet: Packet): void {
    const { cursor, facts, now } = this;
    now.time = packet.time;
    if (packet.time >= this.tcp.deadline) this.tcp.expire();
    now.packet = packet.number;
    now.file = packet.file;
    facts.flow = null;
    facts.hasHeader = false;

    cursor.reset(packet);
    let protocol = walkLayers(cursor, packet.linkType, this.fragments, null);
    const isSound = cursor.fault === null && !cursor.quoted;
    facts.irregular = !isSound || cursor.missing > 0 || cursor.isFragment || cursor.bytes !== packet.bytes;
    if (isSound && protocol === Protocol.Udp) protocol = this.readDatagram();
    else if (isSound && protocol === Protocol.Tcp) protocol = this.readSegment();
    else protocol = this.readOther(protocol, packet);

    // The capture reader warns of what the snap length cut.
    if (cursor.missing > 0 && isSound && packet.originalLength <= packet.end - packet.start)
      this.state.warnings.packetShortened();
    facts.protocol = protocol;
    facts.stack = cursor.stack;
    facts.tunnel = cursor.tunnel;
    facts.payloadStart = cursor.offset;
    facts.payloadEnd = cursor.end;
    this.counts[protocol]++;
  }

  /** Reports what was still held back. Call it before the sink draws its conclusions. */
  finish(): void {
    this.tcp.finish();
  }

  /** Packets by their highest protocol, most first. Stray datagrams that merely look like RTP count as UDP. */
  tally(): ProtocolCount[] {
    const counts = this.counts.slice();
    const strays = this.flows.reduce((sum, flow) => sum + straysIn(flow), this.forgottenStrays);
    counts[Protocol.Rtp] -= strays;
    counts[Protocol.Udp] += strays;
    return Array.from(counts, (packets, protocol) => ({ protocol: KNOWN_PROTOCOLS.labelOf(protocol), packets }))
      .filter(({ packets }) => packets > 0)
      .sort((a, b) => b.packets - a.packets);
  }

  private readDatagram(): Protocol {
    const { cursor, datagrams, facts } = this;
    const protocol = datagrams.classify(cursor);
    const flow =
      this.flowTable.find(cursor, Protocol.Udp) ??
      this.addFlow(Protocol.Udp, datagrams.mayCarrySpeech(protocol, cursor));
    if (flow === null) return Protocol.Udp;
    facts.flow = flow;
    if (protocol !== Protocol.Rtp) return this.readOtherDatagram(protocol, flow);
    facts.hasHeader = true;
    this.rtp.report(flow);
    return protocol;
  }

  private readOtherDatagram(protocol: Protocol, flow: TransportFlow): Protocol {
    const { facts } = this;
    const outcome = this.datagrams.readerOf(protocol).read?.(this.cursor, flow);
    facts.hasHeader = outcome === DatagramOutcome.HeaderFilled;
    facts.irregular ||= outcome === DatagramOutcome.Malformed || outcome === DatagramOutcome.Undecided;
    return outcome === DatagramOutcome.Refused || outcome === DatagramOutcome.Undecided ? Protocol.Udp : protocol;
  }

  private readSegment(): Protocol {
    const { cursor, tcp } = this;
    const flow =
      this.flowTable.find(cursor, Protocol.Tcp) ?? this.addFlow(Protocol.Tcp, tcp.recognise(cursor) !== null);
    this.facts.flow = flow;
    return flow ? tcp.read(cursor, flow) : Protocol.Tcp;
  }

  private readOther(protocol: Protocol, packet: Packet): Protocol {
    const { cursor } = this;
    if (cursor.fault === TOO_DEEP) this.state.warnings.limitReached('layers');
    if (cursor.quoted) return cursor.addressLength === 4 ? Protocol.Icmp : Protocol.Icmpv6;
    if (protocol === Protocol.None) this.state.warnings.unknownLinkType(packet.linkType);
    else if (!KNOWN_PROTOCOLS.isHeader(protocol)) this.readBarePayload(protocol, packet);
    return protocol;
  }

  /** In a file without IP, only the packet's length on the wire tells what is missing. */
  private readBarePayload(protocol: Protocol, packet: Packet): void {
    this.cursor.endAt(Math.max(packet.end, packet.start + packet.originalLength));
    const outcome = this.datagrams.readerOf(protocol).read?.(this.cursor, NO_FLOW);
    this.facts.hasHeader = outcome === DatagramOutcome.HeaderFilled;
  }

  private addFlow(transport: Protocol.Udp | Protocol.Tcp, isWanted: boolean): TransportFlow | null {
    if (this.expiry?.isDue(this.now.time)) this.flowTable.forgetSilent((flow) => this.release(flow));
    const limit = isWanted ? 'speechFlows' : 'flows';
    if (this.flows.length < LIMITS[limit]) return this.flowTable.add(this.cursor, transport);
    this.state.warnings.limitReached(limit);
    return null;
  }

  private release(flow: TransportFlow): boolean {
    if (!this.tcp.release(flow)) return false;
    this.forgottenStrays += straysIn(flow);
    return true;
  }
}

function straysIn(flow: TransportFlow): number {
  return flow.isRtp ? 0 : flow.rtpPackets;
}
