import { i32 } from '../../bytes';
import { stamp } from '../../carriers';
import type { Flow, Observed } from '../../events';
import { LIMITS } from '../../limits';
import type { Cursor } from '../../network/cursor';
import { conversationKey } from '../../network/flows';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { StreamReader } from '../../reading/definition';
import { TcpAt, TcpFlag } from './protocol';
import type { Segment, StreamContext } from './splitter';
import { type Hole, REORDER_WAIT_SECONDS, TcpStream } from './stream';
import { isSameEndpoint, RecentSegments } from './translations';

/** Silent lasting connections are remembered up to this many streams, which is the links of a thousand TRXs. */
const MOST_LASTING_STREAMS = 4096;

/** A protocol in TCP. */
interface Carried {
  readonly id: Protocol;
  readonly reader: StreamReader;
}

interface Direction {
  readonly carried: Carried;
  readonly stream: TcpStream;
  readonly reverse: TcpStream;
  readonly key: string;
}

interface Connection {
  readonly carried: Carried;
  /** The flow that was seen first, its stream, and that of the other direction. */
  readonly flow: Flow;
  readonly streams: readonly [TcpStream, TcpStream];
  /** Flows that have a `Direction` for it. */
  readonly members: Set<Flow>;
  /** A FIN or a reset has been seen. */
  hasEnded: boolean;
}

/** Follows the TCP connections that carry a known protocol. */
export class TcpReader {
  /** The time at which `expire` is due. */
  deadline = Infinity;
  private readonly protocols: readonly Carried[];
  private readonly now: Observed;
  private readonly connections = new Map<string, Connection>();
  private readonly directions = new Map<Flow, Direction>();
  private readonly waiting = new Set<TcpStream>();
  private readonly recent = new RecentSegments();
  /** Translated connections of which one direction has been seen. */
  private readonly translations = new Map<string, Direction>();
  private readonly context: StreamContext;
  private readonly segment: Segment;

  constructor(private readonly state: CaptureState) {
    this.now = state.now;
    this.protocols = state.protocols.all.flatMap(({ id, tcp }) => (tcp ? { id, reader: tcp.open(state) } : []));
    this.context = { reassemblies: state.reassemblies, room: LIMITS.tcpHeldBytes };
    this.segment = { ...state.now, sequence: 0, bytes: new Uint8Array(0), start: 0, end: 0, missing: 0 };
  }

  /** Undefined for a flow that has not been followed. */
  carriedBy(flow: Flow): Carried | undefined {
    return this.directions.get(flow)?.carried;
  }

  recognise(cursor: Cursor): Carried | null {
    for (const carried of this.protocols) if (carried.reader.recognise(cursor)) return carried;
    return null;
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
    const { stream, reverse, carried } = direction;
    if (opens) stream.open(sequence, now.time);
    if (flags & TcpFlag.Ack) reverse.acknowledge(i32(bytes, transportAt + TcpAt.Acknowledgement), now.time);
    stamp(segment, now);
    segment.sequence = sequence;
    segment.bytes = bytes;
    segment.start = cursor.offset;
    segment.end = cursor.end;
    segment.missing = cursor.missing;
    stream.push(segment);
    this.waitFor(stream);
    this.waitFor(reverse);
    if (cursor.offset === cursor.end) return Protocol.Tcp;
    return carried.reader.protocolIn?.(now.packet) ?? carried.id;
  }

  expire(): void {
    for (const stream of this.waiting) {
      stream.giveUpBefore(this.now.time - REORDER_WAIT_SECONDS);
      stream.reportHolesBefore(this.now.time - 2 * REORDER_WAIT_SECONDS);
      if (!stream.isWaiting && !stream.hasUnreportedHoles) this.waiting.delete(stream);
    }
    this.deadline = this.waiting.size > 0 ? this.now.time + REORDER_WAIT_SECONDS / 4 : Infinity;
  }

  finish(): void {
    for (const { streams } of this.connections.values()) for (const stream of streams) stream.finish();
  }

  /** Lets go of a silent flow. False for one of a lasting connection that is still open. */
  release(flow: Flow): boolean {
    const key = this.directions.get(flow)?.key;
    const connection = key === undefined ? undefined : this.connections.get(key);
    const isOpenLink = connection?.carried.reader.hasLastingConnections && !connection.hasEnded;
    if (isOpenLink && this.directions.size <= MOST_LASTING_STREAMS) return false;
    if (key === undefined) return true;
    this.directions.delete(flow);
    this.translations.delete(conversationKey(flow.source, flow.destination));
    connection?.members.delete(flow);
    if (connection?.members.size === 0) this.close(key);
    return true;
  }

  private waitFor(stream: TcpStream): void {
    if (!stream.isWaiting && !stream.hasUnreportedHoles) return;
    this.waiting.add(stream);
    this.deadline = Math.min(this.deadline, this.now.time + REORDER_WAIT_SECONDS);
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
    const carried = this.recognise(cursor);
    if (carried === null) return null;
    if (this.directions.size >= LIMITS.tcpStreams) {
      this.state.warnings.limitReached('tcpStreams');
      return null;
    }
    const key = conversationKey(flow.source, flow.destination);
    const translated = this.translatedDirection(cursor, flow, key);
    if (translated) {
      this.connections.get(translated.key)?.members.add(flow);
      this.directions.set(flow, translated);
      return translated;
    }
    const connection = this.connections.get(key) ?? this.connect(carried, flow);
    this.connections.set(key, connection);
    connection.members.add(flow);
    const isForward = isSameEndpoint(connection.flow.source, flow.source);
    const [stream, reverse] = isForward ? connection.streams : connection.streams.toReversed();
    const direction = { carried: connection.carried, stream, reverse, key };
    this.directions.set(flow, direction);
    return direction;
  }

  /** A copy from the other side of a NAT joins its original's streams, where it passes for a retransmission. */
  private translatedDirection(cursor: Cursor, flow: Flow, key: string): Direction | undefined {
    const opposite = this.translations.get(key);
    this.translations.delete(key);
    if (opposite) return reversed(opposite);
    const [original, opener] = [this.recent.originalOf(cursor, flow), this.recent.openerAnsweredBy(cursor, flow)];
    const opening = opener && this.directions.get(opener);
    const direction = original ? this.directions.get(original) : opening && reversed(opening);
    if (direction) this.translations.set(key, direction);
    return direction;
  }

  private connect(carried: Carried, flow: Flow): Connection {
    const handlers = carried.reader.connect(flow.source.address, flow.destination.address);
    const [forward, backward] = [flow.source, flow.destination].map((sender, side) => {
      const reportHole = (hole: Hole): void => {
        const evidence = `${(hole.end - hole.start) | 0} TCP bytes from ${sender.address} port ${sender.port} are not in the capture`;
        this.state.sink.captureGap(hole.fromTime, hole.toTime, evidence);
      };
      return new TcpStream(carried.reader.framing, handlers[side], this.context, reportHole);
    });
    return { carried, flow, streams: [forward, backward], members: new Set(), hasEnded: false };
  }
}

function reversed(direction: Direction): Direction {
  return { ...direction, stream: direction.reverse, reverse: direction.stream };
}
