import { u16 } from '../../bytes';
import { hexOf } from '../../number-text';
import { nameOf } from '../../tree/display';
import { address, type Field, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { ETHERNET, EthernetAt, EtherType } from './protocol';

export const ETHER_TYPE_NAMES = {
  [EtherType.Ipv4]: 'IPv4',
  [EtherType.Arp]: 'ARP',
  [EtherType.BridgedEthernet]: 'Ethernet',
  [EtherType.Vlan]: '802.1Q VLAN',
  [EtherType.Ipv6]: 'IPv6',
  [EtherType.Mpls]: 'MPLS',
  [EtherType.MplsMulticast]: 'MPLS multicast',
  [EtherType.PppoeSession]: 'PPPoE session',
  [EtherType.ServiceVlan]: '802.1ad service VLAN',
  [EtherType.OldServiceVlan]: 'service VLAN',
};

export const ETHER_TYPE = { hex: true, valueNames: ETHER_TYPE_NAMES };
/** Up to this, the field is the length of an IEEE 802.3 frame and no type. */
const MAX_FRAME_LENGTH = 1500;
export const MAC_BYTES = 6;
const anyMac = address('mac', 'eth.addr', 'Source or destination');

export const ETHERNET_FIELDS = {
  ethernet: protocol('eth', 'Ethernet'),
  anyMac,
  destination: address('mac', 'eth.dst', 'Destination', { alias: anyMac }),
  source: address('mac', 'eth.src', 'Source', { alias: anyMac }),
  type: uint('eth.type', 'Type', 2, ETHER_TYPE),
  length: uint('eth.len', 'Length', 2),
};

const F = ETHERNET_FIELDS;

export function macAt(tree: TreeWriter, at: number, end: number): string {
  return hexOf(tree.bytes.subarray(at, Math.min(end, at + MAC_BYTES)), ':');
}

export function describeType(
  tree: TreeWriter,
  name: string,
  at: number,
  typeField: Field,
  lengthField = typeField,
): void {
  if (!tree.has(at + 2)) return;
  const isLength = u16(tree.bytes, at) <= MAX_FRAME_LENGTH;
  const type = tree.read(isLength ? lengthField : typeField, at);
  tree.layerColumns(name, () => (isLength ? 'IEEE 802.3 frame' : nameOf(typeField, type)));
}

const describeEthernet: HeaderDescriber = (tree, start, end) => {
  const source = (): string => macAt(tree, start + EthernetAt.Source, end);
  const destination = (): string => macAt(tree, start + EthernetAt.Destination, end);
  tree.addresses(source, destination);
  tree.caption(() => `${source()} → ${destination()}`);
  tree.read(F.destination, start + EthernetAt.Destination);
  tree.read(F.source, start + EthernetAt.Source);
  describeType(tree, 'Ethernet', start + EthernetAt.Type, F.type, F.length);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: ETHERNET, fields: F, header: { node: F.ethernet, describe: describeEthernet, holdsEtherType: true } },
];
