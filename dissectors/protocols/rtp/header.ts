// RFC 3550. RTP has no port and no magic number, so any datagram whose header is consistent may be RTP.
import { u16, u32 } from '../../bytes';
import type { RtpPacket } from '../../events';
import type { Cursor } from '../../network/cursor';
import { NO_FLOW } from '../../network/flows';

export const enum RtpAt {
  Flags = 0,
  PayloadType = 1,
  Sequence = 2,
  Timestamp = 4,
  Ssrc = 8,
  Csrcs = 12,
}

export const enum RtpMask {
  Version = 0xc0,
  Padding = 0x20,
  Extension = 0x10,
  CsrcCount = 0x0f,
  Marker = 0x80,
  PayloadType = 0x7f,
}

export const RTP_EXTENSION_HEADER = 4;
const VERSION_2 = 0x80;

export function hasRtpVersion(firstByte: number): boolean {
  return (firstByte & RtpMask.Version) === VERSION_2;
}

export class RtpHeader implements RtpPacket {
  packet = 0;
  time = 0;
  file = 0;
  flow = NO_FLOW;
  ssrc = 0;
  sequence = 0;
  timestamp = 0;
  marker = false;
  payloadType = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  missingBytes = 0;

  /** For a datagram of version 2. False if its lengths contradict each other. */
  parse(cursor: Cursor): boolean {
    const { bytes, offset, missing } = cursor;
    const flags = bytes[offset];
    let start = offset + RtpAt.Csrcs + 4 * (flags & RtpMask.CsrcCount);
    let end = cursor.end;
    if (flags & RtpMask.Extension) {
      if (start + RTP_EXTENSION_HEADER > end) return false;
      start += RTP_EXTENSION_HEADER + 4 * u16(bytes, start + 2);
    }
    if (flags & RtpMask.Padding && missing === 0) end -= bytes[end - 1];
    if (start > end + missing || offset + RtpAt.Csrcs > end) return false;

    this.marker = (bytes[offset + RtpAt.PayloadType] & RtpMask.Marker) !== 0;
    this.payloadType = bytes[offset + RtpAt.PayloadType] & RtpMask.PayloadType;
    this.sequence = u16(bytes, offset + RtpAt.Sequence);
    this.timestamp = u32(bytes, offset + RtpAt.Timestamp);
    this.ssrc = u32(bytes, offset + RtpAt.Ssrc);
    this.bytes = bytes;
    this.start = Math.min(start, end);
    this.end = end;
    this.missingBytes = missing - (start - this.start);

    return true;
  }
}
