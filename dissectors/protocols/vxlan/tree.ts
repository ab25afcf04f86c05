import { protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { VXLAN, VxlanAt } from './protocol';

export const VXLAN_FIELDS = {
  vxlan: protocol('vxlan', 'VXLAN'),
  flags: uint('vxlan.flags', 'Flags', 2, { hex: true }),
  network: uint('vxlan.vni', 'Network identifier', 3),
};

const F = VXLAN_FIELDS;

const describeVxlan: HeaderDescriber = (tree, start) => {
  tree.read(F.flags, start + VxlanAt.Flags);
  const network = tree.read(F.network, start + VxlanAt.Network);
  tree.caption(() => `network ${network}`);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: VXLAN, fields: F, header: { node: F.vxlan, describe: describeVxlan } },
];
