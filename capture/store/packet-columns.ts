import type { PacketRecord } from '../containers/container';
import { Damage } from '../errors';

const SEGMENT_BITS = 14;
const SEGMENT_SIZE = 1 << SEGMENT_BITS;
const ROW_MASK = SEGMENT_SIZE - 1;
const REGION_SIZE = 2 ** 32;
const LARGEST_UINT16 = 0xffff;

/** What many packets share, so that each needs only a 32-bit offset and the index of its origin. */
interface Origin {
  readonly file: number;
  readonly linkType: number;
  readonly regionStart: number;
}

/** Columns grow by segments: doubling them would for a moment take three times their memory. */
class Segment {
  readonly times = new Float64Array(SEGMENT_SIZE);
  readonly offsets = new Uint32Array(SEGMENT_SIZE);
  readonly origins = new Uint16Array(SEGMENT_SIZE);
  lengths: Uint16Array | Uint32Array = new Uint16Array(SEGMENT_SIZE);
  originalLengths: Uint16Array | Uint32Array = new Uint16Array(SEGMENT_SIZE);

  widenLengths(): void {
    if (this.lengths instanceof Uint32Array) return;
    this.lengths = Uint32Array.from(this.lengths);
    this.originalLengths = Uint32Array.from(this.originalLengths);
  }
}

/** Where each packet is, in 18 bytes a packet. Rows are packet numbers. */
export class PacketColumns {
  count = 0;
  private readonly segments = [new Segment()];
  private readonly origins: Origin[] = [];
  private readonly originIds = new Map<number, number>();
  private latestOriginId = -1;
  private readonly comments = new Map<number, readonly string[]>();

  /** `offset` is that of the packet's first byte in its input's content. */
  add(record: PacketRecord, offset: number): void {
    const originId = this.originIdOf(record, offset);
    const row = ++this.count & ROW_MASK;
    if (row === 0) this.segments.push(new Segment());
    const segment = this.segmentOf(this.count);
    if (record.originalLength > LARGEST_UINT16) segment.widenLengths();
    segment.times[row] = record.time;
    segment.offsets[row] = offset - this.origins[originId].regionStart;
    segment.origins[row] = originId;
    segment.lengths[row] = record.end - record.start;
    segment.originalLengths[row] = record.originalLength;
    if (record.comments !== null) this.comments.set(this.count, record.comments);
  }

  timeOf(number: number): number {
    return this.segmentOf(number).times[number & ROW_MASK];
  }

  lengthOf(number: number): number {
    return this.segmentOf(number).lengths[number & ROW_MASK];
  }

  originalLengthOf(number: number): number {
    return this.segmentOf(number).originalLengths[number & ROW_MASK];
  }

  originOf(number: number): Origin {
    return this.origins[this.segmentOf(number).origins[number & ROW_MASK]];
  }

  offsetOf(number: number): number {
    return this.originOf(number).regionStart + this.segmentOf(number).offsets[number & ROW_MASK];
  }

  commentsOf(number: number): readonly string[] {
    return this.comments.get(number) ?? [];
  }

  private segmentOf(number: number): Segment {
    return this.segments[number >>> SEGMENT_BITS];
  }

  private originIdOf({ file, linkType }: PacketRecord, offset: number): number {
    const region = Math.floor(offset / REGION_SIZE);
    const regionStart = region * REGION_SIZE;
    if (this.latestOriginId >= 0) {
      const latest = this.origins[this.latestOriginId];
      const isSame = latest.file === file && latest.linkType === linkType && latest.regionStart === regionStart;
      if (isSame) return this.latestOriginId;
    }
    const key = region * REGION_SIZE + file * (LARGEST_UINT16 + 1) + linkType;
    let id = this.originIds.get(key);
    if (id === undefined) {
      if (this.origins.length > LARGEST_UINT16) throw new Damage(`has too many link types by offset ${offset}`);
      id = this.origins.push({ file, linkType, regionStart }) - 1;
      this.originIds.set(key, id);
    }
    return (this.latestOriginId = id);
  }
}
