import { nameOf } from '../../tree/display';
import { type Field, type Layout, octets, protocol, text, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { arfcnsIn, OML_FORMATTED, OML_MANUFACTURER, OmlAt, OmlTag, OmlType, radioAttributes } from './messages';
import { OML } from './protocol';

/** TS 52.021 §9.1: each is followed by its ACK and its NACK. */
const PROCEDURES = {
  0x0d: 'Activate software',
  0x41: 'Set BTS attributes',
  [OmlType.SetRadioAttributes]: 'Set radio carrier attributes',
  [OmlType.SetChannelAttributes]: 'Set channel attributes',
  0x69: 'Change administrative state',
  0x74: 'Opstart',
  0xe0: 'RSL connect',
  0xf5: 'Set attributes',
};

const MESSAGE_NAMES: Record<number, string> = {
  0x0a: 'Software activate request',
  0x0b: 'Software activate request ACK',
  0x10: 'Software activated report',
  0x61: 'State changed event report',
  0x62: 'Failure event report',
  0x81: 'Get attributes',
  [OmlType.GetAttributesResponse]: 'Get attributes response',
  ...Object.fromEntries(
    Object.entries(PROCEDURES).flatMap(([type, name]) =>
      ['', ' ACK', ' NACK'].map((end, step) => [Number(type) + step, name + end]),
    ),
  ),
};

export const OML_FIELDS = {
  oml: protocol('gsm_abis_oml', 'A-bis operation and maintenance'),
  discriminator: uint('gsm_abis_oml.msg_dsc', 'Discriminator', 1, {
    hex: true,
    valueNames: { [OML_FORMATTED]: 'formatted', [OML_MANUFACTURER]: 'manufacturer-defined' },
  }),
  placement: uint('gsm_abis_oml.placement', 'Placement', 1, { hex: true }),
  sequence: uint('gsm_abis_oml.sequence', 'Sequence number', 1),
  length: uint('gsm_abis_oml.length', 'Length', 1, { unit: 'bytes' }),
  manufacturer: text('gsm_abis_oml.manuf_id_val', 'Manufacturer'),
  type: uint('gsm_abis_oml.fom.msg_type', 'Message type', 1, { hex: true, valueNames: MESSAGE_NAMES }),
  objectClass: uint('gsm_abis_oml.fom.obj_class', 'Object', 1, {
    hex: true,
    valueNames: {
      0x00: 'site manager',
      0x01: 'BTS',
      0x02: 'radio carrier',
      0x03: 'channel',
      0x04: 'baseband transceiver',
      0xf0: 'GPRS NSE',
      0xf1: 'GPRS cell',
      0xf2: 'GPRS NS-VC',
    },
  }),
  bts: uint('gsm_abis_oml.fom.obj_inst.bts', 'BTS', 1),
  trx: uint('gsm_abis_oml.fom.obj_inst.trx', 'TRX', 1),
  timeslot: uint('gsm_abis_oml.fom.obj_inst.ts', 'Timeslot', 1),
  arfcn: uint('gsm_abis_oml.fom.attr.arfcn', 'ARFCN', 2),
  combination: uint('gsm_abis_oml.fom.attr.chan_comb', 'Channel combination', 1, {
    valueNames: ['TCH/F', 'TCH/H', 'TCH/H with SDCCH', 'SDCCH/8', 'BCCH', 'BCCH with SDCCH/4'],
  }),
  hsn: uint('gsm_abis_oml.fom.attr.hsn', 'HSN', 1),
  maio: uint('gsm_abis_oml.fom.attr.maio', 'MAIO', 1),
  trainingSequence: uint('gsm_abis_oml.fom.attr.tsc', 'Training sequence', 1),
  attributes: octets('gsm_abis_oml.fom.attributes', 'Attributes', { help: 'Those that are not read further.' }),
};

const F = OML_FIELDS;
/** In an object instance, for a level that does not apply. */
const NO_INSTANCE = 0xff;

/** An ACK repeats the attributes. */
const WITH_RADIO_ATTRIBUTES = [OmlType.SetRadioAttributes, OmlType.SetChannelAttributes].flatMap((type) => [
  type,
  type + 1,
]);

const HEADER_LAYOUT: Layout = [
  [F.placement, OmlAt.Placement],
  [F.sequence, OmlAt.Sequence],
  [F.length, OmlAt.Length],
];

const ATTRIBUTE_FIELDS: Readonly<Record<number, Field | undefined>> = {
  [OmlTag.ChannelCombination]: F.combination,
  [OmlTag.Hsn]: F.hsn,
  [OmlTag.Maio]: F.maio,
  [OmlTag.TrainingSequence]: F.trainingSequence,
};

function describeRadioAttributes(tree: TreeWriter, start: number, end: number): void {
  const attribute = radioAttributes(tree.bytes, start, end);
  while (attribute.next()) {
    const field = ATTRIBUTE_FIELDS[attribute.tag];
    if (field) tree.read(field, attribute.start);
    else if (attribute.tag === OmlTag.ArfcnList) {
      arfcnsIn(attribute).forEach((_, index) => tree.read(F.arfcn, attribute.start + 2 * index));
    } else tree.range(F.attributes, attribute.at, attribute.end);
  }
  if (attribute.isCut) tree.range(F.attributes, attribute.at, end);
}

function describeOml({ tree }: Visit, start: number, end: number): void {
  if (!tree.wants(OML_FIELDS)) return;
  tree.open(F.oml, start, end);
  const discriminator = tree.read(F.discriminator, start + OmlAt.Discriminator);
  tree.layout(HEADER_LAYOUT, start);
  // A manufacturer's name, with its length before and a NUL after, moves the rest back.
  let base = start;
  if (discriminator === OML_MANUFACTURER && start + OmlAt.Type < end) {
    base += 1 + tree.bytes[start + OmlAt.Type];
    tree.range(F.manufacturer, start + OmlAt.Type + 1, base + OmlAt.Type - 1);
  }
  const type = tree.read(F.type, base + OmlAt.Type);
  const objectClass = tree.read(F.objectClass, base + OmlAt.ObjectClass);
  const instance = [F.bts, F.trx, F.timeslot].map((field, level) => tree.read(field, base + OmlAt.Bts + level));
  if (WITH_RADIO_ATTRIBUTES.includes(type)) describeRadioAttributes(tree, base, end);
  else tree.range(F.attributes, base + OmlAt.Attributes, end);

  const info = (): string =>
    `${nameOf(F.type, type)}, ${nameOf(F.objectClass, objectClass)} ${instance.filter((level) => level !== NO_INSTANCE).join('/')}`.trim();
  tree.caption(info);
  tree.columns('OML', info);
  tree.close();
}

export const TREES: readonly ProtocolTree[] = [{ protocol: OML, fields: F, describe: describeOml }];
