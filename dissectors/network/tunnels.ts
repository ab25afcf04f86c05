// What mirror ports and core networks wrap a packet in.
import { i32, masked, u16 } from '../bytes';
import { Protocol } from '../protocol';
import type { Cursor } from './cursor';
import { ipByVersion, looksLikeEthernet, protocolOfEtherType } from './link';

/** RFC 2784 and 2890. */
export const enum GreMask {
  Checksum = 0x8000,
  Routing = 0x4000,
  Key = 0x2000,
  Sequence = 0x1000,
  Version = 0x0007,
}

export const enum GreType {
  Erspan2 = 0x88be,
  Erspan3 = 0x22eb,
}

export const GRE_BASE_HEADER = 4;
const GRE_OPTION = 4;

export function readGre(cursor: Cursor): Protocol {
  if (!cursor.has(GRE_BASE_HEADER)) return Protocol.None;
  const flags = u16(cursor.bytes, cursor.offset);
  const type = u16(cursor.bytes, cursor.offset + 2);
  let length = GRE_BASE_HEADER;
  if (flags & (GreMask.Checksum | GreMask.Routing)) length += GRE_OPTION;
  if (flags & GreMask.Key) length += GRE_OPTION;
  if (flags & GreMask.Sequence) length += GRE_OPTION;
  if (!cursor.has(length)) return Protocol.None;
  cursor.offset += length;
  cursor.greFlags = flags;
  cursor.greType = type;
  if (flags & (GreMask.Routing | GreMask.Version)) return Protocol.None;
  return type === GreType.Erspan2 || type === GreType.Erspan3 ? Protocol.Erspan : protocolOfEtherType(type);
}

export const enum ErspanAt {
  VersionAndVlan = 0,
  Session = 2,
  /** Type II has its port index here, type III a timestamp. */
  Index = 4,
  Type2End = 8,
  Type3Flags = 10,
  Type3End = 12,
}

export const ERSPAN_FRAME_TYPE = 0x7c00;
const ERSPAN_HAS_SUBHEADER = 0x0001;
const ERSPAN_SUBHEADER = 8;
const ERSPAN_IP_FRAME = 2;

export function readErspan(cursor: Cursor): Protocol {
  if (cursor.greType === GreType.Erspan2) {
    // Type I shares the number, and has neither a GRE sequence number nor a header of its own.
    const length = cursor.greFlags & GreMask.Sequence ? ErspanAt.Type2End : 0;
    return skip(cursor, length) ? Protocol.Ethernet : Protocol.None;
  }
  if (!cursor.has(ErspanAt.Type3End)) return Protocol.None;
  const flags = u16(cursor.bytes, cursor.offset + ErspanAt.Type3Flags);
  if (!skip(cursor, ErspanAt.Type3End + (flags & ERSPAN_HAS_SUBHEADER ? ERSPAN_SUBHEADER : 0))) return Protocol.None;
  return masked(flags, ERSPAN_FRAME_TYPE) === ERSPAN_IP_FRAME ? ipByVersion(cursor) : Protocol.Ethernet;
}

/** RFC 7348. */
export const enum VxlanAt {
  Flags = 0,
  Network = 4,
  End = 8,
}

const VXLAN_PORT = 4789;
const LINUX_VXLAN_PORT = 8472;
const VXLAN_FLAGS = 0x08;

export function readVxlan(cursor: Cursor): Protocol {
  return skip(cursor, VxlanAt.End) ? Protocol.Ethernet : Protocol.None;
}

export const enum TzspAt {
  Version = 0,
  Type = 1,
  Encapsulation = 2,
  Tags = 4,
}

const TZSP_PORT = 37008;
const TZSP_VERSION = 1;
const TZSP_ETHERNET = 1;
const TZSP_TAG_PADDING = 0;
const TZSP_TAG_END = 1;

