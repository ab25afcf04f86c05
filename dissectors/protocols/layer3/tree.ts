// Layer 3 of the radio interface (TS 24.007): every message is named, and those that set up a call are read.
import type { Elements } from '../../elements';
import { hex } from '../../number-text';
import { nameOf } from '../../tree/display';
import { bits, type Field, flag, type Layout, protocol, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { CONNECTION_FIELDS, describeConnection } from './connection-tree';
import { decodeChannelSequence, decodeFrequencyList } from './frequencies';
import { Discriminator, SEQUENCED_TYPE_MASK } from './message-kinds';
import { LAYER3 } from './protocol';
import { CHANNEL_DESCRIPTION_BYTES } from './rr-elements';
import { CODEC_SET_FIELDS, describeChannelDescription, describeMultiRate, RR_ELEMENT_FIELDS } from './rr-elements-tree';
import {
  ASSIGNING_LAYOUTS,
  CELL_CHANNELS_BYTES,
  IMMEDIATE_IS_PACKET_FLOW,
  ImmediateAt,
  MEASUREMENT_DTX_USED,
  readCellChannels,
  RR_DISCRIMINATOR,
  RR_HEADER,
  rrElements,
  RrTag,
  RrType,
} from './rr-messages';

const RR_NAMES = {
  0x00: 'System information 13',
  0x02: 'System information 2bis',
  0x03: 'System information 2ter',
  0x05: 'System information 5bis',
  0x06: 'System information 5ter',
  0x07: 'System information 2quater',
  0x0d: 'Channel release',
  [RrType.ChannelModeModify]: 'Channel mode modify',
  0x12: 'RR status',
  0x13: 'Classmark enquiry',
  0x14: 'Frequency redefinition',
  [RrType.MeasurementReport]: 'Measurement report',
  0x16: 'Classmark change',
  [RrType.ChannelModeModifyAck]: 'Channel mode modify acknowledge',
  [RrType.SystemInformation1]: 'System information 1',
  0x1a: 'System information 2',
  0x1b: 'System information 3',
  0x1c: 'System information 4',
  0x1d: 'System information 5',
  0x1e: 'System information 6',
  0x21: 'Paging request 1',
  0x22: 'Paging request 2',
  0x24: 'Paging request 3',
  0x27: 'Paging response',
  0x28: 'Handover failure',
  0x29: 'Assignment complete',
  [RrType.HandoverCommand]: 'Handover command',
  0x2c: 'Handover complete',
  0x2d: 'Physical information',
  [RrType.AssignmentCommand]: 'Assignment command',
  0x2f: 'Assignment failure',
  0x32: 'Ciphering mode complete',
  0x34: 'GPRS suspension request',
  0x35: 'Ciphering mode command',
  0x39: 'Immediate assignment extended',
  0x3a: 'Immediate assignment reject',
  [RrType.ImmediateAssignment]: 'Immediate assignment',
};

const CALL_CONTROL_NAMES = {
  0x01: 'Alerting',
  0x02: 'Call proceeding',
  0x03: 'Progress',
  0x05: 'Setup',
  0x07: 'Connect',
  0x08: 'Call confirmed',
  0x0e: 'Emergency setup',
  0x0f: 'Connect acknowledge',
  0x18: 'Hold',
  0x1c: 'Retrieve',
  0x25: 'Disconnect',
  0x2a: 'Release complete',
  0x2d: 'Release',
  0x31: 'Stop DTMF',
  0x32: 'Stop DTMF acknowledge',
  0x35: 'Start DTMF',
  0x36: 'Start DTMF acknowledge',
};

const MOBILITY_NAMES = {
  0x01: 'IMSI detach indication',
  0x02: 'Location updating accept',
  0x04: 'Location updating reject',
  0x08: 'Location updating request',
  0x12: 'Authentication request',
  0x14: 'Authentication response',
  0x18: 'Identity request',
  0x19: 'Identity response',
  0x1a: 'TMSI reallocation command',
  0x1b: 'TMSI reallocation complete',
  0x21: 'CM service accept',
  0x22: 'CM service reject',
  0x24: 'CM service request',
  0x28: 'CM re-establishment request',
  0x32: 'MM information',
};

export const LAYER3_FIELDS = {
  dedicated: protocol('gsm_a.dtap', 'Layer 3', 'A message on a dedicated channel.'),
  common: protocol(
    'gsm_a.ccch',
    'Layer 3, broadcast',
    'A message on the BCCH or CCCH, or system information on a SACCH.',
  ),
  discriminator: bits('gsm_a.L3_protocol_discriminator', 'Protocol', 0x0f, {
    valueNames: {
      [Discriminator.CallControl]: 'call control',
      [Discriminator.Mobility]: 'mobility management',
      [RR_DISCRIMINATOR]: 'radio resources',
      [Discriminator.ShortMessages]: 'SMS',
    },
  }),
  rrType: uint('gsm_a.dtap.msg_rr_type', 'RR message', 1, { hex: true, valueNames: RR_NAMES }),
  callControlType: bits('gsm_a.dtap.msg_cc_type', 'CC message', SEQUENCED_TYPE_MASK, {
    hex: true,
    valueNames: CALL_CONTROL_NAMES,
  }),
  mobilityType: bits('gsm_a.dtap.msg_mm_type', 'MM message', SEQUENCED_TYPE_MASK, {
    hex: true,
    valueNames: MOBILITY_NAMES,
  }),
  dtxUsed: flag('gsm_a.rr.dtx_used', 'Uplink DTX was used', MEASUREMENT_DTX_USED),
  levelFull: bits('gsm_a.rr.rxlev_full_serv_cell', 'RXLEV-FULL', 0x3f, { explain: levelText }),
  isInvalid: flag('gsm_a.rr.meas_valid', 'Measurements', 0x40, { valueNames: ['valid', 'not valid'] }),
  levelSub: bits('gsm_a.rr.rxlev_sub_serv_cell', 'RXLEV-SUB', 0x3f, { explain: levelText }),
  qualityFull: bits('gsm_a.rr.rxqual_full_serv_cell', 'RXQUAL-FULL', 0x70),
  qualitySub: bits('gsm_a.rr.rxqual_sub_serv_cell', 'RXQUAL-SUB', 0x0e),
};

const F = LAYER3_FIELDS;

const TYPE_FIELDS: Readonly<Record<number, Field | undefined>> = {
  [Discriminator.CallControl]: F.callControlType,
  [Discriminator.Mobility]: F.mobilityType,
  [RR_DISCRIMINATOR]: F.rrType,
};

/** §10.5.2.20. */
const MEASUREMENT_LAYOUT: Layout = [
  [F.dtxUsed, 0],
  [F.levelFull, 0],
  [F.isInvalid, 1],
  [F.levelSub, 1],
  [F.qualityFull, 2],
  [F.qualitySub, 2],
];

/** TS 45.008 §8.1.4. */
export function levelText(rxLev: number): string {
  return `${rxLev - 110} dBm`;
}

function describeElement(tree: TreeWriter, element: Elements): void {
  const { tag, at, start, end } = element;
  const { frequencies, channelMode, allocation } = RR_ELEMENT_FIELDS;
  if (tag === RrTag.ChannelMode) tree.read(channelMode, start);
  else if (tag === RrTag.MobileAllocation) tree.range(allocation, start, end);
  else if (tag === RrTag.ChannelSequence) {
    tree.value(frequencies, decodeChannelSequence(element.value).join(' '), at, end);
  } else if (tag === RrTag.CellChannels || tag === RrTag.FrequencyList || tag === RrTag.FrequencyShortList) {
    tree.value(frequencies, decodeFrequencyList(element.value).join(' '), at, end);
  } else if (tag === RrTag.MultiRate) {
    tree.open('MultiRate configuration', at, end);
    describeMultiRate(tree, start, end);
    tree.close();
  } else tree.range(`Element ${hex(tag, 2)}`, at, end);
}

function describeRadioResources(tree: TreeWriter, type: RrType, start: number, end: number): void {
  const { bytes } = tree;
  const body = start + RR_HEADER;
  const layout = ASSIGNING_LAYOUTS.get(type);
  const cell = readCellChannels(bytes, start, end);
  if (cell) tree.value(RR_ELEMENT_FIELDS.frequencies, cell.join(' '), body, body + CELL_CHANNELS_BYTES);
  else if (type === RrType.MeasurementReport) tree.layout(MEASUREMENT_LAYOUT, body);
  else if (type === RrType.ImmediateAssignment && !(bytes[start + ImmediateAt.Mode] & IMMEDIATE_IS_PACKET_FLOW)) {
    describeChannelDescription(tree, start + ImmediateAt.Channel);
  } else if (type === RrType.ChannelModeModifyAck || layout) {
    const channelAt = start + (layout?.channelAt ?? RR_HEADER);
    describeChannelDescription(tree, channelAt);
    if (!layout || type === RrType.ChannelModeModify) {
      tree.read(RR_ELEMENT_FIELDS.channelMode, channelAt + CHANNEL_DESCRIPTION_BYTES);
    }
    if (type === RrType.HandoverCommand)
      tree.read(CONNECTION_FIELDS.handoverReference, channelAt + CHANNEL_DESCRIPTION_BYTES);
    if (layout) {
      for (const element = rrElements(bytes, start + layout.elementsAt, end); element.next();) {
        describeElement(tree, element);
      }
    }
  } else tree.range('Content', body, end);
}

/** Returns the message's name. */
export function describeLayer3(tree: TreeWriter, start: number, end: number, isCommon: boolean): string {
  if (end - start < RR_HEADER) return '';
  tree.open(isCommon ? F.common : F.dedicated, start, end);
  const discriminator = tree.read(F.discriminator, start);
  const typeField = TYPE_FIELDS[discriminator];
  const type = typeField ? tree.read(typeField, start + 1) : 0;
  const name = typeField ? nameOf(typeField, type) : nameOf(F.discriminator, discriminator);
  tree.caption(() => name);
  describeConnection(tree, start, end);
  if (discriminator === RR_DISCRIMINATOR) describeRadioResources(tree, type, start, end);
  else tree.range('Content', start + RR_HEADER, end);
  tree.close();
  return name;
}

const codecSetFields = Object.fromEntries(CODEC_SET_FIELDS.map((field) => [field.name, field]));

export const TREES: readonly ProtocolTree[] = [
  { protocol: LAYER3, fields: { ...LAYER3_FIELDS, ...CONNECTION_FIELDS, ...RR_ELEMENT_FIELDS, ...codecSetFields } },
];
