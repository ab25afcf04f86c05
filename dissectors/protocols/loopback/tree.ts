import { protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { LOOPBACK } from './protocol';

export const LOOPBACK_FIELDS = {
  loopback: protocol('null', 'BSD loopback'),
  family: uint('null.family', 'Address family', 0),
};

const F = LOOPBACK_FIELDS;

/** The family is small, so in either byte order it is the one byte that is not 0. */
const describeLoopback: HeaderDescriber = (tree, start) => {
  tree.value(F.family, tree.bytes[start] | tree.bytes[start + 3], start, start + 4);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: LOOPBACK, fields: F, header: { node: F.loopback, describe: describeLoopback } },
];
