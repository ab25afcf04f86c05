import { terminatedTextOf } from '../../bytes';
import { BurstType, type Flow } from '../../events';
import { bits, flag, int, type Layout, octets, protocol, text, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { burstInPlace, describeBurst } from '../burst/tree';
import { BatchMask, LATER_BATCHED_HEADER, ModulationMask, Trxd2At, TrxdAt, TrxdMask, TrxdPdu } from './pdu';
import { TRXC, TRXD } from './protocol';
import { TrxReader } from './reader';

export const TRX_FIELDS = {
  trxd: protocol('osmo_trxd', 'TRXD', 'Bursts between a BTS and its transceiver.'),
  direction: uint('osmo_trx.direction', 'Direction', 0, {
    valueNames: { 1: 'to the transceiver', 2: 'from the transceiver' },
  }),
  version: bits('osmo_trxd.pdu_ver', 'Version', TrxdMask.Version),
  timeslot: bits('osmo_trxd.tdma.tn', 'Timeslot', TrxdMask.Timeslot),
  frameNumber: uint('osmo_trxd.tdma.fn', 'Frame number', 4),
  more: flag('osmo_trxd.batch_ind', 'Another PDU follows', BatchMask.More),
  shadow: flag('osmo_trxd.shadow_ind', 'VAMOS shadow burst', BatchMask.Shadow),
  trx: bits('osmo_trxd.trx_num', 'TRX', BatchMask.Trx),
  level: uint('osmo_trxd.meas.rssi', 'RSSI', 1, { explain: (value) => `-${value} dBm` }),
  timeOfArrival: int('osmo_trxd.meas.toa256', 'Time of arrival', 2, { unit: '/ 256 symbol' }),
  interference: int('osmo_trxd.meas.ci', 'C/I', 2, { explain: (value) => `${value / 10} dB` }),
  nothing: flag('osmo_trxd.nope_ind', 'NOPE, nothing received', ModulationMask.Nothing),
  modulation: bits('osmo_trxd.mod', 'Modulation', ModulationMask.Modulation, {
    valueNames: { 0: 'GMSK', 2: '8-PSK', 3: 'AQPSK', 4: '16-QAM', 5: '32-QAM', 6: 'GMSK, access burst' },
  }),
  trainingSet: bits('osmo_trxd.tsc_set', 'Training sequence set', 0x18, { help: 'Counted from 0.' }),
  trainingCode: bits('osmo_trxd.tsc', 'Training sequence code', ModulationMask.TrainingSequence),
  attenuation: uint('osmo_trxd.tx_att', 'Attenuation', 1, { unit: 'dB' }),
  imbalance: int('osmo_trxd.scpir_val', 'SCPIR', 1, { unit: 'dB', help: 'Power imbalance of a VAMOS pair.' }),
  softBits: octets('osmo_trxd.burst.sbits', 'Soft bits', { help: '0 is a sure 0, 255 a sure 1.' }),
  hardBits: octets('osmo_trxd.burst.hbits', 'Hard bits'),

  trxc: protocol('osmo_trxc', 'TRXC', 'Commands to a transceiver, its responses, and its clock.'),
  type: text('osmo_trxc.type', 'Type', 'CMD, RSP or IND.'),
  verb: text('osmo_trxc.verb', 'Verb'),
  status: text('osmo_trxc.status', 'Status', '0 for success.'),
  parameters: text('osmo_trxc.params', 'Parameters'),
};

const F = TRX_FIELDS;
const TO_TRANSCEIVER = 1;
const FROM_TRANSCEIVER = 2;
const KIND_WORDS = ['', 'NOPE', 'access burst', 'burst of another modulation'];

const RECEIVED_LAYOUT: Layout = [
  [F.level, Trxd2At.Level],
  [F.timeOfArrival, Trxd2At.TimeOfArrival],
  [F.interference, Trxd2At.Interference],
];

const SENT_LAYOUT: Layout = [
  [F.attenuation, Trxd2At.Level],
  [F.imbalance, Trxd2At.TimeOfArrival],
];

/** The modulation's code has two, three or four bits, and the training sequence set takes what it leaves. */
function describeModulation(tree: TreeWriter, at: number): void {
  if (tree.read(F.nothing, at)) return;
  const code = (tree.bytes[at] & ModulationMask.Modulation) >> 3;
  const hasFourSets = code >> 2 === 0b00 || code >> 2 === 0b11;
  const setMask = hasFourSets ? 0x18 : 0x08;
  const hasSets = code >> 1 !== 0b011;
  tree.read(F.modulation, at, hasSets ? ModulationMask.Modulation & ~setMask : ModulationMask.Modulation);
  if (hasSets) tree.read(F.trainingSet, at, setMask);
  tree.read(F.trainingCode, at);
}

function describeHeader(tree: TreeWriter, { start, version, fromTransceiver }: TrxdPdu, isFirst: boolean): void {
  tree.read(F.timeslot, start);
  if (version === 2) {
    for (const field of fromTransceiver ? [F.more, F.shadow, F.trx] : [F.more, F.trx]) {
      tree.read(field, start + Trxd2At.Batch);
    }
    describeModulation(tree, start + Trxd2At.Modulation);
    tree.layout(fromTransceiver ? RECEIVED_LAYOUT : SENT_LAYOUT, start);
    if (isFirst) tree.read(F.frameNumber, start + Trxd2At.FrameNumber);
    return;
  }
  tree.read(F.frameNumber, start + TrxdAt.FrameNumber);
  tree.read(fromTransceiver ? F.level : F.attenuation, start + TrxdAt.Level);
  if (fromTransceiver) tree.read(F.timeOfArrival, start + TrxdAt.TimeOfArrival);
  if (!fromTransceiver || version === 0) return;
  describeModulation(tree, start + TrxdAt.Modulation);
  tree.read(F.interference, start + TrxdAt.Interference);
}

/** Returns the burst in words. */
function describePdu(tree: TreeWriter, pdu: TrxdPdu, isFirst: boolean, end: number): string {
  if (tree.wants(TRX_FIELDS)) {
    describeHeader(tree, pdu, isFirst);
    tree.range(pdu.fromTransceiver ? F.softBits : F.hardBits, pdu.bitsAt, pdu.end);
  }
  if (pdu.type !== BurstType.Normal) return KIND_WORDS[pdu.type];
  return pdu.end > end ? 'burst' : describeBurst(tree, burstInPlace(tree, pdu.bitsAt, pdu.fromTransceiver));
}

function describeBatch(tree: TreeWriter, pdu: TrxdPdu, end: number, wireEnd: number): string {
  const slots: string[] = [];
  do {
    tree.open('PDU', pdu.start, pdu.end);
    const words = describePdu(tree, pdu, slots.length === 0, end);
    tree.caption(() => `timeslot ${pdu.timeslot}, ${words}`);
    tree.close();
    slots.push(pdu.type === BurstType.Nothing ? `${pdu.timeslot} NOPE` : `${pdu.timeslot}`);
    if (!pdu.hasNext) return `TS ${slots.join(', ')}`;
  } while (pdu.end + LATER_BATCHED_HEADER <= end && pdu.parseNext(tree.bytes, wireEnd));
  tree.endsEarly('The next PDU is not whole');
  return `TS ${slots.join(', ')}`;
}

/** `pdu` has parsed the datagram's first. */
function describeTrxd({ tree, cursor }: Visit, pdu: TrxdPdu, isUplink: boolean): void {
  const { offset: start, end, missing } = cursor;
  tree.open(F.trxd, start, end);
  tree.derived(F.direction, pdu.fromTransceiver ? FROM_TRANSCEIVER : TO_TRANSCEIVER);
  tree.read(F.version, start);
  const content =
    pdu.version === 2
      ? describeBatch(tree, pdu, end, end + missing)
      : `TS ${pdu.timeslot}, ${describePdu(tree, pdu, true, end)}`;
  const info = (): string => `${isUplink ? 'UL' : 'DL'} FN ${pdu.frameNumber}, ${content}`;
  tree.caption(info);
  tree.columns('TRXD', info);
  tree.close();
}

const firstPdu = new TrxdPdu();

function describeIfTrxd(visit: Visit, start: number, end: number, flow: Flow): void {
  const { tree, cursor, context } = visit;
  const { bytes, missing } = cursor;
  const direction = context.state.readerOf(TrxReader).directionOf(flow);
  if (!direction) return tree.data(start, end);
  if (firstPdu.parseFirst(bytes, start, end, missing, direction.fromTransceiver)) {
    return describeTrxd(visit, firstPdu, direction.link.isUplink(firstPdu));
  }
  tree.data(start, end);
  if (missing === 0) tree.malformed('On a TRXD link, but its version, frame number or length fits no PDU', start, end);
}

function describeTrxc({ tree }: Visit, start: number, end: number): void {
  if (!tree.wants(TRX_FIELDS)) return;
  const line = terminatedTextOf(tree.bytes, start, end);
  const words = line.split(' ');
  tree.open(F.trxc, start, end);
  tree.caption(() => line);
  tree.columns('TRXC', () => line);
  tree.derived(F.direction, words[0] === 'CMD' ? TO_TRANSCEIVER : FROM_TRANSCEIVER);
  let at = start;
  const leading = words[0] === 'RSP' ? [F.type, F.verb, F.status] : [F.type, F.verb];
  for (const [index, field] of leading.slice(0, words.length).entries()) {
    tree.range(field, at, at + words[index].length);
    at += words[index].length + 1;
  }
  tree.range(F.parameters, at, start + line.length);
  tree.close();
}

export const TREES: readonly ProtocolTree[] = [
  { protocol: TRXD, fields: F, describe: describeIfTrxd },
  { protocol: TRXC, fields: F, describe: describeTrxc },
];
