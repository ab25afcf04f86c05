import { protocol, text, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import { type LineRule, textMessageDescriber } from '../sdp/tree';
import { MGCP } from './protocol';

export const MGCP_FIELDS = {
  mgcp: protocol('mgcp', 'Media Gateway Control Protocol'),
  verb: text('mgcp.req.verb', 'Verb'),
  transaction: text('mgcp.transid', 'Transaction'),
  endpoint: text('mgcp.req.endpoint', 'Endpoint'),
  responseCode: uint('mgcp.rsp.rspcode', 'Response code', 0),
};

const F = MGCP_FIELDS;

const MGCP_FIRST_LINE: readonly LineRule[] = [
  [/^(\d{3}) (\d+)/d, F.responseCode, F.transaction],
  [/^(\S+) (\d+) (\S+)/d, F.verb, F.transaction, F.endpoint],
];

const describe = textMessageDescriber({
  fields: F,
  node: F.mgcp,
  name: 'MGCP',
  firstLine: MGCP_FIRST_LINE,
  headers: [],
});

export const TREES: readonly ProtocolTree[] = [{ protocol: MGCP, fields: F, describe }];
