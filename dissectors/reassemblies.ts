import { LIMITS } from './limits';
import type { Warnings } from './warnings';

/** Bytes that were put together from several packets. */
export interface Reassembled {
  readonly bytes: Uint8Array;
  readonly packets: readonly number[];
}

/** How a TCP segment was read, where that was not simply as whole messages in order. */
interface SegmentReading {
  /** Every byte had been seen before. */
  readonly isRepeat: boolean;
  /** The message begun in earlier segments that this one completes. */
  readonly completed: Reassembled | null;
  /** The whole messages inside the segment, as offsets into its payload. */
  readonly wholeStart: number;
  readonly wholeEnd: number;
}

/** What a record costs beside its bytes. */
const RECORD_BYTES = 200;

/** What a field tree cannot tell from one packet alone, kept from the streaming pass. */
export class Reassemblies {
  private readonly datagrams = new Map<number, Reassembled[]>();
  private readonly segments = new Map<number, SegmentReading>();
  private readonly messages = new Map<number, Reassembled>();
  private size = 0;

  constructor(
    private readonly warnings: Warnings,
    private readonly isWanted: boolean,
  ) {}

  /** The IP datagrams that a packet completes, outermost first. */
  datagramsOf(packet: number): readonly Reassembled[] {
    return this.datagrams.get(packet) ?? [];
  }

  segmentOf(packet: number): SegmentReading | undefined {
    return this.segments.get(packet);
  }

  /** The segmented LAPDm message that a packet completes. */
  messageOf(packet: number): Reassembled | undefined {
    return this.messages.get(packet);
  }

  keepMessage(packet: number, message: Reassembled): void {
    if (this.reserve(message)) this.messages.set(packet, message);
  }

  keepDatagram(packet: number, datagram: Reassembled): void {
    if (this.reserve(datagram)) this.datagrams.set(packet, [...this.datagramsOf(packet), datagram]);
  }

  keepSegment(packet: number, reading: SegmentReading): void {
    if (this.reserve(reading.completed)) this.segments.set(packet, reading);
  }

  private reserve(data: Reassembled | null): boolean {
    if (!this.isWanted) return false;
    this.size += RECORD_BYTES + (data ? data.bytes.length + data.packets.length * 8 : 0);
    if (this.size > LIMITS.keptBytes) this.warnings.limitReached('keptBytes');
    return this.size <= LIMITS.keptBytes;
  }
}
