import { formatAddress } from '../../network/address';
import type { Cursor } from '../../network/cursor';
import { hex, plural } from '../../number-text';
import { nameOf } from '../../tree/display';
import { address, bits, flag, type Layout, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import {
  extensionHeaderLength,
  IpNumber,
  IPV4,
  Ipv4At,
  Ipv4Mask,
  IPV6,
  Ipv6At,
  Ipv6FragmentAt,
  Ipv6FragmentMask,
} from './protocol';

const IP_NUMBER = {
  valueNames: {
    [IpNumber.HopByHop]: 'IPv6 hop-by-hop options',
    [IpNumber.Icmp]: 'ICMP',
    2: 'IGMP',
    [IpNumber.Ipv4]: 'IPv4',
    [IpNumber.Tcp]: 'TCP',
    [IpNumber.Udp]: 'UDP',
    [IpNumber.Ipv6]: 'IPv6',
    [IpNumber.Routing]: 'IPv6 routing header',
    [IpNumber.Fragment]: 'IPv6 fragment header',
    [IpNumber.Gre]: 'GRE',
    [IpNumber.Esp]: 'ESP',
    [IpNumber.Authentication]: 'authentication header',
    [IpNumber.Icmpv6]: 'ICMPv6',
    [IpNumber.DestinationOptions]: 'IPv6 destination options',
    [IpNumber.Sctp]: 'SCTP',
    [IpNumber.Mpls]: 'MPLS',
  },
};

const version = bits('ip.version', 'Version', 0xf0);
const anyIpv4 = address('ipv4', 'ip.addr', 'Source or destination');
const anyIpv6 = address('ipv6', 'ipv6.addr', 'Source or destination');

export const IP_FIELDS = {
  ip: protocol('ip', 'Internet Protocol version 4'),
  version,
  headerLength: uint('ip.hdr_len', 'Header length', 0, { unit: 'bytes' }),
  services: uint('ip.dsfield', 'Differentiated services', 1, { hex: true }),
  codePoint: bits('ip.dsfield.dscp', 'Code point', 0xfc, {
    help: 'Speech is usually marked 46, expedited forwarding.',
  }),
  congestion: bits('ip.dsfield.ecn', 'Congestion notification', 0x03),
  length: uint('ip.len', 'Total length', 2, { unit: 'bytes' }),
  id: uint('ip.id', 'Identification', 2, { hex: true }),
  flags: bits('ip.flags', 'Flags', 0xe0, { hex: true }),
  reservedFlag: flag('ip.flags.rb', 'Reserved bit', 0x80),
  dontFragment: flag('ip.flags.df', "Don't fragment", 0x4000),
  moreFragments: flag('ip.flags.mf', 'More fragments', Ipv4Mask.MoreFragments),
  fragmentOffset: bits('ip.frag_offset', 'Fragment offset', Ipv4Mask.FragmentOffset, { help: 'In units of 8 bytes.' }),
  timeToLive: uint('ip.ttl', 'Time to live', 1),
  protocol: uint('ip.proto', 'Protocol', 1, IP_NUMBER),
  checksum: uint('ip.checksum', 'Header checksum', 2, { hex: true }),
  anyIpv4,
  source: address('ipv4', 'ip.src', 'Source', { alias: anyIpv4 }),
  destination: address('ipv4', 'ip.dst', 'Destination', { alias: anyIpv4 }),

  ipv6: protocol('ipv6', 'Internet Protocol version 6'),
  version6: bits('ipv6.version', 'Version', 0xf0, { alias: version }),
  trafficClass: bits('ipv6.tclass', 'Traffic class', 0x0ff00000, { hex: true }),
  codePoint6: bits('ipv6.tclass.dscp', 'Code point', 0x0fc00000),
  flowLabel: bits('ipv6.flow', 'Flow label', 0x000fffff, { hex: true }),
  payloadLength: uint('ipv6.plen', 'Payload length', 2, { unit: 'bytes' }),
  nextHeader: uint('ipv6.nxt', 'Next header', 1, IP_NUMBER),
  hopLimit: uint('ipv6.hlim', 'Hop limit', 1),
  anyIpv6,
  source6: address('ipv6', 'ipv6.src', 'Source', { alias: anyIpv6 }),
  destination6: address('ipv6', 'ipv6.dst', 'Destination', { alias: anyIpv6 }),
  fragmentOffset6: bits('ipv6.fraghdr.offset', 'Offset', Ipv6FragmentMask.Offset, { help: 'In units of 8 bytes.' }),
  moreFragments6: flag('ipv6.fraghdr.more', 'More fragments', Ipv6FragmentMask.More, { size: 2 }),
  fragmentId6: uint('ipv6.fraghdr.ident', 'Identification', 4, { hex: true }),
};

const F = IP_FIELDS;

const IPV4_LAYOUT: Layout = [
  [F.services, Ipv4At.Services],
  [F.codePoint, Ipv4At.Services],
  [F.congestion, Ipv4At.Services],
  [F.length, Ipv4At.TotalLength],
  [F.id, Ipv4At.Id],
  [F.flags, Ipv4At.Fragment],
  [F.reservedFlag, Ipv4At.Fragment],
  [F.dontFragment, Ipv4At.Fragment],
  [F.moreFragments, Ipv4At.Fragment],
  [F.fragmentOffset, Ipv4At.Fragment],
  [F.timeToLive, Ipv4At.TimeToLive],
  [F.protocol, Ipv4At.Protocol],
  [F.checksum, Ipv4At.Checksum],
  [F.source, Ipv4At.Source],
  [F.destination, Ipv4At.Destination],
];

const IPV6_LAYOUT: Layout = [
  [F.version6, 0],
  [F.trafficClass, 0],
  [F.codePoint6, 0],
  [F.flowLabel, 0],
  [F.payloadLength, Ipv6At.PayloadLength],
  [F.nextHeader, Ipv6At.NextHeader],
  [F.hopLimit, Ipv6At.HopLimit],
  [F.source6, Ipv6At.Source],
  [F.destination6, Ipv6At.Destination],
];

const FRAGMENT_LAYOUT: Layout = [
  [F.fragmentOffset6, Ipv6FragmentAt.Offset],
  [F.moreFragments6, Ipv6FragmentAt.Offset],
  [F.fragmentId6, Ipv6FragmentAt.Id],
];

function summarise(tree: TreeWriter, name: string, cursor: Cursor): void {
  if (cursor.fault !== null) return tree.layerColumns(name, () => '');
  const { addressBytes, addressAt, addressLength, ipProtocol } = cursor;
  const source = (): string => formatAddress(addressBytes, addressAt, addressLength);
  const destination = (): string => formatAddress(addressBytes, addressAt + addressLength, addressLength);
  if (cursor.missing > 0 && !tree.isSnapped) {
    tree.malformed(`The length promises ${plural(cursor.missing, 'byte')} more than there are`, addressAt, addressAt);
  }
  tree.addresses(source, destination);
  tree.caption(() => `${source()} → ${destination()}`);
  tree.layerColumns(name, () => {
    const carried = nameOf(F.protocol, ipProtocol);
    if (!cursor.isFragment) return carried;
    return `Fragment of ${carried} at offset ${cursor.fragmentOffset}, ID ${hex(cursor.fragmentId >>> 0, 4)}`;
  });
}

function describeExtensions(tree: TreeWriter, first: IpNumber, start: number, end: number): void {
  for (let at = start, number = first; at < end;) {
    const length = extensionHeaderLength(number, tree.bytes, at);
    if (length === 0) return;
    tree.open('Extension', at, at + length);
    tree.caption(() => nameOf(F.protocol, number));
    if (number === IpNumber.Fragment) tree.layout(FRAGMENT_LAYOUT, at);
    tree.close();
    number = tree.bytes[at];
    at += length;
  }
}

const describeIpv4: HeaderDescriber = (tree, start, end, cursor) => {
  const headerEnd = start + 4 * (tree.bytes[start] & Ipv4Mask.HeaderWords);
  tree.read(F.version, start);
  tree.value(F.headerLength, headerEnd - start, start, start + 1);
  tree.layout(IPV4_LAYOUT, start);
  summarise(tree, 'IPv4', cursor);
  if (cursor.fault !== null) return;
  tree.range('Options', start + Ipv4At.Options, headerEnd);
  describeExtensions(tree, tree.bytes[start + Ipv4At.Protocol], headerEnd, end);
};

const describeIpv6: HeaderDescriber = (tree, start, end, cursor) => {
  tree.layout(IPV6_LAYOUT, start);
  summarise(tree, 'IPv6', cursor);
  describeExtensions(tree, tree.bytes[start + Ipv6At.NextHeader], start + Ipv6At.End, end);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: IPV4, fields: F, header: { node: F.ip, describe: describeIpv4 } },
  { protocol: IPV6, fields: F, header: { node: F.ipv6, describe: describeIpv6 } },
];
