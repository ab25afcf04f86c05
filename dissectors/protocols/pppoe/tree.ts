import { type Layout, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { PPPOE, PppoeAt } from './protocol';

export const PPPOE_FIELDS = {
  pppoe: protocol('pppoes', 'PPPoE session'),
  session: uint('pppoe.session_id', 'Session', 2, { hex: true }),
  length: uint('pppoe.payload_length', 'Payload length', 2),
  pppProtocol: uint('ppp.protocol', 'PPP protocol', 2, { hex: true }),
};

const F = PPPOE_FIELDS;

const PPPOE_LAYOUT: Layout = [
  [F.session, PppoeAt.Session],
  [F.length, PppoeAt.Length],
  [F.pppProtocol, PppoeAt.PppProtocol],
];

const describePppoe: HeaderDescriber = (tree, start) => tree.layout(PPPOE_LAYOUT, start);

export const TREES: readonly ProtocolTree[] = [
  { protocol: PPPOE, fields: F, header: { node: F.pppoe, describe: describePppoe } },
];
