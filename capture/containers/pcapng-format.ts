// draft-ietf-opsawg-pcapng. Offsets count from the start of the block.

export const enum BlockType {
  Interface = 1,
  ObsoletePacket = 2,
  SimplePacket = 3,
  Statistics = 5,
  EnhancedPacket = 6,
  Section = 0x0a0d0d0a,
}

export const enum Block {
  Length = 4,
  SmallestSize = 12,
}

export const enum SectionBlock {
  ByteOrder = 8,
  MajorVersion = 12,
  Options = 24,
}

export const enum InterfaceBlock {
  LinkType = 8,
  SnapLength = 12,
  Options = 16,
}

/** Enhanced and obsolete alike, but the obsolete block splits the first word into interface and drop count. */
export const enum PacketBlock {
  Interface = 8,
  ObsoleteDrops = 10,
  TimeHigh = 12,
  TimeLow = 16,
  CapturedLength = 20,
  OriginalLength = 24,
  Data = 28,
}

export const enum SimplePacketBlock {
  OriginalLength = 8,
  Data = 12,
}

export const enum StatisticsBlock {
  Interface = 8,
  Options = 20,
}

/** A code has its meaning within one type of block. */
export const OptionCode = {
  end: 0,
  comment: 1,
  sectionApplication: 4,
  interfaceName: 2,
  interfaceResolution: 9,
  interfaceTimeOffset: 14,
  packetDrops: 4,
  statisticsInterfaceDrops: 5,
  statisticsSystemDrops: 7,
} as const;

/** A block's length is repeated at its end. */
export const BLOCK_TRAILER_SIZE = 4;
export const OPTION_HEADER_SIZE = 4;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const MAJOR_VERSION = 1;
export const TWO_TO_THE_32 = 2 ** 32;

export function padded(length: number): number {
  return (length + 3) & ~3;
}
