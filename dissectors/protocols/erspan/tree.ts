import { bits, type Layout, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { GreType } from '../gre/protocol';
import { ERSPAN, ERSPAN_FRAME_TYPE, ErspanAt } from './protocol';

export const ERSPAN_FIELDS = {
  erspan: protocol('erspan', 'ERSPAN', 'A mirrored frame.'),
  version: bits('erspan.version', 'Version', 0xf000, { valueNames: { 1: 'type II', 2: 'type III' } }),
  vlan: bits('erspan.vlan', 'VLAN', 0x0fff),
  truncated: bits('erspan.truncated', 'Truncated', 0x0400),
  session: bits('erspan.spanid', 'Session', 0x03ff),
  index: bits('erspan.index', 'Port index', 0x000fffff),
  timestamp: uint('erspan.timestamp', 'Timestamp', 4),
  frameType: bits('erspan.ft', 'Frame type', ERSPAN_FRAME_TYPE, { valueNames: { 0: 'Ethernet', 2: 'IP' } }),
};

const F = ERSPAN_FIELDS;

const ERSPAN_LAYOUT: Layout = [
  [F.version, ErspanAt.VersionAndVlan],
  [F.vlan, ErspanAt.VersionAndVlan],
  [F.truncated, ErspanAt.Session],
  [F.session, ErspanAt.Session],
];

const describeErspan: HeaderDescriber = (tree, start, end, cursor) => {
  if (start === end) return tree.caption(() => 'type I');
  tree.layout(ERSPAN_LAYOUT, start);
  const isType3 = cursor.greType === GreType.Erspan3;
  tree.read(isType3 ? F.timestamp : F.index, start + ErspanAt.Index);
  if (isType3) tree.read(F.frameType, start + ErspanAt.Type3Flags);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: ERSPAN, fields: F, header: { node: F.erspan, describe: describeErspan } },
];
