import { u16 } from '../../bytes';
import { nameOf } from '../../tree/display';
import { protocol, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { ICMP, ICMPV6 } from './protocol';

export const ICMP_FIELDS = {
  icmp: protocol('icmp', 'ICMP'),
  icmpType: uint('icmp.type', 'Type', 1, {
    valueNames: {
      0: 'Echo reply',
      3: 'Destination unreachable',
      5: 'Redirect',
      8: 'Echo request',
      11: 'Time exceeded',
    },
  }),
  icmpCode: uint('icmp.code', 'Code', 1),
  icmpv6: protocol('icmpv6', 'ICMPv6'),
  icmpv6Type: uint('icmpv6.type', 'Type', 1, {
    valueNames: {
      1: 'Destination unreachable',
      2: 'Packet too big',
      3: 'Time exceeded',
      128: 'Echo request',
      129: 'Echo reply',
      133: 'Router solicitation',
      134: 'Router advertisement',
      135: 'Neighbour solicitation',
      136: 'Neighbour advertisement',
    },
  }),
  icmpv6Code: uint('icmpv6.code', 'Code', 1),
};

const F = ICMP_FIELDS;

/** Type and code, as one number. */
const ICMP_PORT_UNREACHABLE = 0x0303;
const ICMPV6_PORT_UNREACHABLE = 0x0104;

function describeIcmp(tree: TreeWriter, start: number, isVersion6: boolean): void {
  const typeField = isVersion6 ? F.icmpv6Type : F.icmpType;
  const type = tree.read(typeField, start);
  tree.read(isVersion6 ? F.icmpv6Code : F.icmpCode, start + 1);
  const isPortClosed = u16(tree.bytes, start) === (isVersion6 ? ICMPV6_PORT_UNREACHABLE : ICMP_PORT_UNREACHABLE);
  const info = (): string => (isPortClosed ? 'Port unreachable' : nameOf(typeField, type));
  tree.caption(info);
  tree.layerColumns(isVersion6 ? 'ICMPv6' : 'ICMP', info);
}

export const TREES: readonly ProtocolTree[] = [
  { protocol: ICMP, fields: F, header: { node: F.icmp, describe: (tree, start) => describeIcmp(tree, start, false) } },
  {
    protocol: ICMPV6,
    fields: F,
    header: { node: F.icmpv6, describe: (tree, start) => describeIcmp(tree, start, true) },
  },
];
