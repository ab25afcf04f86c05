// PPPoE sessions (RFC 2516).
import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { EtherType } from '../ethernet/protocol';
import { ipByVersion } from '../ip/protocol';

export const enum PppoeAt {
  Session = 2,
  Length = 4,
  PppProtocol = 6,
  End = 8,
}

const PPP_IPV4 = 0x0021;
const PPP_IPV6 = 0x0057;

function readPppoe(cursor: Cursor): Protocol {
  if (!cursor.has(PppoeAt.End)) return Protocol.None;
  const carried = u16(cursor.bytes, cursor.offset + PppoeAt.PppProtocol);
  cursor.offset += PppoeAt.End;
  return carried === PPP_IPV4 || carried === PPP_IPV6 ? ipByVersion(cursor) : Protocol.None;
}

export const PPPOE: ProtocolDefinition = {
  label: 'PPPoE',
  id: Protocol.Pppoe,
  header: { etherTypes: [EtherType.PppoeSession], read: readPppoe },
};
