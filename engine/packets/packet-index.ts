import type { Packet } from '../../capture/types';
import { Conversations } from '../../dissectors/conversations';
import type { PacketFacts } from '../../dissectors/dissector';
import type { TransportFlow } from '../../dissectors/network/flows';
import { Protocol } from '../../dissectors/protocol';
import { type HeaderWords, packHeader } from './packed-headers';

/**
 * What a run of packets has in common: the headers up to the transport, the addresses and ports, and the constant
 * part of an RTP, GSMTAP or TRXD header. Dissecting the first of them therefore answers for all.
 */
export interface Shape {
  readonly id: number;
  readonly firstPacket: number;
  readonly flow: TransportFlow | null;
  readonly protocol: Protocol;
  readonly stack: number;
  readonly tunnel: number;
  readonly variant: number;
  readonly ssrc: number;
  /** The one before it in the same flow. */
  readonly previous: Shape | null;
}

/** The id for packets that only a dissection can speak for: fragments, cut or malformed packets, ICMP and the like. */
export const NO_SHAPE = 0;

/** 160 KiB a segment: little for a small capture, and few segments for a large one. */
const SEGMENT_BITS = 14;
const SEGMENT_SIZE = 1 << SEGMENT_BITS;
const ROW_MASK = SEGMENT_SIZE - 1;
/** An id has 16 bits. */
const MAX_SHAPES = 0xffff;
/** Every packet searches its flow's shapes, and stray datagrams would each add one. */
const MAX_SHAPES_PER_FLOW = 64;

/** The columns grow by segments, so that nothing is ever copied. */
class Segment {
  readonly shapes = new Uint16Array(SEGMENT_SIZE);
  readonly clocks = new Int32Array(SEGMENT_SIZE);
  readonly details = new Int32Array(SEGMENT_SIZE);
}

/** What filters and the packet list need most, in 10 bytes a packet. Rows are packet numbers. */
export class PacketIndex {
  /** By id, less one. */
  readonly shapes: Shape[] = [];
  readonly conversations = new Conversations();
  private readonly segments = [new Segment()];
  /** By flow id, plus one for GSMTAP without IP. */
  private readonly latestShapes: (Shape | null)[] = [];
  private readonly words: HeaderWords = { variant: 0, ssrc: 0, clock: 0, detail: 0 };

  /** Call it for every packet in turn, once that has been dissected. */
  add(packet: Packet, facts: PacketFacts): void {
    const row = packet.number & ROW_MASK;
    if (row === 0) this.segments.push(new Segment());
    const isRegular = !facts.irregular && (facts.flow !== null || facts.hasHeader);
    if (!isRegular || !packHeader(packet.bytes, facts, this.words)) return void this.conversations.add(packet);
    const isSegment = facts.flow?.transport === Protocol.Tcp;
    // A connection on ports that were used before has shapes of its own.
    if (isSegment) this.words.variant = this.conversations.add(packet);
    const knownShapes = this.shapes.length;
    const shape = this.shapeIdFor(packet.number, facts);
    if (!isSegment && (shape === NO_SHAPE || shape > knownShapes)) this.conversations.add(packet);
    const segment = this.segments[packet.number >>> SEGMENT_BITS];
    segment.shapes[row] = shape;
    segment.clocks[row] = this.words.clock;
    segment.details[row] = this.words.detail;
  }

  shapeIdOf(packet: number): number {
    return this.segments[packet >>> SEGMENT_BITS].shapes[packet & ROW_MASK];
  }

  shapeOf(packet: number): Shape | null {
    const id = this.shapeIdOf(packet);
    return id === NO_SHAPE ? null : this.shapes[id - 1];
  }

  /** The RTP timestamp or the TDMA frame number. */
  clockOf(packet: number): number {
    return this.segments[packet >>> SEGMENT_BITS].clocks[packet & ROW_MASK];
  }

  /** The rest of what varies in the header; see packed-headers.ts. */
  detailOf(packet: number): number {
    return this.segments[packet >>> SEGMENT_BITS].details[packet & ROW_MASK];
  }

  private shapeIdFor(packet: number, facts: PacketFacts): number {
    const { flow, protocol, stack, tunnel } = facts;
    const { variant, ssrc } = this.words;
    const slot = flow === null ? 0 : flow.id + 1;
    while (this.latestShapes.length <= slot) this.latestShapes.push(null);

    let count = 0;
    for (let shape = this.latestShapes[slot]; shape !== null; shape = shape.previous, count++) {
      const isSameHeader = shape.variant === variant && shape.ssrc === ssrc && shape.protocol === protocol;
      if (isSameHeader && shape.stack === stack && shape.tunnel === tunnel) return shape.id;
    }
    if (count === MAX_SHAPES_PER_FLOW || this.shapes.length === MAX_SHAPES) return NO_SHAPE;
    const id = this.shapes.length + 1;
    const previous = this.latestShapes[slot];
    const shape = { id, firstPacket: packet, flow, protocol, stack, tunnel, variant, ssrc, previous };
    this.shapes.push(shape);
    this.latestShapes[slot] = shape;
    return id;
  }
}
