import { nameOf } from '../../tree/display';
import { protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { TZSP, TzspAt } from './protocol';

export const TZSP_FIELDS = {
  tzsp: protocol('tzsp', 'TZSP', 'A frame that a router sniffed and sent on.'),
  version: uint('tzsp.version', 'Version', 1),
  type: uint('tzsp.type', 'Type', 1, { valueNames: { 0: 'received', 1: 'to transmit', 4: 'keep-alive' } }),
  encapsulation: uint('tzsp.encap', 'Encapsulation', 2, { valueNames: { 1: 'Ethernet', 18: 'IEEE 802.11' } }),
};

const F = TZSP_FIELDS;

const describeTzsp: HeaderDescriber = (tree, start, end) => {
  tree.read(F.version, start + TzspAt.Version);
  const type = tree.read(F.type, start + TzspAt.Type);
  tree.read(F.encapsulation, start + TzspAt.Encapsulation);
  tree.range('Tags', start + TzspAt.Tags, end);
  tree.layerColumns('TZSP', () => nameOf(F.type, type));
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: TZSP, fields: F, header: { node: F.tzsp, describe: describeTzsp } },
];
