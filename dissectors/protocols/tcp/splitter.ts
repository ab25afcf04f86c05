import { copyOf } from '../../bytes';
import type { Observed } from '../../events';
import { type Framing, INCOMPLETE, type MessageHandler, NO_MESSAGE } from '../../reading/framing';
import type { Reassembled, Reassemblies } from '../../reassemblies';

/** A TCP payload at `bytes[start..end)`. */
export interface Segment extends Observed {
  sequence: number;
  bytes: Uint8Array;
  start: number;
  end: number;
  /** Bytes that the snap length cut off. */
  missing: number;
}

/** What all streams share. */
export interface StreamContext {
  readonly reassemblies: Reassemblies;
  /** Bytes that may still be held back. */
  room: number;
}

const NOTHING: Uint8Array = new Uint8Array(0);
/** More pieces than any sender cuts a message into. */
const MAX_PIECES = 512;

/** Cuts bytes that come in order into messages. */
export class MessageSplitter {
  /** Whether it is known where the next message starts. */
  private isInStep = false;
  private partial = NOTHING;
  private partialPackets: number[] = [];

  constructor(
    private readonly framing: Framing,
    private readonly handle: MessageHandler,
    private readonly context: StreamContext,
  ) {}

  /** What follows is not the continuation of what came before. */
  restart(isInStep: boolean): void {
    this.isInStep = isInStep;
    this.hold(NOTHING);
    this.partialPackets = [];
  }

  /** Reads a segment from `from` on. */
  push(segment: Segment, from: number): void {
    const { bytes, end } = segment;
    let at = from;
    let completed: Reassembled | null = null;
    if (this.partial.length > 0) {
      const held = this.partial.length;
      completed = this.extendPartial(segment, from);
      if (completed) at += completed.bytes.length - held;
      else if (this.isInStep) at = end;
    }
    if (!this.isInStep) {
      const first = this.framing.firstMessageIn(bytes, at, end);
      this.isInStep = first >= 0;
      at = this.isInStep ? first : end;
    }

    const wholeStart = at - segment.start;
    const wholeEnd = this.readWholeMessages(segment, at) - segment.start;
    if (wholeStart > 0 || wholeEnd < end - segment.start) {
      this.context.reassemblies.keepSegment(segment.packet, { isRepeat: false, completed, wholeStart, wholeEnd });
    }
    if (segment.missing > 0) this.restart(false);
  }

  /** Returns where they end, and holds the rest. */
  private readWholeMessages(segment: Segment, start: number): number {
    const { bytes, end } = segment;
    let at = start;
    while (at < end) {
      const length = this.framing.lengthAt(bytes, at, end);
      if (length === NO_MESSAGE) {
        this.restart(false);
        break;
      }
      if (length === INCOMPLETE || at + length > end) {
        if (this.context.room < end - at) this.restart(false);
        else this.hold(copyOf(bytes, at, end));
        this.partialPackets = [segment.packet];
        break;
      }
      this.handle(bytes, at, at + length, segment);
      at += length;
    }
    return at;
  }

  private extendPartial(segment: Segment, from: number): Reassembled | null {
    const joined = new Uint8Array(this.partial.length + segment.end - from);
    joined.set(this.partial);
    joined.set(segment.bytes.subarray(from, segment.end), this.partial.length);
    const packets = this.partialPackets;
    packets.push(segment.packet);
    const length = this.framing.lengthAt(joined, 0, joined.length);
    if (length === NO_MESSAGE || packets.length > MAX_PIECES || this.context.room < segment.end - from) {
      this.restart(false);
      return null;
    }
    if (length === INCOMPLETE || length > joined.length) {
      this.hold(joined);
      return null;
    }
    this.restart(true);
    this.handle(joined, 0, length, segment);
    return { bytes: joined.slice(0, length), packets };
  }

  private hold(bytes: Uint8Array): void {
    this.context.room += this.partial.length - bytes.length;
    this.partial = bytes;
  }
}
