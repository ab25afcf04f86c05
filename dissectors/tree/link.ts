import { u16 } from '../bytes';
import { formatIpv4 } from '../network/address';
import { EthernetAt, EtherType, MPLS_BOTTOM_OF_STACK, PppoeAt, Sll2At, SllAt, VlanAt } from '../network/link';
import { hexOf } from '../words';
import type { HeaderDescriber } from './context';
import { nameOf } from './display';
import { address, bits, type Field, flag, type Layout, protocol, uint } from './field';
import type { TreeWriter } from './writer';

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

const ETHER_TYPE = { hex: true, valueNames: ETHER_TYPE_NAMES };
/** Up to this, the field is the length of an IEEE 802.3 frame and no type. */
const MAX_FRAME_LENGTH = 1500;
const MAC_BYTES = 6;
const anyMac = address('mac', 'eth.addr', 'Source or destination');

export const LINK_FIELDS = {
  ethernet: protocol('eth', 'Ethernet'),
  anyMac,
  destination: address('mac', 'eth.dst', 'Destination', { alias: anyMac }),
  source: address('mac', 'eth.src', 'Source', { alias: anyMac }),
  type: uint('eth.type', 'Type', 2, ETHER_TYPE),
  length: uint('eth.len', 'Length', 2),

  vlan: protocol('vlan', '802.1Q VLAN'),
  vlanPriority: bits('vlan.priority', 'Priority', 0xe000),
  vlanDrop: flag('vlan.dei', 'Drop eligible', 0x1000),
  vlanId: bits('vlan.id', 'ID', 0x0fff),
  vlanType: uint('vlan.etype', 'Type', 2, ETHER_TYPE),
  vlanLength: uint('vlan.len', 'Length', 2),
  serviceVlan: protocol('ieee8021ad', '802.1ad service VLAN'),
  servicePriority: bits('ieee8021ad.priority', 'Priority', 0xe000),
  serviceId: bits('ieee8021ad.id', 'ID', 0x0fff),

  sll: protocol('sll', 'Linux cooked capture'),
  sllPacketType: uint('sll.pkttype', 'Packet type', 0, {
    valueNames: ['to this host', 'broadcast', 'multicast', 'to another host', 'sent by this host'],
  }),
  sllInterface: uint('sll.ifindex', 'Interface index', 4),
  sllAddressType: uint('sll.hatype', 'Address type', 2),
  sllAddressLength: uint('sll.halen', 'Address length', 0),
  sllSource: address('mac', 'sll.src.eth', 'Source'),
  sllType: uint('sll.etype', 'Protocol', 2, ETHER_TYPE),

  loopback: protocol('null', 'BSD loopback'),
  family: uint('null.family', 'Address family', 0),
  raw: protocol('raw', 'Raw IP'),

  mpls: protocol('mpls', 'MPLS'),
  mplsLabel: bits('mpls.label', 'Label', 0xfffff000),
  mplsClass: bits('mpls.exp', 'Traffic class', 0x0e00, { size: 4 }),
  mplsBottom: bits('mpls.bottom', 'Bottom of stack', MPLS_BOTTOM_OF_STACK, { size: 4 }),
  mplsTimeToLive: bits('mpls.ttl', 'Time to live', 0xff, { size: 4 }),

  pppoe: protocol('pppoes', 'PPPoE session'),
  pppoeSession: uint('pppoe.session_id', 'Session', 2, { hex: true }),
  pppoeLength: uint('pppoe.payload_length', 'Payload length', 2),
  pppProtocol: uint('ppp.protocol', 'PPP protocol', 2, { hex: true }),

  arp: protocol('arp', 'ARP'),
  arpOperation: uint('arp.opcode', 'Operation', 2, { valueNames: { 1: 'request', 2: 'reply' } }),
  arpSenderMac: address('mac', 'arp.src.hw_mac', 'Sender'),
  arpSender: address('ipv4', 'arp.src.proto_ipv4', 'Sender IP address'),
  arpTargetMac: address('mac', 'arp.dst.hw_mac', 'Target'),
  arpTarget: address('ipv4', 'arp.dst.proto_ipv4', 'Target IP address'),
};

const F = LINK_FIELDS;

function macAt(tree: TreeWriter, at: number, end: number): string {
  return hexOf(tree.bytes.subarray(at, Math.min(end, at + MAC_BYTES)), ':');
}

function describeType(tree: TreeWriter, name: string, at: number, typeField: Field, lengthField = typeField): void {
  if (!tree.has(at + 2)) return;
  const isLength = u16(tree.bytes, at) <= MAX_FRAME_LENGTH;
  const type = tree.read(isLength ? lengthField : typeField, at);
  tree.layerColumns(name, () => (isLength ? 'IEEE 802.3 frame' : nameOf(typeField, type)));
}

