import { u16 } from '../../bytes';
import { formatIpv4 } from '../../network/address';
import { nameOf } from '../../tree/display';
import { address, type Layout, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { EtherType } from '../ethernet/protocol';
import { ARP } from './protocol';

export const ARP_FIELDS = {
  arp: protocol('arp', 'ARP'),
  operation: uint('arp.opcode', 'Operation', 2, { valueNames: { 1: 'request', 2: 'reply' } }),
  senderMac: address('mac', 'arp.src.hw_mac', 'Sender'),
  sender: address('ipv4', 'arp.src.proto_ipv4', 'Sender IP address'),
  targetMac: address('mac', 'arp.dst.hw_mac', 'Target'),
  target: address('ipv4', 'arp.dst.proto_ipv4', 'Target IP address'),
};

const F = ARP_FIELDS;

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
  [F.senderMac, ArpAt.SenderMac],
  [F.sender, ArpAt.Sender],
  [F.targetMac, ArpAt.TargetMac],
  [F.target, ArpAt.Target],
];

const describeArp: HeaderDescriber = (tree, start, end) => {
  const operation = tree.read(F.operation, start + ArpAt.Operation);
  tree.layerColumns('ARP', () => nameOf(F.operation, operation));
  if (u16(tree.bytes, start + ArpAt.Protocol) !== EtherType.Ipv4) return;
  tree.layout(ARP_LAYOUT, start);
  if (start + ArpAt.End > end) return;
  tree.appendInfo(
    () => ` ${formatIpv4(tree.bytes, start + ArpAt.Sender)} → ${formatIpv4(tree.bytes, start + ArpAt.Target)}`,
  );
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: ARP, fields: F, header: { node: F.arp, describe: describeArp } },
];
