import type { AbisReader } from '../abis/reader';
import { IPA_FRAMING, IPA_PORTS, isWholeIpa } from '../abis/ipa';
import { i32 } from '../bytes';
import { stamp } from '../carriers';
import type { EventSink, Flow, Observed } from '../events';
import { LIMITS } from '../limits';
import type { Cursor } from '../network/cursor';
import { conversationKey } from '../network/flows';
import { TcpAt, TcpFlag } from '../network/transport';
import { Protocol } from '../protocol';
import type { Reassemblies } from '../reassemblies';
import { isSip, SIP_FRAMING, SIP_PORT } from '../sdp';
import type { Warnings } from '../warnings';
import type { MessageHandler, Segment, StreamContext } from './splitter';
import { type Hole, PATIENCE_SECONDS, TcpStream } from './stream';
import { isSameEndpoint, RecentSegments } from './translations';

/** Silent IPA connections are remembered up to this many streams, which is the links of a thousand TRXs. */
const MOST_LASTING_STREAMS = 4096;

interface Direction {
  readonly protocol: Protocol.Ipa | Protocol.Sip;
  readonly stream: TcpStream;
  readonly reverse: TcpStream;
  readonly key: string;
}

interface Connection {
  readonly protocol: Protocol.Ipa | Protocol.Sip;
  /** The flow that was seen first, its stream, and that of the other direction. */
  readonly flow: Flow;
  readonly streams: readonly [TcpStream, TcpStream];
  /** Flows that have a `Direction` for it. */
  readonly members: Set<Flow>;
  /** A FIN or a reset has been seen. */
  hasEnded: boolean;
}

interface TcpOutputs {
  readonly sink: EventSink;
  readonly abis: AbisReader;
  readonly readSip: MessageHandler;
  readonly reassemblies: Reassemblies;
  readonly warnings: Warnings;
}

/** Follows the TCP connections that carry IPA or SIP. */
export class TcpReader {
  /** The time at which `expire` is due. */
  deadline = Infinity;
  private readonly ipaPorts: ReadonlySet<number>;
  private readonly connections = new Map<string, Connection>();
  private readonly directions = new Map<Flow, Direction>();
  private readonly waiting = new Set<TcpStream>();
  private readonly recent = new RecentSegments();
  /** Translated connections of which one direction has been seen. */
  private readonly translations = new Map<string, Direction>();
  private readonly context: StreamContext;
  private readonly segment: Segment;

  constructor(
    private readonly outputs: TcpOutputs,
    private readonly now: Observed,
    rslPorts: readonly number[],
  ) {
    this.ipaPorts = new Set([...IPA_PORTS, ...rslPorts]);
    this.context = { reassemblies: outputs.reassemblies, room: LIMITS.tcpHeldBytes };
    this.segment = { ...now, sequence: 0, bytes: new Uint8Array(0), start: 0, end: 0, missing: 0 };
  }

  /** IPA or SIP for a flow that has been followed, else none. */
  protocolOf(flow: Flow): Protocol {
    return this.directions.get(flow)?.protocol ?? Protocol.None;
  }

  recognise(cursor: Cursor): Protocol.Ipa | Protocol.Sip | Protocol.None {
    const { bytes, offset, end } = cursor;
    if (cursor.usesAnyPort(this.ipaPorts) || isWholeIpa(bytes, offset, end)) return Protocol.Ipa;
    return cursor.usesPort(SIP_PORT) || isSip(bytes, offset, end) ? Protocol.Sip : Protocol.None;
  }

  /** Returns the highest protocol in the segment. */
  read(cursor: Cursor, flow: Flow): Protocol {
    const { bytes, transportAt } = cursor;
    const { segment, now } = this;
    const flags = bytes[transportAt + TcpAt.Flags];
    const opens = (flags & TcpFlag.Syn) !== 0;
    const sequence = (i32(bytes, transportAt + TcpAt.Sequence) + (opens ? 1 : 0)) | 0;
    let direction = this.directions.get(flow) ?? this.follow(cursor, flow);
    if (opens && direction?.stream.isOpenedAnewBy(sequence)) {
      this.close(direction.key);
      direction = this.follow(cursor, flow);
    }
    if (direction && flags & (TcpFlag.Fin | TcpFlag.Reset)) this.noteEnd(direction.key);
    if (!direction || flags & TcpFlag.Reset) return Protocol.Tcp;

    this.recent.add(cursor, flow);
    const { stream, reverse, protocol } = direction;
    if (opens) stream.open(sequence, now.time);
    if (flags & TcpFlag.Ack) reverse.acknowledge(i32(bytes, transportAt + TcpAt.Acknowledgement), now.time);
    stamp(segment, now);
    segment.sequence = sequence;
    segment.bytes = bytes;
    segment.start = cursor.offset;
    segment.end = cursor.end;
    segment.missing = cursor.missing;
    stream.push(segment);
    if (stream.isWaiting) {
      this.waiting.add(stream);
      this.deadline = Math.min(this.deadline, now.time + PATIENCE_SECONDS);
    }
    if (cursor.offset === cursor.end) return Protocol.Tcp;
    return protocol === Protocol.Ipa ? this.outputs.abis.protocolIn(now.packet) : protocol;
  }

