// IPv4 (RFC 791), and IPv6 with its extension headers (RFC 8200).
import { LinkType } from '../../../capture/link-types';
import { i32, mix, u16 } from '../../bytes';
import { type Cursor, HEADER_CUT } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { EtherType } from '../ethernet/protocol';

export const enum Ipv4At {
  VersionAndLength = 0,
  Services = 1,
  TotalLength = 2,
  Id = 4,
  Fragment = 6,
  TimeToLive = 8,
  Protocol = 9,
  Checksum = 10,
  Source = 12,
  Destination = 16,
  Options = 20,
}

export const enum Ipv4Mask {
  HeaderWords = 0x0f,
  MoreFragments = 0x2000,
  FragmentOffset = 0x1fff,
}

export const enum Ipv6At {
  PayloadLength = 4,
  NextHeader = 6,
  HopLimit = 7,
  Source = 8,
  Destination = 24,
  End = 40,
}

export const enum Ipv6FragmentAt {
  Offset = 2,
  Id = 4,
}

export const enum Ipv6FragmentMask {
  Offset = 0xfff8,
  More = 0x0001,
}

export const enum IpNumber {
  HopByHop = 0,
  Icmp = 1,
  Ipv4 = 4,
  Tcp = 6,
  Udp = 17,
  Ipv6 = 41,
  Routing = 43,
  Fragment = 44,
  Gre = 47,
  Esp = 50,
  Authentication = 51,
  Icmpv6 = 58,
  DestinationOptions = 60,
  Sctp = 132,
  Mpls = 137,
}

const MIN_EXTENSION_HEADER = 8;

export function ipByVersion(cursor: Cursor): Protocol {
  if (cursor.offset >= cursor.end) return Protocol.None;
  const version = cursor.bytes[cursor.offset] >> 4;
  if (version === 4) return Protocol.Ipv4;
  return version === 6 ? Protocol.Ipv6 : Protocol.None;
}

function noteOuterHeader(cursor: Cursor): void {
  if (cursor.ipProtocol === IpNumber.Udp)
    cursor.tunnel = mix(cursor.tunnel, (cursor.sourcePort << 16) | cursor.destinationPort);
  for (let at = 0; at < 2 * cursor.addressLength; at += 4) {
    cursor.tunnel = mix(cursor.tunnel + 1, i32(cursor.addressBytes, cursor.addressAt + at));
  }
}

function noteAddresses(cursor: Cursor, at: number, length: number): void {
  if (cursor.addressLength > 0) noteOuterHeader(cursor);
  // Comparing is quicker than storing a new array again.
  if (cursor.addressBytes !== cursor.bytes) cursor.addressBytes = cursor.bytes;
  cursor.addressAt = at;
  cursor.addressLength = length;
}

function hashOfIpv6Address(view: DataView, at: number): number {
  return mix(mix(mix(mix(0, view.getInt32(at)), view.getInt32(at + 4)), view.getInt32(at + 8)), view.getInt32(at + 12));
}

export function readIpv4(cursor: Cursor): Protocol {
  const { view, offset, end } = cursor;
  if (offset + Ipv4At.Options > end) return cursor.fail(HEADER_CUT);
  const versionAndLength = view.getUint8(offset);
  if (versionAndLength >> 4 !== 4) return cursor.fail('The IP version is not 4');
  const headerLength = (versionAndLength & Ipv4Mask.HeaderWords) * 4;
  if (headerLength < Ipv4At.Options) return cursor.fail('The header length is below 20 bytes');
  if (offset + headerLength > end) return cursor.fail(HEADER_CUT);

  // A sender that leaves segmentation to its network card is captured with a length of 0.
  const totalLength = view.getUint16(offset + Ipv4At.TotalLength);
  if (totalLength >= headerLength) cursor.endAt(offset + totalLength);
  else if (totalLength !== 0) return cursor.fail('The total length is less than the header length');

  noteAddresses(cursor, offset + Ipv4At.Source, 4);
  cursor.sourceWord = view.getInt32(offset + Ipv4At.Source);
  cursor.destinationWord = view.getInt32(offset + Ipv4At.Destination);
  const ipProtocol = (cursor.ipProtocol = view.getUint8(offset + Ipv4At.Protocol));
  cursor.offset = offset + headerLength;

  const fragment = view.getUint16(offset + Ipv4At.Fragment) & (Ipv4Mask.MoreFragments | Ipv4Mask.FragmentOffset);
  if (fragment !== 0) return noteIpv4Fragment(cursor, offset, fragment);
  return ipProtocol === IpNumber.Udp ? Protocol.Udp : readExtensionHeaders(cursor);
}

