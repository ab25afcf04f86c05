// RFC 3550. RTP has no port and no magic number, so any datagram whose header is consistent may be RTP.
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
const NO_BYTES: Uint8Array = new Uint8Array(0);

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
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  missingBytes = 0;

  /** For a datagram of version 2. False if its lengths contradict each other. */
  parse(cursor: Cursor): boolean {
    const { view, offset, missing } = cursor;
    let { end } = cursor;
    let start = offset + RtpAt.Csrcs;
    if (start > end) return false;
    const firstWord = view.getInt32(offset);
    const flags = firstWord >>> 24;
    start += 4 * (flags & RtpMask.CsrcCount);
    if (flags & RtpMask.Extension) {
      if (start + RTP_EXTENSION_HEADER > end) return false;
      start += RTP_EXTENSION_HEADER + 4 * view.getUint16(start + 2);
    }
    if (flags & RtpMask.Padding && missing === 0) end -= view.getUint8(end - 1);
    if (start > end + missing || offset + RtpAt.Csrcs > end) return false;

    this.marker = ((firstWord >> 16) & RtpMask.Marker) !== 0;
    this.payloadType = (firstWord >> 16) & RtpMask.PayloadType;
    this.sequence = firstWord & 0xffff;
    this.timestamp = view.getUint32(offset + RtpAt.Timestamp);
    this.ssrc = view.getUint32(offset + RtpAt.Ssrc);
    // Comparing is quicker than storing a new array again.
    if (this.bytes !== cursor.bytes) this.bytes = cursor.bytes;
    this.start = Math.min(start, end);
    this.end = end;
    this.missingBytes = missing - (start - this.start);
    return true;
  }
}
