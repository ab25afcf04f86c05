// `udp.stream` and `tcp.stream`, as Wireshark counts them. The analysis has no use for them, and so never pays for them.
import type { Packet } from '../capture/types';
import { i32 } from './bytes';
import { KNOWN_PROTOCOLS } from './known-protocols';
import { LIMITS } from './limits';
import { Cursor } from './network/cursor';
import { conversationKey, FlowTable, type TransportFlow } from './network/flows';
import { Fragments } from './network/fragments';
import { Protocol } from './protocol';
import { TcpAt, TcpFlag } from './protocols/tcp/protocol';
import { Reassemblies } from './reassemblies';
import { type LayerObserver, walkLayers } from './walk';
import { Warnings } from './warnings';

type Transport = TransportFlow['transport'];

interface Conversation {
  readonly number: number;
  readonly firstPacket: number;
  /** For each side of a TCP connection, the sequence number that its SYN has or would have had. */
  readonly starts: (number | undefined)[];
}

/** One direction between two ports. */
interface Way {
  readonly side: 0 | 1;
  /** Shared with the other direction, oldest first. */
  readonly conversations: Conversation[];
}

/** Numbers the conversations of each transport from 0, in the order in which they begin. A tunnel is one too. */
export class Conversations implements LayerObserver {
  private readonly flows = new FlowTable();
  /** By flow id. */
  private readonly ways: Way[] = [];
  private readonly byPorts = new Map<string, Conversation[]>();
  private readonly counts = { [Protocol.Udp]: 0, [Protocol.Tcp]: 0 };
  private readonly cursor = new Cursor(KNOWN_PROTOCOLS);
  private readonly now = { packet: 0, time: 0, file: 0 };
  /** The dissector reports the same limits. */
  private readonly unread = new Warnings();
  private readonly fragments = new Fragments(this.now, new Reassemblies(this.unread, false), this.unread);
  private innermost = 0;

  /**
   * Takes packets in their order, and gives the number of the innermost conversation. A whole datagram may be left out if
   * an earlier one had the same addresses and ports.
   */
  add(packet: Packet): number {
    this.now.packet = packet.number;
    this.now.time = packet.time;
    this.cursor.reset(packet);
    walkLayers(this.cursor, packet.linkType, this.fragments, this);
    return this.innermost;
  }

  /** For the header that the cursor has just read. Null past the limit on flows. */
  numberAt(cursor: Cursor, transport: Transport, packet: number): number | null {
    const flow = this.flows.find(cursor, transport);
    const conversations = flow ? this.ways[flow.id].conversations : [];
    return conversations.findLast(({ firstPacket }) => firstPacket <= packet)?.number ?? null;
  }

  layer(protocol: Protocol, start: number, cursor: Cursor): void {
    if ((protocol !== Protocol.Udp && protocol !== Protocol.Tcp) || cursor.fault !== null) return;
    const way = this.wayAt(cursor, protocol);
    if (way === null) return;
    if (way.conversations.length === 0) this.begin(way, protocol);
    if (protocol === Protocol.Tcp && !cursor.quoted) this.followSegment(way, cursor.bytes, start);
    this.innermost = way.conversations.at(-1)!.number;
  }

  private wayAt(cursor: Cursor, transport: Transport): Way | null {
    const known = this.flows.find(cursor, transport);
    if (known) return this.ways[known.id];
    if (this.ways.length >= LIMITS.speechFlows) return null;
    const { id, source, destination } = this.flows.add(cursor, transport);
    const key = `${transport} ${conversationKey(source, destination)}`;
    const ofOtherWay = this.byPorts.get(key);
    this.ways[id] = { side: ofOtherWay ? 1 : 0, conversations: ofOtherWay ?? [] };
    this.byPorts.set(key, this.ways[id].conversations);
    return this.ways[id];
  }

  private begin({ conversations }: Way, transport: Transport): Conversation {
    const conversation = { number: this.counts[transport]++, firstPacket: this.now.packet, starts: [] };
    conversations.push(conversation);
    return conversation;
  }

  /** A SYN with another sequence number than before uses the ports again. */
  private followSegment(way: Way, bytes: Uint8Array, start: number): void {
    const flags = bytes[start + TcpAt.Flags];
    const sequence = i32(bytes, start + TcpAt.Sequence);
    const [isSyn, isAck] = [(flags & TcpFlag.Syn) !== 0, (flags & TcpFlag.Ack) !== 0];
    let conversation = way.conversations.at(-1)!;
    const earlier = conversation.starts[way.side];
    const isAnother = earlier !== undefined && earlier !== sequence;
    if (isSyn && !isAck && isAnother) conversation = this.begin(way, Protocol.Tcp);

    conversation.starts[way.side] ??= isSyn ? sequence : (sequence - 1) | 0;
    if (isAck) conversation.starts[1 - way.side] ??= (i32(bytes, start + TcpAt.Acknowledgement) - 1) | 0;
  }
}
