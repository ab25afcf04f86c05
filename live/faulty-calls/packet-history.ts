import { GIB, MIB } from '../../capture/limits';
import type { Packet } from '../../capture/types';
import { Spool } from '../spool';

/** Some 20 minutes of one transceiver's bursts, or of 100 calls on A-bis. */
export const HISTORY_LIMIT_BYTES = GIB;
/** The oldest packets go a file at a time. */
const FILES = 32;
/** Written and read at once. It holds the largest packet that a capture may have. */
const BLOCK_BYTES = 2 * MIB;

const enum RecordAt {
  Number = 0,
  Time = 8,
  Tag = 16,
  LinkType = 20,
  OriginalLength = 24,
  Length = 28,
  Data = 32,
}

interface Block {
  readonly file: Spool;
  readonly offset: number;
  readonly length: number;
  readonly lastNumber: number;
  readonly highestTime: number;
}

export interface TaggedPacket extends Packet {
  /** What the writer wants to know of it when it reads it again. */
  tag: number;
}

/** The latest packets, on disk. */
export class PacketHistory {
  /** The packets up to this one have had to go. */
  forgottenNumber = 0;
  private blocks: Block[] = [];
  private readonly files: Spool[] = [];
  private readonly pending = new Uint8Array(BLOCK_BYTES);
  private readonly view = new DataView(this.pending.buffer);
  private length = 0;
  private lastNumber = 0;
  private highestTime = -Infinity;

  constructor(private readonly limitBytes = HISTORY_LIMIT_BYTES) {}

  /** Throws `LiveError` if the disk is full. */
  add({ number, time, linkType, originalLength, bytes, start, end }: Packet, tag: number): void {
    if (this.length + RecordAt.Data + end - start > BLOCK_BYTES) this.writeBlock();
    const { view, pending, length: at } = this;
    view.setFloat64(at + RecordAt.Number, number);
    view.setFloat64(at + RecordAt.Time, time);
    view.setInt32(at + RecordAt.Tag, tag);
    view.setUint32(at + RecordAt.LinkType, linkType);
    view.setUint32(at + RecordAt.OriginalLength, originalLength);
    view.setUint32(at + RecordAt.Length, end - start);
    let position = at + RecordAt.Data;
    // `set` would need a view of each packet.
    for (let index = start; index < end; index++) pending[position++] = bytes[index];
    this.length = position;
    this.lastNumber = number;
    if (time > this.highestTime) this.highestTime = time;
  }

  /** In order, from the packet `number` or from `time`, whichever is earlier. The object is reused. */
  *since(number: number, time: number): Generator<TaggedPacket> {
    let hasStarted = false;
    for (const bytes of this.blocksSince(number, time)) {
      const view = new DataView(bytes.buffer);
      const packet = { number: 0, time: 0, tag: 0, linkType: 0, originalLength: 0, file: 0, bytes, start: 0, end: 0 };
      for (let at = 0; at < bytes.length; at = packet.end) {
        packet.number = view.getFloat64(at + RecordAt.Number);
        packet.time = view.getFloat64(at + RecordAt.Time);
        packet.tag = view.getInt32(at + RecordAt.Tag);
        packet.linkType = view.getUint32(at + RecordAt.LinkType);
        packet.originalLength = view.getUint32(at + RecordAt.OriginalLength);
        packet.start = at + RecordAt.Data;
        packet.end = packet.start + view.getUint32(at + RecordAt.Length);
        hasStarted ||= packet.number >= number || packet.time >= time;
        if (hasStarted) yield packet;
      }
    }
  }

  dispose(): void {
    for (const file of this.files.splice(0)) file.dispose();
    this.blocks = [];
  }

  private *blocksSince(number: number, time: number): Generator<Uint8Array> {
    const first = this.blocks.findIndex((block) => block.lastNumber >= number || block.highestTime >= time);
    for (const { file, offset, length } of first < 0 ? [] : this.blocks.slice(first)) yield file.read(offset, length);
    yield this.pending.subarray(0, this.length);
  }

  private writeBlock(): void {
    const { length, lastNumber, highestTime } = this;
    const file = this.fileWithRoom();
    const offset = file.size;
    file.append(this.pending.subarray(0, length));
    this.blocks.push({ file, offset, length, lastNumber, highestTime });
    this.length = 0;
    this.highestTime = -Infinity;
  }

  private fileWithRoom(): Spool {
    const { files } = this;
    const latest = files.at(-1);
    if (latest && latest.size + this.length <= latest.limitBytes) return latest;
    const fileBytes = Math.max(BLOCK_BYTES, this.limitBytes / FILES);
    if (files.length > 0 && (files.length + 1) * fileBytes > this.limitBytes) {
      const [oldest] = files.splice(0, 1);
      const count = this.blocks.findLastIndex(({ file }) => file === oldest) + 1;
      this.forgottenNumber = this.blocks.splice(0, count).at(-1)?.lastNumber ?? this.forgottenNumber;
      oldest.dispose();
    }
    files.push(new Spool(fileBytes));
    return files[files.length - 1];
  }
}
