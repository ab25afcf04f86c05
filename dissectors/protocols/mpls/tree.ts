import { bits, protocol } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { MPLS, MPLS_BOTTOM_OF_STACK } from './protocol';

export const MPLS_FIELDS = {
  mpls: protocol('mpls', 'MPLS'),
  label: bits('mpls.label', 'Label', 0xfffff000),
  class: bits('mpls.exp', 'Traffic class', 0x0e00, { size: 4 }),
  bottom: bits('mpls.bottom', 'Bottom of stack', MPLS_BOTTOM_OF_STACK, { size: 4 }),
  timeToLive: bits('mpls.ttl', 'Time to live', 0xff, { size: 4 }),
};

const F = MPLS_FIELDS;

const describeMpls: HeaderDescriber = (tree, start) => {
  const label = tree.read(F.label, start);
  tree.caption(() => `label ${label}`);
  for (const field of [F.class, F.bottom, F.timeToLive]) tree.read(field, start);
  tree.layerColumns('MPLS', () => `Label ${label}`);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: MPLS, fields: F, header: { node: F.mpls, describe: describeMpls } },
];
