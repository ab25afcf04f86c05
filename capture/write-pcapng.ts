import { CaptureWriter, FULL_SNAP_LENGTH, type PacketToWrite } from './capture-writer';
import {
  Block,
  BLOCK_TRAILER_SIZE,
  BlockType,
  BYTE_ORDER_MAGIC,
  MAJOR_VERSION,
  OptionCode,
  padded,
} from './containers/pcapng-format';
import { NANOSECONDS_PER_SECOND } from './timestamp';

export interface PcapngPacket extends PacketToWrite {
  readonly linkType: number;
  readonly comments?: readonly string[];
  /** Packets that the capturing host dropped since the one before. */
  readonly droppedBefore?: number;
}

const APPLICATION = 'dtxscope';
const NANOSECOND_RESOLUTION = 9;
const UNKNOWN_LENGTH = 0xffffffff;
const LONGEST_OPTION = 0xffff;

/** One section with nanosecond times, and one interface for each link type. */
export class PcapngWriter extends CaptureWriter {
  private readonly interfaceIds = new Map<number, number>();

  /** `comments` are about the file as a whole. */
  constructor(comments: readonly string[] = []) {
    super();
    const block = this.beginBlock(BlockType.Section);
    this.uint32(BYTE_ORDER_MAGIC);
    this.uint16(MAJOR_VERSION);
    this.uint16(0);
    this.uint32(UNKNOWN_LENGTH);
    this.uint32(UNKNOWN_LENGTH);
    this.option(OptionCode.sectionApplication, encode(APPLICATION));
    this.endOptionsWith(comments);
    this.endBlock(block);
  }

  add({ linkType, timestamp, data, originalLength, comments = [], droppedBefore = 0 }: PcapngPacket): void {
    const interfaceId = this.interfaceIds.get(linkType) ?? this.addInterface(linkType);
    const units =
      BigInt(Math.max(0, timestamp.seconds)) * BigInt(NANOSECONDS_PER_SECOND) + BigInt(timestamp.nanoseconds);
    const block = this.beginBlock(BlockType.EnhancedPacket);
    this.uint32(interfaceId);
    this.uint32(Number(units >> 32n));
    this.uint32(Number(BigInt.asUintN(32, units)));
    this.uint32(data.length);
    this.uint32(originalLength ?? data.length);
    this.bytes(data, padded(data.length));
    if (droppedBefore > 0) this.option(OptionCode.packetDrops, uint64(droppedBefore));
    if (comments.length > 0 || droppedBefore > 0) this.endOptionsWith(comments);
    this.endBlock(block);
  }

  private addInterface(linkType: number): number {
    const block = this.beginBlock(BlockType.Interface);
    this.uint16(linkType);
    this.uint16(0);
    this.uint32(FULL_SNAP_LENGTH);
    // The name comes first because pcap-ng-parser fails on an interface whose first option is short.
    this.option(OptionCode.interfaceName, encode(APPLICATION));
    this.option(OptionCode.interfaceResolution, Uint8Array.of(NANOSECOND_RESOLUTION));
    this.endOptionsWith([]);
    this.endBlock(block);
    const id = this.interfaceIds.size;
    this.interfaceIds.set(linkType, id);
    return id;
  }

  private beginBlock(type: BlockType): number {
    const start = this.pending;
    this.uint32(type);
    this.uint32(0);
    return start;
  }

  private endBlock(start: number): void {
    const length = this.pending + BLOCK_TRAILER_SIZE - start;
    this.uint32(length);
    this.setUint32(start + Block.Length, length);
  }

  private endOptionsWith(comments: readonly string[]): void {
    for (const comment of comments) this.option(OptionCode.comment, encode(comment));
    this.option(OptionCode.end, new Uint8Array(0));
  }

  private option(code: number, value: Uint8Array): void {
    this.uint16(code);
    this.uint16(value.length);
    this.bytes(value, padded(value.length));
  }
}

function uint64(value: number): Uint8Array {
  const bytes = new Uint8Array(BigUint64Array.BYTES_PER_ELEMENT);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(value), true);
  return bytes;
}

/** UTF-8, cut between two characters if an option cannot hold it all. */
function encode(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  let end = Math.min(bytes.length, LONGEST_OPTION);
  while ((bytes[end] & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}