export const describeEthernet: HeaderDescriber = (tree, start, end) => {
  const source = (): string => macAt(tree, start + EthernetAt.Source, end);
  const destination = (): string => macAt(tree, start + EthernetAt.Destination, end);
  tree.addresses(source, destination);
  tree.caption(() => `${source()} → ${destination()}`);
  tree.read(F.destination, start + EthernetAt.Destination);
  tree.read(F.source, start + EthernetAt.Source);
  describeType(tree, 'Ethernet', start + EthernetAt.Type, F.type, F.length);
};

/** The EtherType just before a tag tells which kind it is. */
export function isServiceVlan(bytes: Uint8Array, start: number): boolean {
  return u16(bytes, start - 2) === EtherType.ServiceVlan;
}

export const describeVlan: HeaderDescriber = (tree, start) => {
  const isService = isServiceVlan(tree.bytes, start);
  tree.read(isService ? F.servicePriority : F.vlanPriority, start + VlanAt.Tag);
  if (!isService) tree.read(F.vlanDrop, start + VlanAt.Tag);
  const id = tree.read(isService ? F.serviceId : F.vlanId, start + VlanAt.Tag);
  tree.caption(() => `ID ${id}`);
  if (!isService) describeType(tree, 'VLAN', start + VlanAt.Type, F.vlanType, F.vlanLength);
};

function describeCookedAddress(tree: TreeWriter, length: number, at: number, end: number): void {
  if (length !== MAC_BYTES) return;
  tree.read(F.sllSource, at);
  tree.addresses(
    () => macAt(tree, at, end),
    () => '',
  );
}

export const describeSll: HeaderDescriber = (tree, start, end) => {
  const { bytes } = tree;
  const length = u16(bytes, start + SllAt.AddressLength);
  tree.value(F.sllPacketType, u16(bytes, start), start, start + SllAt.AddressType);
  tree.read(F.sllAddressType, start + SllAt.AddressType);
  tree.value(F.sllAddressLength, length, start + SllAt.AddressLength, start + SllAt.Address);
  describeCookedAddress(tree, length, start + SllAt.Address, end);
  describeType(tree, 'SLL', start + SllAt.Type, F.sllType);
};

export const describeSll2: HeaderDescriber = (tree, start, end) => {
  const { bytes } = tree;
  const length = bytes[start + Sll2At.AddressLength];
  describeType(tree, 'SLL', start + Sll2At.Type, F.sllType);
  tree.read(F.sllInterface, start + Sll2At.Interface);
  tree.read(F.sllAddressType, start + Sll2At.AddressType);
  tree.value(
    F.sllPacketType,
    bytes[start + Sll2At.PacketType],
    start + Sll2At.PacketType,
    start + Sll2At.AddressLength,
  );
  tree.value(F.sllAddressLength, length, start + Sll2At.AddressLength, start + Sll2At.Address);
  describeCookedAddress(tree, length, start + Sll2At.Address, end);
};

/** The family is small, so in either byte order it is the one byte that is not 0. */
export const describeLoopback: HeaderDescriber = (tree, start) => {
  tree.value(F.family, tree.bytes[start] | tree.bytes[start + 3], start, start + 4);
};

export const describeMpls: HeaderDescriber = (tree, start) => {
  const label = tree.read(F.mplsLabel, start);
  tree.caption(() => `label ${label}`);
  for (const field of [F.mplsClass, F.mplsBottom, F.mplsTimeToLive]) tree.read(field, start);
  tree.layerColumns('MPLS', () => `Label ${label}`);
};

const PPPOE_LAYOUT: Layout = [
  [F.pppoeSession, PppoeAt.Session],
  [F.pppoeLength, PppoeAt.Length],
  [F.pppProtocol, PppoeAt.PppProtocol],
];

export const describePppoe: HeaderDescriber = (tree, start) => tree.layout(PPPOE_LAYOUT, start);

/** RFC 826, for IPv4 over Ethernet. */
const enum ArpAt {
  Protocol = 2,
  Operation = 6,
  SenderMac = 8,
  Sender = 14,
  TargetMac = 18,
  Target = 24,
  End = 28,
}

const ARP_LAYOUT: Layout = [
  [F.arpSenderMac, ArpAt.SenderMac],
  [F.arpSender, ArpAt.Sender],
  [F.arpTargetMac, ArpAt.TargetMac],
  [F.arpTarget, ArpAt.Target],
];

export const describeArp: HeaderDescriber = (tree, start, end) => {
  const operation = tree.read(F.arpOperation, start + ArpAt.Operation);
  tree.layerColumns('ARP', () => nameOf(F.arpOperation, operation));
  if (u16(tree.bytes, start + ArpAt.Protocol) !== EtherType.Ipv4) return;
  tree.layout(ARP_LAYOUT, start);
  if (start + ArpAt.End > end) return;
  tree.appendInfo(
    () => ` ${formatIpv4(tree.bytes, start + ArpAt.Sender)} → ${formatIpv4(tree.bytes, start + ArpAt.Target)}`,
  );
};
