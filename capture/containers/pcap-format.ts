// draft-ietf-opsawg-pcap

export const enum PcapMagic {
  Microseconds = 0xa1b2c3d4,
  Nanoseconds = 0xa1b23c4d,
  /** The patched libpcap of some routers, with longer record headers. */
  Modified = 0xa1b2cd34,
}

export const enum PcapHeader {
  SnapLength = 16,
  LinkType = 20,
  Size = 24,
}

export const enum PcapRecord {
  Seconds = 0,
  Fraction = 4,
  CapturedLength = 8,
  OriginalLength = 12,
  Size = 16,
  ModifiedSize = 24,
}

export const NANOSECONDS_PER_MICROSECOND = 1000;
