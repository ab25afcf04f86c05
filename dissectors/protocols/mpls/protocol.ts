import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { EtherType, looksLikeEthernet } from '../ethernet/protocol';
import { ipByVersion, IpNumber } from '../ip/protocol';

const MPLS_ENTRY = 4;
export const MPLS_BOTTOM_OF_STACK = 0x0100;
const PSEUDOWIRE_CONTROL_WORD = 4;

/** MPLS does not name its payload: IP, or an Ethernet pseudowire with or without a control word (RFC 4448). */
function readMpls(cursor: Cursor): Protocol {
  if (!cursor.has(MPLS_ENTRY)) return Protocol.None;
  const { bytes, end } = cursor;
  const isLast = (u16(bytes, cursor.offset + 2) & MPLS_BOTTOM_OF_STACK) !== 0;
  cursor.offset += MPLS_ENTRY;
  if (!isLast) return Protocol.Mpls;
  if (bytes[cursor.offset] >> 4 === 0 && looksLikeEthernet(cursor, cursor.offset + PSEUDOWIRE_CONTROL_WORD)) {
    cursor.offset += PSEUDOWIRE_CONTROL_WORD;
    return Protocol.Ethernet;
  }
  const ip = ipByVersion(cursor);
  const fillsPacket = ip === Protocol.Ipv4 && u16(bytes, cursor.offset + 2) === end - cursor.offset;
  return !fillsPacket && looksLikeEthernet(cursor, cursor.offset) ? Protocol.Ethernet : ip;
}

export const MPLS: ProtocolDefinition = {
  label: 'MPLS',
  id: Protocol.Mpls,
  header: { etherTypes: [EtherType.Mpls, EtherType.MplsMulticast], ipNumbers: [IpNumber.Mpls], read: readMpls },
};
