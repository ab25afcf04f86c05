// The elements that say who is on a channel, why a call ends, and whether a cell uses DTX.
// No identity goes into a caption: captions reach the Info column, and from there reports.
import { bits, type Field, text, uint } from '../../tree/field';
import type { TreeWriter } from '../../tree/writer';
import { CELL_OPTIONS_AT, DTX_ON_SACCH, sacchDtxCode } from './cell-options';
import { CAUSE_MASK } from './connection-steps';
import {
  afterFirstOctets,
  callElements,
  CallTag,
  IDENTITY_TYPE_MASK,
  type IdentitySpan,
  identitySpansOf,
  IdentityType,
  readIdentity,
  readNumber,
  TMSI_BYTES,
} from './identities';
import { Discriminator, messageKindOf, MessageKind } from './message-kinds';

const DTX_WORDS = { may: 'may', shall: 'shall', 'shall-not': 'shall not' };

const tmsi = uint('3gpp.tmsi', 'TMSI', TMSI_BYTES, { hex: true });

export const CONNECTION_FIELDS = {
  identityType: bits('gsm_a.ie.mobileid.type', 'Identity type', IDENTITY_TYPE_MASK, {
    valueNames: ['No Identity', 'IMSI', 'IMEI', 'IMEISV', 'TMSI/P-TMSI/M-TMSI'],
  }),
  imsi: text('e212.imsi', 'IMSI'),
  tmsi,
  pagedTmsi: uint('gsm_a.tmsi', 'TMSI', TMSI_BYTES, {
    hex: true,
    alias: tmsi,
    help: 'In a paging request of type 2 or 3.',
  }),
  imei: text('gsm_a.imei', 'IMEI'),
  imeisv: text('gsm_a.imeisv', 'IMEISV', 'The IMEI without its check digit, then the software version.'),
  called: text('gsm_a.dtap.cld_party_bcd_num', 'Called number'),
  calling: text('gsm_a.dtap.clg_party_bcd_num', 'Calling number'),
  connected: text('gsm_a.dtap.conn_num', 'Connected number'),
  redirecting: text('gsm_a.dtap.red_party_bcd_num', 'Redirecting number'),
  service: bits('gsm_a.dtap.service_type', 'Service', 0x0f, {
    valueNames: {
      1: 'Mobile originating call',
      2: 'Emergency call',
      4: 'Short message service',
      8: 'Supplementary service',
    },
  }),
  cause: bits('gsm_a.dtap.cause', 'Cause', CAUSE_MASK, {
    hex: true,
    valueNames: {
      1: 'unassigned number',
      16: 'normal clearing',
      17: 'user busy',
      18: 'no user responding',
      19: 'no answer',
      21: 'call rejected',
      31: 'normal, unspecified',
      34: 'no channel available',
      38: 'network out of order',
      41: 'temporary failure',
      47: 'resources unavailable',
      102: 'timer expired',
    },
  }),
  radioCause: uint('gsm_a.rr.RRcause', 'RR cause', 1, {
    valueNames: {
      0: 'Normal event',
      1: 'Abnormal release, unspecified',
      2: 'Abnormal release, channel unacceptable',
      3: 'Abnormal release, timer expired',
      4: 'Abnormal release, no activity on the radio path',
      5: 'Preemptive release',
      9: 'Channel mode unacceptable',
      10: 'Frequency not implemented',
      111: 'Protocol error unspecified',
    },
  }),
  handoverReference: uint('gsm_a.rr.ho_ref_val', 'Handover reference', 1),
  dtxOnBcch: bits('gsm_a.rr.dtx_bcch', 'Uplink DTX', 0x30, {
    valueNames: Object.values(DTX_WORDS).map((word) => `The MSs ${word} use it`),
  }),
  dtxOnSacch: uint('gsm_a.rr.dtx_sacch', 'Uplink DTX', 0, {
    valueNames: DTX_ON_SACCH.map(
      ([full, half]) => `The MS ${DTX_WORDS[full]} use it on TCH-F, and ${DTX_WORDS[half]} on TCH-H`,
    ),
  }),
};

const F = CONNECTION_FIELDS;

const DIGIT_FIELDS: Readonly<Record<number, Field | undefined>> = {
  [IdentityType.Imsi]: F.imsi,
  [IdentityType.Imei]: F.imei,
  [IdentityType.Imeisv]: F.imeisv,
};

const NUMBER_FIELDS: Readonly<Record<number, Field | undefined>> = {
  [CallTag.CalledNumber]: F.called,
  [CallTag.CallingNumber]: F.calling,
  [CallTag.ConnectedNumber]: F.connected,
  [CallTag.RedirectingNumber]: F.redirecting,
};

const WITH_RADIO_CAUSE: readonly MessageKind[] = [
  MessageKind.ChannelRelease,
  MessageKind.AssignmentComplete,
  MessageKind.AssignmentFailure,
  MessageKind.HandoverComplete,
  MessageKind.HandoverFailure,
];

/** Into the node that is open. */
export function describeIdentity(tree: TreeWriter, span: IdentitySpan): void {
  const { start, end, isBareTmsi } = span;
  if (isBareTmsi) return void tree.read(F.pagedTmsi, start);
  const type = tree.read(F.identityType, start);
  if (type === IdentityType.Tmsi) tree.read(F.tmsi, start + 1);
  const [field, identity] = [DIGIT_FIELDS[type], readIdentity(tree.bytes, span)];
  if (field && identity) tree.value(field, identity.text, start, end);
}

function describeCallControl(tree: TreeWriter, start: number, end: number): void {
  const { bytes } = tree;
  if (messageKindOf(bytes, start, end) === MessageKind.Disconnect)
    tree.read(F.cause, afterFirstOctets(bytes, start + 3));
  for (const element = callElements(bytes, start, end); element.next();) {
    const field = NUMBER_FIELDS[element.tag];
    const number = field && readNumber(element);
    if (number) tree.value(field, number, element.start, element.end);
    else if (element.tag === CallTag.Cause) tree.read(F.cause, afterFirstOctets(bytes, element.start));
  }
}

/** Of the message at `[start..end)`, into its node. */
export function describeConnection(tree: TreeWriter, start: number, end: number): void {
  const kind = messageKindOf(tree.bytes, start, end);
  if (kind >> 8 === Discriminator.CallControl) describeCallControl(tree, start, end);
  else if (kind === MessageKind.ServiceRequest) tree.read(F.service, start + 2);
  else if (WITH_RADIO_CAUSE.includes(kind)) tree.read(F.radioCause, start + 2);
  else if (kind === MessageKind.SystemInformation3) tree.read(F.dtxOnBcch, start + CELL_OPTIONS_AT.bcch);
  else if (kind === MessageKind.SystemInformation6) {
    const at = start + CELL_OPTIONS_AT.sacch;
    tree.value(F.dtxOnSacch, sacchDtxCode(tree.bytes[at]), at, at + 1);
  }
  for (const span of identitySpansOf(tree.bytes, start, end)) {
    tree.open('Mobile identity', span.start, span.end);
    describeIdentity(tree, span);
    tree.close();
  }
}