function noteIpv4Fragment(cursor: Cursor, headerAt: number, fragment: number): Protocol {
  const id = cursor.view.getUint16(headerAt + Ipv4At.Id);
  return noteFragment(cursor, id, (fragment & Ipv4Mask.FragmentOffset) * 8, (fragment & Ipv4Mask.MoreFragments) !== 0);
}

export function readIpv6(cursor: Cursor): Protocol {
  const { view, offset } = cursor;
  if (offset + Ipv6At.End > cursor.end) return cursor.fail(HEADER_CUT);
  if (view.getUint8(offset) >> 4 !== 6) return cursor.fail('The IP version is not 6');
  const payloadLength = view.getUint16(offset + Ipv6At.PayloadLength);
  if (payloadLength !== 0) cursor.endAt(offset + Ipv6At.End + payloadLength);
  noteAddresses(cursor, offset + Ipv6At.Source, 16);
  cursor.sourceWord = hashOfIpv6Address(view, offset + Ipv6At.Source);
  cursor.destinationWord = hashOfIpv6Address(view, offset + Ipv6At.Destination);

  const ipProtocol = (cursor.ipProtocol = view.getUint8(offset + Ipv6At.NextHeader));
  cursor.offset = offset + Ipv6At.End;
  return ipProtocol === IpNumber.Udp ? Protocol.Udp : readExtensionHeaders(cursor);
}

function noteFragment(cursor: Cursor, id: number, offset: number, more: boolean): Protocol {
  cursor.isFragment = true;
  cursor.fragmentId = id;
  cursor.fragmentOffset = offset;
  cursor.moreFragments = more;
  return Protocol.None;
}

/** The size of the extension header at `at`; 0 if `number` names none. */
export function extensionHeaderLength(number: IpNumber, bytes: Uint8Array, at: number): number {
  switch (number) {
    case IpNumber.HopByHop:
    case IpNumber.Routing:
    case IpNumber.DestinationOptions:
      return ((bytes[at + 1] | 0) + 1) * 8;
    case IpNumber.Authentication:
      return ((bytes[at + 1] | 0) + 2) * 4;
    case IpNumber.Fragment:
      return MIN_EXTENSION_HEADER;
    default:
      return 0;
  }
}

/** Steps from `cursor.ipProtocol` to the first header that is no extension of IP. */
export function readExtensionHeaders(cursor: Cursor): Protocol {
  for (;;) {
    const { bytes, offset, ipProtocol } = cursor;
    const length = extensionHeaderLength(ipProtocol, bytes, offset);
    if (length === 0) return cursor.next.ofIpNumber(ipProtocol);
    if (!cursor.has(length)) return Protocol.None;
    cursor.ipProtocol = bytes[offset];
    cursor.offset += length;
    if (ipProtocol !== IpNumber.Fragment) continue;

    const fragment = u16(bytes, offset + Ipv6FragmentAt.Offset);
    const fragmentOffset = fragment & Ipv6FragmentMask.Offset;
    const more = (fragment & Ipv6FragmentMask.More) !== 0;
    if (more || fragmentOffset > 0) {
      return noteFragment(cursor, i32(bytes, offset + Ipv6FragmentAt.Id), fragmentOffset, more);
    }
  }
}

export const IPV4: ProtocolDefinition = {
  label: 'IPv4',
  id: Protocol.Ipv4,
  header: { linkTypes: [LinkType.Ipv4], etherTypes: [EtherType.Ipv4], ipNumbers: [IpNumber.Ipv4], read: readIpv4 },
};

export const IPV6: ProtocolDefinition = {
  label: 'IPv6',
  id: Protocol.Ipv6,
  header: { linkTypes: [LinkType.Ipv6], etherTypes: [EtherType.Ipv6], ipNumbers: [IpNumber.Ipv6], read: readIpv6 },
};
