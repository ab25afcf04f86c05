import { protocol, text, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import { type LineRule, textMessageDescriber } from '../sdp/tree';
import { SIP } from './protocol';

export const SIP_FIELDS = {
  sip: protocol('sip', 'Session Initiation Protocol'),
  method: text('sip.Method', 'Method'),
  uri: text('sip.r-uri', 'Request URI'),
  status: uint('sip.Status-Code', 'Status code', 0),
  callId: text('sip.Call-ID', 'Call-ID'),
  from: text('sip.From', 'From'),
  to: text('sip.To', 'To'),
  sequence: text('sip.CSeq', 'CSeq'),
};

const F = SIP_FIELDS;

const SIP_FIRST_LINE: readonly LineRule[] = [
  [/^SIP\/2\.0 (\d{3})/d, F.status],
  [/^(\S+) (\S+)/d, F.method, F.uri],
];

const SIP_HEADERS: readonly LineRule[] = [
  [/^(?:call-id|i)\s*:\s*(.*)/di, F.callId],
  [/^(?:from|f)\s*:\s*(.*)/di, F.from],
  [/^(?:to|t)\s*:\s*(.*)/di, F.to],
  [/^cseq\s*:\s*(.*)/di, F.sequence],
];

const describe = textMessageDescriber({
  fields: F,
  node: F.sip,
  name: 'SIP',
  firstLine: SIP_FIRST_LINE,
  headers: SIP_HEADERS,
});

export const TREES: readonly ProtocolTree[] = [{ protocol: SIP, fields: F, describe }];
