import { u16 } from '../../bytes';
import { address, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { describeType, ETHER_TYPE, MAC_BYTES, macAt } from '../ethernet/tree';
import { SLL, SLL2, Sll2At, SllAt } from './protocol';

export const SLL_FIELDS = {
  sll: protocol('sll', 'Linux cooked capture'),
  packetType: uint('sll.pkttype', 'Packet type', 0, {
    valueNames: ['to this host', 'broadcast', 'multicast', 'to another host', 'sent by this host'],
  }),
  interface: uint('sll.ifindex', 'Interface index', 4),
  addressType: uint('sll.hatype', 'Address type', 2),
  addressLength: uint('sll.halen', 'Address length', 0),
  source: address('mac', 'sll.src.eth', 'Source'),
  type: uint('sll.etype', 'Protocol', 2, ETHER_TYPE),
};

const F = SLL_FIELDS;

function describeCookedAddress(tree: TreeWriter, length: number, at: number, end: number): void {
  if (length !== MAC_BYTES) return;
  tree.read(F.source, at);
  tree.addresses(
    () => macAt(tree, at, end),
    () => '',
  );
}

const describeSll: HeaderDescriber = (tree, start, end) => {
  const { bytes } = tree;
  const length = u16(bytes, start + SllAt.AddressLength);
  tree.value(F.packetType, u16(bytes, start), start, start + SllAt.AddressType);
  tree.read(F.addressType, start + SllAt.AddressType);
  tree.value(F.addressLength, length, start + SllAt.AddressLength, start + SllAt.Address);
  describeCookedAddress(tree, length, start + SllAt.Address, end);
  describeType(tree, 'SLL', start + SllAt.Type, F.type);
};

const describeSll2: HeaderDescriber = (tree, start, end) => {
  const { bytes } = tree;
  const length = bytes[start + Sll2At.AddressLength];
  describeType(tree, 'SLL', start + Sll2At.Type, F.type);
  tree.read(F.interface, start + Sll2At.Interface);
  tree.read(F.addressType, start + Sll2At.AddressType);
  tree.value(F.packetType, bytes[start + Sll2At.PacketType], start + Sll2At.PacketType, start + Sll2At.AddressLength);
  tree.value(F.addressLength, length, start + Sll2At.AddressLength, start + Sll2At.Address);
  describeCookedAddress(tree, length, start + Sll2At.Address, end);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: SLL, fields: F, header: { node: F.sll, describe: describeSll, holdsEtherType: true } },
  { protocol: SLL2, fields: F, header: { node: F.sll, describe: describeSll2, holdsEtherType: true } },
];
