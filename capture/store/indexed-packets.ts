import { PacketRecord } from '../containers/container';
import { CaptureError, checkpoint } from '../errors';
import { KIB, MIB } from '../limits';
import type { Packet, PacketStore, Task } from '../types';
import type { PacketColumns } from './packet-columns';
import { PageCache, type RandomAccess } from './page-cache';

const BATCH_BYTES = 8 * MIB;
/** Reading through a longer gap costs more than a read of its own. */
const LONGEST_GAP = 512 * KIB;

/** The part of one file that a batch of packets lies in. */
interface Span {
  readonly from: number;
  to: number;
  bytes: Uint8Array;
}

export class IndexedPackets implements PacketStore {
  /** As at its making: the columns of a live capture go on growing. */
  readonly count: number;
  private readonly cache: PageCache;

  constructor(
    private readonly columns: PacketColumns,
    private readonly files: readonly (RandomAccess & { readonly name: string })[],
  ) {
    this.count = columns.count;
    this.cache = new PageCache(files);
  }

  timeOf(number: number): number {
    return this.columns.timeOf(number);
  }

  originalLengthOf(number: number): number {
    return this.columns.originalLengthOf(number);
  }

  commentsOf(number: number): readonly string[] {
    return this.columns.commentsOf(number);
  }

  async read(number: number): Promise<Packet> {
    this.expectPacket(number);
    const { file } = this.columns.originOf(number);
    const length = this.columns.lengthOf(number);
    const bytes = await this.cache.read(file, this.columns.offsetOf(number), length);
    this.expectLength(file, bytes, length);
    return this.fill(new PacketRecord(), number, new Uint8Array(bytes), 0);
  }

  async scan(numbers: ArrayLike<number> | null, visit: (packet: Packet) => void, task?: Task): Promise<void> {
    const total = numbers?.length ?? this.count;
    const packet = new PacketRecord();
    for (let index = 0; index < total;) {
      const spans: Span[] = [];
      const batchEnd = this.planBatch(numbers, index, total, spans);
      await Promise.all(spans.map((span, file) => this.load(span, file)));
      for (; index < batchEnd; index++) {
        const number = numbers === null ? index + 1 : numbers[index];
        const span = spans[this.columns.originOf(number).file];
        visit(this.fill(packet, number, span.bytes, this.columns.offsetOf(number) - span.from));
      }
      await checkpoint(task, index / total);
    }
  }

  /** Fills in one span a file, for as many packets as are worth reading together. Returns the index after them. */
  private planBatch(numbers: ArrayLike<number> | null, first: number, total: number, spans: Span[]): number {
    let size = 0;
    let index = first;
    for (; index < total && size < BATCH_BYTES; index++) {
      const number = numbers === null ? index + 1 : numbers[index];
      this.expectPacket(number);
      const from = this.columns.offsetOf(number);
      const span = (spans[this.columns.originOf(number).file] ??= { from, to: from, bytes: new Uint8Array(0) });
      if (from < span.to || from - span.to > LONGEST_GAP) break;
      const to = from + this.columns.lengthOf(number);
      size += to - span.to;
      span.to = to;
    }
    return index;
  }

  private async load(span: Span, file: number): Promise<void> {
    const bytes = await this.files[file].read(span.from, span.to - span.from);
    this.expectLength(file, bytes, span.to - span.from);
    span.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  private fill(packet: PacketRecord, number: number, bytes: Uint8Array, start: number): Packet {
    const { file, linkType } = this.columns.originOf(number);
    packet.number = number;
    packet.time = this.columns.timeOf(number);
    packet.linkType = linkType;
    packet.bytes = bytes;
    packet.start = start;
    packet.end = start + this.columns.lengthOf(number);
    packet.originalLength = this.columns.originalLengthOf(number);
    packet.file = file;
    return packet;
  }

  private expectPacket(number: number): void {
    if (!(number >= 1 && number <= this.columns.count)) throw new CaptureError(`The capture has no packet ${number}.`);
  }

  private expectLength(file: number, bytes: Uint8Array, length: number): void {
    if (bytes.length < length) {
      throw new CaptureError(`${this.files[file].name} has changed since it was opened. Open it again.`);
    }
  }
}
