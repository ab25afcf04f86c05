import { Damage } from '../errors';
import { formatBytes, LIMITS } from '../limits';
import { NANOSECONDS_PER_SECOND, type Timestamp } from '../timestamp';
import { Container } from './container';
import {
  Block,
  BLOCK_TRAILER_SIZE,
  BlockType,
  BYTE_ORDER_MAGIC,
  InterfaceBlock,
  MAJOR_VERSION,
  OptionCode,
  PacketBlock,
  padded,
  SectionBlock,
  SimplePacketBlock,
  StatisticsBlock,
  TWO_TO_THE_32,
} from './pcapng-format';
import { OptionCursor } from './pcapng-options';

const DEFAULT_UNITS_PER_SECOND = 1e6;
const RESOLUTION_IS_BINARY = 0x80;
const OBSOLETE_DROPS_UNKNOWN = 0xffff;

interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
  unitsPerSecond: number;
  offsetSeconds: number;
  /** Statistics count from the start of the capture, and include what packet blocks have reported. */
  dropsReported: number;
  /** The start of the time that the next statistics block covers. */
  uncountedSince: Timestamp | null;
}

export function isPcapng(head: DataView): boolean {
  return head.getUint32(0) === BlockType.Section;
}

function unitsPerSecond(resolution: number | null): number {
  if (resolution === null) return DEFAULT_UNITS_PER_SECOND;
  return resolution & RESOLUTION_IS_BINARY ? 2 ** (resolution & ~RESOLUTION_IS_BINARY) : 10 ** resolution;
}

export class PcapngContainer extends Container {
  readonly format = 'pcapng';
  private littleEndian = true;
  private interfaces: Interface[] = [];
  private readonly options = new OptionCursor(this.window);
  private commentCount = 0;

  next(): boolean {
    const { window } = this;
    for (;;) {
      if (window.available < Block.SmallestSize) return this.need(Block.SmallestSize);
      const type = this.word(0);
      if (type === BlockType.Section) this.readByteOrder();
      const length = this.word(Block.Length);
      if (length < Block.SmallestSize || length % 4 !== 0 || length > LIMITS.blockBytes) throw this.badLength(length);
      if (window.available < length) return this.need(length);
      if (this.word(length - BLOCK_TRAILER_SIZE) !== length) throw this.corrupt("a block's two lengths differ");

      const isPacket = this.readBlock(type, length - BLOCK_TRAILER_SIZE);
      window.position += length;
      if (isPacket) return true;
    }
  }

  /** `end` is where the block's content ends. True for a packet. */
  private readBlock(type: number, end: number): boolean {
    switch (type) {
      case BlockType.EnhancedPacket:
      case BlockType.ObsoletePacket:
        this.readPacket(end, type === BlockType.ObsoletePacket);
        return true;
      case BlockType.SimplePacket:
        this.readSimplePacket(end);
        return true;
      case BlockType.Section:
        this.readSection(end);
        return false;
      case BlockType.Interface:
        this.readInterface(end);
        return false;
      case BlockType.Statistics:
        this.readStatistics(end);
        return false;
      default:
        return false;
    }
  }

  private readByteOrder(): void {
    if (this.word(SectionBlock.ByteOrder) !== BYTE_ORDER_MAGIC) this.littleEndian = !this.littleEndian;
    if (this.word(SectionBlock.ByteOrder) !== BYTE_ORDER_MAGIC) throw this.corrupt('a section has no byte-order mark');
  }

  private readSection(end: number): void {
    this.expectRoom(SectionBlock.Options, end);
    const version = this.halfWord(SectionBlock.MajorVersion);
    if (version !== MAJOR_VERSION) {
      throw new Damage(`has a section of the unknown pcapng version ${version} at offset ${this.window.offset}`);
    }
    this.interfaces = [];
  }

  private readInterface(end: number): void {
    this.expectRoom(InterfaceBlock.Options, end);
    if (this.interfaces.length === LIMITS.interfaces) {
      throw this.corrupt(`a section has more than ${LIMITS.interfaces} interfaces`);
    }
    const added: Interface = {
      linkType: this.halfWord(InterfaceBlock.LinkType),
      snapLength: this.word(InterfaceBlock.SnapLength),
      unitsPerSecond: DEFAULT_UNITS_PER_SECOND,
      offsetSeconds: 0,
      dropsReported: 0,
      uncountedSince: null,
    };
    const options = this.optionsAt(InterfaceBlock.Options, end);
    while (options.next()) {
      if (options.code === OptionCode.interfaceResolution) added.unitsPerSecond = unitsPerSecond(options.byte());
      if (options.code === OptionCode.interfaceTimeOffset) added.offsetSeconds = options.integer();
    }
    this.interfaces.push(added);
  }

