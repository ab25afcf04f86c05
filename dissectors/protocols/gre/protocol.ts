import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';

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

function readGre(cursor: Cursor): Protocol {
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
  return type === GreType.Erspan2 || type === GreType.Erspan3 ? Protocol.Erspan : cursor.next.ofEtherType(type);
}

export const GRE: ProtocolDefinition = {
  label: 'GRE',
  id: Protocol.Gre,
  header: { ipNumbers: [IpNumber.Gre], read: readGre },
};
