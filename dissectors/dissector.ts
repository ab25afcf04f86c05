import type { Packet } from '../capture/types';
import { AbisReader } from './abis/reader';
import { Carriers, stamp } from './carriers';
import { DatagramClassifier } from './datagram';
import type { EventSink, Observed, PortOverrides, RtpPacket } from './events';
import type { GsmtapHeader } from './gsmtap/header';
import { GsmtapReader } from './gsmtap/reader';
import { LIMITS } from './limits';
import { Cursor } from './network/cursor';
import { FlowExpiry } from './network/flow-expiry';
import { FlowTable, NO_FLOW, type TransportFlow } from './network/flows';
import { Fragments } from './network/fragments';
import { TOO_DEEP, walkLayers } from './network/walk';
import { Protocol, PROTOCOL_LABELS } from './protocol';
import { Reassemblies } from './reassemblies';
import { RtpShortcut, SHORTCUT_STACK, ShortcutAt } from './rtp-shortcut';
import { SessionReader } from './sessions';
import { TcpReader } from './tcp/reader';
import type { TrxdPdu } from './trx/pdu';
import { TrxReader } from './trx/reader';
import { Warnings } from './warnings';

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
  /** The last of `trxdPdus` PDUs; the version and frame number are those of all. */
  readonly trxd: Readonly<TrxdPdu>;
  trxdPdus: number;
}

/** What the streaming pass has learned, which a packet's field tree needs. */
export interface Knowledge {
  readonly flows: FlowTable;
  readonly datagrams: DatagramClassifier;
  readonly gsmtap: GsmtapReader;
  readonly trx: TrxReader;
  readonly tcp: TcpReader;
  readonly reassemblies: Reassemblies;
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
  readonly knowledge: Knowledge;
  private readonly now: Observed = { packet: 0, time: 0, file: 0 };
  private readonly cursor = new Cursor();
  private readonly notes = new Warnings();
  private readonly counts = new Float64Array(PROTOCOL_LABELS.length);
  private readonly flowTable = new FlowTable();
  private readonly expiry: FlowExpiry | null;
  /** Datagrams that merely looked like RTP, in flows that are forgotten. */
  private forgottenStrays = 0;
  private readonly fragments: Fragments;
  private readonly datagrams: DatagramClassifier;
  private readonly gsmtap: GsmtapReader;
  private readonly trx: TrxReader;
  private readonly tcp: TcpReader;
  private readonly sessions: SessionReader;
  private readonly shortcut: RtpShortcut;

  constructor(
    private readonly sink: EventSink,
    ports: PortOverrides,
    { keepPackets }: DissectorOptions = { keepPackets: true },
  ) {
    const { now, notes: warnings } = this;
    const reassemblies = new Reassemblies(warnings, keepPackets);
    this.expiry = keepPackets ? null : new FlowExpiry();
    const carriers = new Carriers(warnings);
    const datagrams = (this.datagrams = new DatagramClassifier(ports));
    const { readSip, readMgcp } = (this.sessions = new SessionReader(sink, datagrams.osmuxPorts));
    const abis = new AbisReader({ sink, readMgcp, osmuxPorts: datagrams.osmuxPorts });
    const gsmtap = (this.gsmtap = new GsmtapReader(sink, now, carriers, reassemblies));
    const trx = (this.trx = new TrxReader(sink, carriers, ports.trxd));
    const tcp = (this.tcp = new TcpReader({ sink, abis, readSip, reassemblies, warnings }, now, ports.rsl));
    this.shortcut = new RtpShortcut(this.flowTable, datagrams.rtp);
    this.fragments = new Fragments(now, reassemblies, warnings);
    this.knowledge = { flows: this.flowTable, datagrams, gsmtap, trx, tcp, reassemblies };
    const layers = { stack: 0, tunnel: 0, irregular: false, payloadStart: 0, payloadEnd: 0 };
    const headers = { hasHeader: false, rtp: datagrams.rtp, gsmtap: gsmtap.header, trxd: trx.pdu, trxdPdus: 0 };
    this.facts = { protocol: Protocol.None, flow: null, ...layers, ...headers };
  }

  /** Whole sentences for the user. */
  get warnings(): string[] {
    return this.notes.sentences();
  }

  /** Those that are not forgotten, by rising id. */
  get flows(): readonly TransportFlow[] {
    return this.flowTable.flows;
  }

  dissect(packet: Packet): void {
    this.now.time = packet.time;
    if (packet.time >= this.tcp.deadline) this.tcp.expire();
    const flow = this.shortcut.read(packet);
    if (flow === null) return this.walk(packet);

    const { facts } = this;
    const { rtp } = this.datagrams;
    facts.protocol = Protocol.Rtp;
    facts.flow = rtp.flow = flow;
    facts.stack = SHORTCUT_STACK;
    facts.tunnel = 0;
    facts.irregular = false;
    facts.hasHeader = true;
    facts.payloadStart = packet.start + ShortcutAt.Rtp;
    facts.payloadEnd = packet.end;
    rtp.packet = packet.number;
    rtp.time = packet.time;
    rtp.file = packet.file;
    this.counts[Protocol.Rtp]++;
    this.sink.rtp(rtp);
  }