/** Where the frame after the tags starts; -1 if they do not end. */
function tzspFrameAt(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start + TzspAt.Tags; at < end; at += bytes[at] === TZSP_TAG_PADDING ? 1 : 2 + bytes[at + 1]) {
    if (bytes[at] === TZSP_TAG_END) return at + 1;
  }
  return -1;
}

export function readTzsp(cursor: Cursor): Protocol {
  const { bytes, offset, end } = cursor;
  const frameAt = tzspFrameAt(bytes, offset, end);
  if (frameAt < 0) return cursor.fail('The tags have no end');
  cursor.offset = frameAt;
  return u16(bytes, offset + TzspAt.Encapsulation) === TZSP_ETHERNET ? Protocol.Ethernet : Protocol.None;
}

/** TS 29.281 §5. */
export const enum GtpAt {
  Flags = 0,
  Message = 1,
  Length = 2,
  TunnelId = 4,
  Sequence = 8,
  NextExtension = 11,
  Extensions = 12,
}

export const enum GtpMask {
  HasExtension = 0x04,
  HasSequence = 0x02,
  HasOptions = 0x07,
}

const GTP_PORT = 2152;
/** Version 1 and protocol type GTP, in the high nibble. */
const GTP_VERSION_NIBBLE = 3;
const GTP_USER_DATA = 0xff;

export function readGtp(cursor: Cursor): Protocol {
  const { bytes, offset } = cursor;
  const flags = bytes[offset];
  if (!skip(cursor, flags & GtpMask.HasOptions ? GtpAt.Extensions : GtpAt.Sequence)) return Protocol.None;
  // Each extension ends with the type of the next.
  while (flags & GtpMask.HasExtension && bytes[cursor.offset - 1] !== 0) {
    if (!cursor.has(1)) return Protocol.None;
    if (bytes[cursor.offset] === 0) return cursor.fail('An extension header has length 0');
    if (!skip(cursor, bytes[cursor.offset] * 4)) return Protocol.None;
  }
  return bytes[offset + GtpAt.Message] === GTP_USER_DATA ? ipByVersion(cursor) : Protocol.None;
}

/** The tunnel that a UDP payload starts with: on its usual port, or on any where the content leaves no doubt. */
export function tunnelInDatagram(cursor: Cursor): Protocol {
  const { bytes, offset, end } = cursor;
  if (end - offset < VxlanAt.End) return Protocol.None;
  const first = bytes[offset];
  if (first >> 4 === GTP_VERSION_NIBBLE) {
    const fits = offset + GtpAt.Sequence + u16(bytes, offset + GtpAt.Length) === end + cursor.missing;
    const isUserData = fits && bytes[offset + GtpAt.Message] === GTP_USER_DATA;
    return isUserData || cursor.usesPort(GTP_PORT) ? Protocol.Gtp : Protocol.None;
  }
  if (first === VXLAN_FLAGS) {
    if (cursor.usesPort(VXLAN_PORT) || cursor.usesPort(LINUX_VXLAN_PORT)) return Protocol.Vxlan;
    const isPlain = i32(bytes, offset) << 8 === 0 && looksLikeEthernet(bytes, offset + VxlanAt.End, end);
    return isPlain ? Protocol.Vxlan : Protocol.None;
  }
  if (first === TZSP_VERSION) {
    if (cursor.destinationPort === TZSP_PORT) return Protocol.Tzsp;
    if (bytes[offset + TzspAt.Type] > 1 || u16(bytes, offset + TzspAt.Encapsulation) !== TZSP_ETHERNET) {
      return Protocol.None;
    }
    const frameAt = tzspFrameAt(bytes, offset, end);
    return frameAt >= 0 && looksLikeEthernet(bytes, frameAt, end) ? Protocol.Tzsp : Protocol.None;
  }
  return Protocol.None;
}

function skip(cursor: Cursor, length: number): boolean {
  if (!cursor.has(length)) return false;
  cursor.offset += length;
  return true;
}