  private readPacket(end: number, obsolete: boolean): void {
    this.expectRoom(PacketBlock.Data, end);
    const captured = this.word(PacketBlock.CapturedLength);
    this.expectRoom(PacketBlock.Data + captured, end);
    const origin = this.interfaceOf(obsolete ? this.halfWord(PacketBlock.Interface) : this.word(PacketBlock.Interface));
    this.setData(origin, PacketBlock.Data, captured, this.word(PacketBlock.OriginalLength));
    this.setTime(origin);
    origin.uncountedSince ??= this.latestTime();

    const drops = obsolete ? this.halfWord(PacketBlock.ObsoleteDrops) : 0;
    if (drops !== OBSOLETE_DROPS_UNKNOWN) this.record.droppedBefore = drops;
    const optionsStart = PacketBlock.Data + padded(captured);
    if (optionsStart < end) this.readPacketOptions(optionsStart, end);
    origin.dropsReported += this.record.droppedBefore;
  }

  private readPacketOptions(start: number, end: number): void {
    const options = this.optionsAt(start, end);
    while (options.next()) {
      if (options.code === OptionCode.packetDrops) this.record.droppedBefore = Math.max(0, options.integer());
      if (options.code === OptionCode.comment && this.commentCount++ < LIMITS.comments) {
        (this.record.comments ??= []).push(options.text());
      }
    }
  }

  /** A simple packet has no time, and keeps that of the packet before. */
  private readSimplePacket(end: number): void {
    this.expectRoom(SimplePacketBlock.Data, end);
    const origin = this.interfaceOf(0);
    const original = this.word(SimplePacketBlock.OriginalLength);
    const captured = Math.min(original, origin.snapLength || original, end - SimplePacketBlock.Data);
    this.setData(origin, SimplePacketBlock.Data, captured, original);
  }

  private readStatistics(end: number): void {
    this.expectRoom(StatisticsBlock.Options, end);
    const origin = this.interfaces.at(this.word(StatisticsBlock.Interface));
    if (!origin?.uncountedSince) return;
    let drops = 0;
    const options = this.optionsAt(StatisticsBlock.Options, end);
    while (options.next()) {
      if (options.code === OptionCode.statisticsInterfaceDrops || options.code === OptionCode.statisticsSystemDrops) {
        drops += Math.max(0, options.integer());
      }
    }
    const now = this.latestTime();
    if (drops > origin.dropsReported) {
      this.dropReports.push({ count: drops - origin.dropsReported, from: origin.uncountedSince, to: now });
      origin.dropsReported = drops;
    }
    origin.uncountedSince = now;
  }

  private setData(origin: Interface, dataOffset: number, captured: number, original: number): void {
    const { record, window } = this;
    record.linkType = origin.linkType;
    record.snapLength = origin.snapLength;
    this.placeRecord(window.position + dataOffset, captured);
    record.originalLength = original > captured ? original : captured;
    record.comments = null;
    record.droppedBefore = 0;
  }

  private setTime({ unitsPerSecond, offsetSeconds }: Interface): void {
    const high = this.word(PacketBlock.TimeHigh) * TWO_TO_THE_32;
    const low = this.word(PacketBlock.TimeLow);
    const seconds = Math.floor((high + low) / unitsPerSecond);
    // In this order every step is exact, though nanoseconds since 1970 do not fit in a double.
    const units = high - seconds * unitsPerSecond + low;
    this.record.seconds = seconds + offsetSeconds;
    this.record.nanoseconds = Math.floor(units * (NANOSECONDS_PER_SECOND / unitsPerSecond));
  }

  private latestTime(): Timestamp {
    return { seconds: this.record.seconds, nanoseconds: this.record.nanoseconds };
  }

  private interfaceOf(id: number): Interface {
    if (id >= this.interfaces.length) throw this.corrupt(`a packet is from interface ${id}, which is not declared`);
    return this.interfaces[id];
  }

  private optionsAt(start: number, end: number): OptionCursor {
    this.options.reset(this.window.position + start, this.window.position + end, this.littleEndian);
    return this.options;
  }

  private expectRoom(needed: number, end: number): void {
    if (needed > end) throw this.corrupt('a block is too short for its content');
  }

  private badLength(length: number): Damage {
    const limit = length > LIMITS.blockBytes ? `, and the limit is ${formatBytes(LIMITS.blockBytes)}` : '';
    return this.corrupt(`a block claims ${length} bytes${limit}`);
  }

  private word(offset: number): number {
    return this.window.view.getUint32(this.window.position + offset, this.littleEndian);
  }

  private halfWord(offset: number): number {
    return this.window.view.getUint16(this.window.position + offset, this.littleEndian);
  }
}
