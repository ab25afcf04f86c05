import { nameOf } from '../../tree/display';
import { protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { ETHER_TYPE_NAMES } from '../ethernet/tree';
import { GRE, GRE_BASE_HEADER, GreMask, GreType } from './protocol';

export const GRE_FIELDS = {
  gre: protocol('gre', 'GRE'),
  flags: uint('gre.flags_and_version', 'Flags and version', 2, { hex: true }),
  type: uint('gre.proto', 'Protocol type', 2, {
    hex: true,
    valueNames: { ...ETHER_TYPE_NAMES, [GreType.Erspan2]: 'ERSPAN', [GreType.Erspan3]: 'ERSPAN III' },
  }),
  checksum: uint('gre.checksum', 'Checksum', 2, { hex: true }),
  key: uint('gre.key', 'Key', 4, { hex: true }),
  sequence: uint('gre.sequence_number', 'Sequence number', 4),
};

const F = GRE_FIELDS;

const GRE_OPTIONS = [
  [GreMask.Checksum | GreMask.Routing, F.checksum],
  [GreMask.Key, F.key],
  [GreMask.Sequence, F.sequence],
] as const;

const describeGre: HeaderDescriber = (tree, start) => {
  const flags = tree.read(F.flags, start);
  const type = tree.read(F.type, start + 2);
  tree.layerColumns('GRE', () => nameOf(F.type, type));
  const present = GRE_OPTIONS.filter(([mask]) => flags & mask);
  present.forEach(([, field], index) => tree.read(field, start + GRE_BASE_HEADER + 4 * index));
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: GRE, fields: F, header: { node: F.gre, describe: describeGre } },
];