  private walk(packet: Packet): void {
    const { cursor, facts, now } = this;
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
      this.notes.packetShortened();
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
    return PROTOCOL_LABELS.map((protocol, index) => ({ protocol, packets: counts[index] }))
      .filter(({ packets }) => packets > 0)
      .sort((a, b) => b.packets - a.packets);
  }

  private readDatagram(): Protocol {
    const { cursor } = this;
    const protocol = this.datagrams.classify(cursor);
    const flow = this.flowTable.find(cursor, Protocol.Udp) ?? this.addFlow(Protocol.Udp, this.mayCarrySpeech(protocol));
    if (flow === null) return Protocol.Udp;
    this.facts.flow = flow;
    if (protocol !== Protocol.Rtp) return this.readOtherDatagram(protocol, flow);

    const { rtp } = this.datagrams;
    if (!flow.isRtp) {
      flow.isRtp = flow.rtpPackets++ > 0 && flow.lastSsrc === rtp.ssrc;
      flow.lastSsrc = rtp.ssrc;
    }
    const { now } = this;
    rtp.packet = now.packet;
    rtp.time = now.time;
    rtp.file = now.file;
    rtp.flow = flow;
    this.facts.hasHeader = true;
    this.sink.rtp(rtp);
    return protocol;
  }

  private readOtherDatagram(protocol: Protocol, flow: TransportFlow): Protocol {
    const { cursor, facts, now } = this;
    switch (protocol) {
      case Protocol.Trxd:
        if (!this.trx.readData(cursor, flow, now)) {
          facts.irregular ||= this.trx.mayBecomeData(flow);
          return Protocol.Udp;
        }
        facts.hasHeader = cursor.missing === 0;
        facts.trxdPdus = this.trx.pduCount;
        break;
      case Protocol.Gsmtap:
        facts.hasHeader = this.gsmtap.read(cursor, flow);
        facts.irregular ||= !facts.hasHeader;
        break;
      case Protocol.Osmux:
        stamp(this.datagrams.osmux, now);
        this.datagrams.osmux.report(cursor, flow, this.sink);
        break;
      case Protocol.Rtcp:
        this.sink.rtcp?.(flow);
        break;
      case Protocol.Trxc:
        if (cursor.missing === 0) this.trx.readControl(cursor, flow);
        break;
      case Protocol.Sip:
        if (cursor.missing === 0) this.sessions.readSip(cursor.bytes, cursor.offset, cursor.end, now);
        break;
      case Protocol.Mgcp:
        if (cursor.missing === 0) this.sessions.readMgcp(cursor.bytes.subarray(cursor.offset, cursor.end), flow, now);
        break;
    }
    return protocol;
  }

  private readSegment(): Protocol {
    const { cursor, tcp } = this;
    const flow =
      this.flowTable.find(cursor, Protocol.Tcp) ?? this.addFlow(Protocol.Tcp, tcp.recognise(cursor) !== Protocol.None);
    this.facts.flow = flow;
    return flow ? tcp.read(cursor, flow) : Protocol.Tcp;
  }

  private readOther(protocol: Protocol, packet: Packet): Protocol {
    const { cursor } = this;
    if (cursor.fault === TOO_DEEP) this.notes.limitReached('layers');
    if (cursor.quoted) return cursor.addressLength === 4 ? Protocol.Icmp : Protocol.Icmpv6;
    if (protocol === Protocol.None) this.notes.unknownLinkType(packet.linkType);
    if (protocol === Protocol.Gsmtap) {
      cursor.endAt(Math.max(packet.end, packet.start + packet.originalLength));
      this.facts.hasHeader = this.gsmtap.read(cursor, NO_FLOW);
    }
    return protocol;
  }

  private mayCarrySpeech(protocol: Protocol): boolean {
    if (protocol !== Protocol.Trxd) return protocol !== Protocol.Udp && protocol !== Protocol.Dns;
    return (
      this.trx.isTransceiverPort(this.cursor.sourcePort) || this.trx.isTransceiverPort(this.cursor.destinationPort)
    );
  }

  private addFlow(transport: Protocol.Udp | Protocol.Tcp, isWanted: boolean): TransportFlow | null {
    if (this.expiry?.isDue(this.now.time)) this.flowTable.forgetSilent((flow) => this.release(flow));
    const limit = isWanted ? 'speechFlows' : 'flows';
    if (this.flows.length < LIMITS[limit]) return this.flowTable.add(this.cursor, transport);
    this.notes.limitReached(limit);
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
