// Cisco's mirror format. GRE announces it, and tells its types apart.
import { masked, u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { GreMask, GreType } from '../gre/protocol';
import { ipByVersion } from '../ip/protocol';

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

function readErspan(cursor: Cursor): Protocol {
  if (cursor.greType === GreType.Erspan2) {
    // Type I shares the number, and has neither a GRE sequence number nor a header of its own.
    const length = cursor.greFlags & GreMask.Sequence ? ErspanAt.Type2End : 0;
    return cursor.skip(length) ? Protocol.Ethernet : Protocol.None;
  }
  if (!cursor.has(ErspanAt.Type3End)) return Protocol.None;
  const flags = u16(cursor.bytes, cursor.offset + ErspanAt.Type3Flags);
  if (!cursor.skip(ErspanAt.Type3End + (flags & ERSPAN_HAS_SUBHEADER ? ERSPAN_SUBHEADER : 0))) return Protocol.None;
  return masked(flags, ERSPAN_FRAME_TYPE) === ERSPAN_IP_FRAME ? ipByVersion(cursor) : Protocol.Ethernet;
}

export const ERSPAN: ProtocolDefinition = { label: 'ERSPAN', id: Protocol.Erspan, header: { read: readErspan } };
