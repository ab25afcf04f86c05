// Ethernet II, and the EtherType that other headers borrow from it.
import { LinkType } from '../../../capture/link-types';
import { u16 } from '../../bytes';
import { type Cursor, HEADER_CUT } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';

export const enum EtherType {
  Ipv4 = 0x0800,
  Arp = 0x0806,
  BridgedEthernet = 0x6558,
  Vlan = 0x8100,
  Ipv6 = 0x86dd,
  Mpls = 0x8847,
  MplsMulticast = 0x8848,
  PppoeSession = 0x8864,
  ServiceVlan = 0x88a8,
  OldServiceVlan = 0x9100,
}

export const enum EthernetAt {
  Destination = 0,
  Source = 6,
  Type = 12,
  End = 14,
}

const VLAN_TAG_BYTES = 4;
const MIN_IP_HEADER = 20;

/** Reads any header of fixed size that holds an EtherType. */
export function readTypedHeader(cursor: Cursor, typeAt: number, length: number): Protocol {
  const { offset } = cursor;
  if (offset + length > cursor.end) return cursor.fail(HEADER_CUT);
  cursor.offset = offset + length;
  return cursor.next.ofEtherType(cursor.view.getUint16(offset + typeAt));
}

export function readEthernet(cursor: Cursor): Protocol {
  return readTypedHeader(cursor, EthernetAt.Type, EthernetAt.End);
}

/** Whether an Ethernet frame with IP or ARP in it starts here. */
export function looksLikeEthernet({ bytes, end, next }: Cursor, start: number): boolean {
  for (let typeAt = start + EthernetAt.Type; typeAt + 2 + MIN_IP_HEADER <= end; typeAt += VLAN_TAG_BYTES) {
    const protocol = next.ofEtherType(u16(bytes, typeAt));
    if (protocol === Protocol.Vlan) continue;
    const first = bytes[typeAt + 2];
    if (protocol === Protocol.Ipv4) return first >= 0x45 && first <= 0x4f;
    if (protocol === Protocol.Ipv6) return first >> 4 === 6;
    return protocol === Protocol.Arp && u16(bytes, typeAt + 4) === EtherType.Ipv4;
  }
  return false;
}

export const ETHERNET: ProtocolDefinition = {
  label: 'Ethernet',
  id: Protocol.Ethernet,
  header: { linkTypes: [LinkType.Ethernet], etherTypes: [EtherType.BridgedEthernet], read: readEthernet },
};
