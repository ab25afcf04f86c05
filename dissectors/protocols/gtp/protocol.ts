import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { ipByVersion } from '../ip/protocol';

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

function readGtp(cursor: Cursor): Protocol {
  const { bytes, offset } = cursor;
  const flags = bytes[offset];
  if (!cursor.skip(flags & GtpMask.HasOptions ? GtpAt.Extensions : GtpAt.Sequence)) return Protocol.None;
  // Each extension ends with the type of the next.
  while (flags & GtpMask.HasExtension && bytes[cursor.offset - 1] !== 0) {
    if (!cursor.has(1)) return Protocol.None;
    if (bytes[cursor.offset] === 0) return cursor.fail('An extension header has length 0');
    if (!cursor.skip(bytes[cursor.offset] * 4)) return Protocol.None;
  }
  return bytes[offset + GtpAt.Message] === GTP_USER_DATA ? ipByVersion(cursor) : Protocol.None;
}

/** On its usual port, or on any where the content leaves no doubt. */
function isGtp(cursor: Cursor): boolean {
  const { bytes, offset, end } = cursor;
  const fits = offset + GtpAt.Sequence + u16(bytes, offset + GtpAt.Length) === end + cursor.missing;
  return (fits && bytes[offset + GtpAt.Message] === GTP_USER_DATA) || cursor.usesPort(GTP_PORT);
}

export const GTP: ProtocolDefinition = {
  label: 'GTP',
  id: Protocol.Gtp,
  header: { inUdp: { startsWith: (byte) => byte >> 4 === GTP_VERSION_NIBBLE, recognise: isGtp }, read: readGtp },
};