  expire(): void {
    for (const stream of this.waiting) {
      stream.giveUpBefore(this.now.time - PATIENCE_SECONDS);
      if (!stream.isWaiting) this.waiting.delete(stream);
    }
    this.deadline = this.waiting.size > 0 ? this.now.time + PATIENCE_SECONDS / 4 : Infinity;
  }

  finish(): void {
    for (const { streams } of this.connections.values()) for (const stream of streams) stream.finish();
  }

  /** Lets go of a silent flow. False for an open A-bis link: only its handshake tells which BTS and TRX it serves. */
  release(flow: Flow): boolean {
    const key = this.directions.get(flow)?.key;
    const connection = key === undefined ? undefined : this.connections.get(key);
    const isOpenLink = connection?.protocol === Protocol.Ipa && !connection.hasEnded;
    if (isOpenLink && this.directions.size <= MOST_LASTING_STREAMS) return false;
    if (key === undefined) return true;
    this.directions.delete(flow);
    this.translations.delete(conversationKey(flow.source, flow.destination));
    connection?.members.delete(flow);
    if (connection?.members.size === 0) this.close(key);
    return true;
  }

  private noteEnd(key: string): void {
    const connection = this.connections.get(key);
    if (connection) connection.hasEnded = true;
  }

  private close(key: string): void {
    const connection = this.connections.get(key);
    for (const stream of connection?.streams ?? []) stream.finish();
    for (const flow of connection?.members ?? []) this.directions.delete(flow);
    this.connections.delete(key);
  }

  private follow(cursor: Cursor, flow: Flow): Direction | null {
    const protocol = this.recognise(cursor);
    if (protocol === Protocol.None) return null;
    if (this.directions.size >= LIMITS.tcpStreams) {
      this.outputs.warnings.limitReached('tcpStreams');
      return null;
    }
    const key = conversationKey(flow.source, flow.destination);
    const translated = this.translatedDirection(cursor, flow, key);
    if (translated) {
      this.connections.get(translated.key)?.members.add(flow);
      this.directions.set(flow, translated);
      return translated;
    }
    const connection = this.connections.get(key) ?? this.connect(protocol, flow);
    this.connections.set(key, connection);
    connection.members.add(flow);
    const isForward = isSameEndpoint(connection.flow.source, flow.source);
    const [stream, reverse] = isForward ? connection.streams : connection.streams.toReversed();
    const direction = { protocol: connection.protocol, stream, reverse, key };
    this.directions.set(flow, direction);
    return direction;
  }

  /** A copy from the other side of a NAT joins its original's streams, where it passes for a retransmission. */
  private translatedDirection(cursor: Cursor, flow: Flow, key: string): Direction | undefined {
    const opposite = this.translations.get(key);
    this.translations.delete(key);
    if (opposite) return { ...opposite, stream: opposite.reverse, reverse: opposite.stream };
    const original = this.recent.originalOf(cursor, flow);
    const direction = original && this.directions.get(original);
    if (direction) this.translations.set(key, direction);
    return direction;
  }

  private connect(protocol: Protocol.Ipa | Protocol.Sip, flow: Flow): Connection {
    const { sink, abis, readSip } = this.outputs;
    const isIpa = protocol === Protocol.Ipa;
    const handlers = isIpa ? abis.connect(flow.source.address, flow.destination.address) : [readSip, readSip];
    const [forward, backward] = [flow.source, flow.destination].map((sender, side) => {
      const reportHole = (hole: Hole): void => {
        const evidence = `${(hole.end - hole.start) | 0} TCP bytes from ${sender.address} port ${sender.port} are not in the capture`;
        sink.captureGap(hole.fromTime, hole.toTime, evidence);
      };
      return new TcpStream(isIpa ? IPA_FRAMING : SIP_FRAMING, handlers[side], this.context, reportHole);
    });
    return { protocol, flow, streams: [forward, backward], members: new Set(), hasEnded: false };
  }
}
