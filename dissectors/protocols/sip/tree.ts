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
  fromUser: text('sip.from.user', 'From user'),
  toUser: text('sip.to.user', 'To user'),
  sequence: text('sip.CSeq', 'CSeq'),
};

const F = SIP_FIELDS;

const SIP_FIRST_LINE: readonly LineRule[] = [
  [/^SIP\/2\.0 (\d{3})/d, F.status],
  [/^(\S+) (\S+)/d, F.method, F.uri],
];

const SIP_HEADERS: readonly LineRule[] = [
  [/^(?:call-id|i)\s*:\s*(.*)/di, F.callId],
  [/^(?:from|f)\s*:\s*((?:.*?sips?:([^@:;>\s]+)[^@>\s]*@)?.*)/di, F.from, F.fromUser],
  [/^(?:to|t)\s*:\s*((?:.*?sips?:([^@:;>\s]+)[^@>\s]*@)?.*)/di, F.to, F.toUser],
  [/^cseq\s*:\s*(.*)/di, F.sequence],
];

/** A user is a subscriber's number, and a parameter may hold an IMEI. */
const USER_OR_PARAMETERS = /(?<=\bsips?:)[^@\s]+(?=@)|(?<=\btel:|\burn:|;)\S+/gi;

const describe = textMessageDescriber({
  fields: F,
  node: F.sip,
  name: 'SIP',
  firstLine: SIP_FIRST_LINE,
  headers: SIP_HEADERS,
  withheld: USER_OR_PARAMETERS,
});

export const TREES: readonly ProtocolTree[] = [{ protocol: SIP, fields: F, describe }];
