// Link layers, and the shims between them and IP. Each reader steps over its header and names the next protocol.
import { LinkType } from '../../capture/link-types';
import { u16 } from '../bytes';
import { Protocol } from '../protocol';
import type { Cursor } from './cursor';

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

export const enum VlanAt {
  Tag = 0,
  Type = 2,
  End = 4,
}

export const enum SllAt {
  PacketType = 0,
  AddressType = 2,
  AddressLength = 4,
  Address = 6,
  Type = 14,
  End = 16,
}

export const enum Sll2At {
  Type = 0,
  Interface = 4,
  AddressType = 8,
  PacketType = 10,
  AddressLength = 11,
  Address = 12,
  End = 20,
}

export const enum PppoeAt {
  Session = 2,
  Length = 4,
  PppProtocol = 6,
  End = 8,
}

const LOOPBACK_HEADER = 4;
const MPLS_ENTRY = 4;
export const MPLS_BOTTOM_OF_STACK = 0x0100;
const PSEUDOWIRE_CONTROL_WORD = 4;
const PPP_IPV4 = 0x0021;
const PPP_IPV6 = 0x0057;
const MIN_IP_HEADER = 20;

/** Raw IP as older BSD and Linux numbered it, and the registry's own numbers for GSMTAP. */
const OLD_RAW_LINK_TYPES: readonly number[] = [12, 14];
const GSMTAP_LINK_TYPES: readonly number[] = [LinkType.Gsmtap, 217, 218];

export function protocolOfLinkType(linkType: LinkType): Protocol {
  switch (linkType) {
    case LinkType.Ethernet:
      return Protocol.Ethernet;
    case LinkType.LinuxCooked:
      return Protocol.Sll;
    case LinkType.LinuxCooked2:
      return Protocol.Sll2;
    case LinkType.Null:
    case LinkType.Loop:
      return Protocol.Loopback;
    case LinkType.Raw:
      return Protocol.RawIp;
    case LinkType.Ipv4:
      return Protocol.Ipv4;
    case LinkType.Ipv6:
      return Protocol.Ipv6;
    default:
      if (GSMTAP_LINK_TYPES.includes(linkType)) return Protocol.Gsmtap;
      return OLD_RAW_LINK_TYPES.includes(linkType) ? Protocol.RawIp : Protocol.None;
  }
}

export function protocolOfEtherType(type: EtherType): Protocol {
  switch (type) {
    case EtherType.Ipv4:
      return Protocol.Ipv4;
    case EtherType.Ipv6:
      return Protocol.Ipv6;
    case EtherType.Vlan:
    case EtherType.ServiceVlan:
    case EtherType.OldServiceVlan:
      return Protocol.Vlan;
    case EtherType.Mpls:
    case EtherType.MplsMulticast:
      return Protocol.Mpls;
    case EtherType.PppoeSession:
      return Protocol.Pppoe;
    case EtherType.BridgedEthernet:
      return Protocol.Ethernet;
    case EtherType.Arp:
      return Protocol.Arp;
    default:
      return Protocol.None;
  }
}

/** Reads any header of fixed size that holds an EtherType. */
export function readTypedHeader(cursor: Cursor, typeAt: number, length: number): Protocol {
  if (!cursor.has(length)) return Protocol.None;
  const type = u16(cursor.bytes, cursor.offset + typeAt);
  cursor.offset += length;
  return protocolOfEtherType(type);
}

export function ipByVersion(cursor: Cursor): Protocol {
  if (cursor.offset >= cursor.end) return Protocol.None;
  const version = cursor.bytes[cursor.offset] >> 4;
  if (version === 4) return Protocol.Ipv4;
  return version === 6 ? Protocol.Ipv6 : Protocol.None;
}

/** The address family differs by system and byte order; the IP version says the same. */
export function readLoopback(cursor: Cursor): Protocol {
  if (!cursor.has(LOOPBACK_HEADER)) return Protocol.None;
  cursor.offset += LOOPBACK_HEADER;
  return ipByVersion(cursor);
}

export function readPppoe(cursor: Cursor): Protocol {
  if (!cursor.has(PppoeAt.End)) return Protocol.None;
  const carried = u16(cursor.bytes, cursor.offset + PppoeAt.PppProtocol);
  cursor.offset += PppoeAt.End;
  return carried === PPP_IPV4 || carried === PPP_IPV6 ? ipByVersion(cursor) : Protocol.None;
}

/** MPLS does not name its payload: IP, or an Ethernet pseudowire with or without a control word (RFC 4448). */
export function readMpls(cursor: Cursor): Protocol {
  if (!cursor.has(MPLS_ENTRY)) return Protocol.None;
  const { bytes, end } = cursor;
  const isLast = (u16(bytes, cursor.offset + 2) & MPLS_BOTTOM_OF_STACK) !== 0;
  cursor.offset += MPLS_ENTRY;
  if (!isLast) return Protocol.Mpls;
  if (bytes[cursor.offset] >> 4 === 0 && looksLikeEthernet(bytes, cursor.offset + PSEUDOWIRE_CONTROL_WORD, end)) {
    cursor.offset += PSEUDOWIRE_CONTROL_WORD;
    return Protocol.Ethernet;
  }
  const ip = ipByVersion(cursor);
  const fillsPacket = ip === Protocol.Ipv4 && u16(bytes, cursor.offset + 2) === end - cursor.offset;
  return !fillsPacket && looksLikeEthernet(bytes, cursor.offset, end) ? Protocol.Ethernet : ip;
}

/** Whether an Ethernet frame with IP or ARP in it starts here. */
export function looksLikeEthernet(bytes: Uint8Array, start: number, end: number): boolean {
  for (let typeAt = start + EthernetAt.Type; typeAt + 2 + MIN_IP_HEADER <= end; typeAt += VlanAt.End) {
    const protocol = protocolOfEtherType(u16(bytes, typeAt));
    if (protocol === Protocol.Vlan) continue;
    const first = bytes[typeAt + 2];
    if (protocol === Protocol.Ipv4) return first >= 0x45 && first <= 0x4f;
    if (protocol === Protocol.Ipv6) return first >> 4 === 6;
    return protocol === Protocol.Arp && u16(bytes, typeAt + 4) === EtherType.Ipv4;
  }
  return false;
}
