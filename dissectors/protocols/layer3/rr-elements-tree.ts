// Elements of TS 44.018, in layer 3 messages and in RSL.
import { NARROWBAND } from '../../amr/modes';
import { bits, flag, octets, text, uint } from '../../tree/field';
import type { TreeWriter } from '../../tree/writer';
import {
  activeModesOf,
  ChannelDescriptionMask,
  ChannelNumberMask,
  MultiRateMask,
  NARROWBAND_VERSION,
  readChannelDescription,
  trafficChannelOf,
} from './rr-elements';

export const RR_ELEMENT_FIELDS = {
  timeslot: bits('gsm_a.rr.timeslot', 'Timeslot', ChannelNumberMask.Timeslot),
  trainingSequence: bits('gsm_a.rr.training_sequence', 'Training sequence', ChannelDescriptionMask.TrainingSequence),
  hops: flag('gsm_a.rr.hopping_channel', 'Hopping', ChannelDescriptionMask.Hops),
  arfcn: bits('gsm_a.rr.single_channel_arfcn', 'ARFCN', ChannelDescriptionMask.Arfcn),
  maio: bits('gsm_a.rr.hopping_channel_maio', 'MAIO', ChannelDescriptionMask.Maio),
  hsn: bits('gsm_a.rr.hsn', 'HSN', ChannelDescriptionMask.Hsn, { size: 2 }),
  frequencies: text('gsm_a.rr.arfcns', 'ARFCNs', 'A frequency list, decoded.'),
  allocation: octets('gsm_a.rr.inc_arfcn_bitmap', 'Mobile allocation', { help: "A bitmap over the cell's ARFCNs." }),
  channelMode: uint('gsm_a.rr.channel_mode', 'Channel mode', 1, {
    valueNames: { 0x00: 'signalling only', 0x01: 'FR or HR speech', 0x21: 'EFR speech', 0x41: 'AMR speech' },
  }),
  version: bits('gsm_a.rr.multirate_speech_ver', 'Version', MultiRateMask.Version, {
    valueNames: { 1: 'AMR', 2: 'AMR-WB' },
  }),
  noNoiseSuppression: bits('gsm_a.rr.NCSB', 'NSCB', MultiRateMask.NoNoiseSuppression, {
    valueNames: ['noise suppression allowed', 'noise suppression off'],
  }),
  hasStartMode: bits('gsm_a.rr.ICMI', 'ICMI', MultiRateMask.HasStartMode, {
    valueNames: ['start by the implicit rule', 'start as given'],
  }),
  startMode: bits('gsm_a.rr.start_mode', 'Start mode', MultiRateMask.StartMode, {
    help: 'An index into the codec set.',
  }),
};

/** By frame type. */
export const CODEC_SET_FIELDS = NARROWBAND.modeNames.map((rate, mode) =>
  flag(`gsm_a.rr.set_of_amr_codec_modes_v1b${mode + 1}`, `${rate} kbit/s in the set`, 1 << mode),
);

const F = RR_ELEMENT_FIELDS;

/** The channel number of TS 48.058 §9.3.1, which a channel description shares. */
export function channelText(channelNumber: number): string {
  const timeslot = `TS ${channelNumber & ChannelNumberMask.Timeslot}`;
  const lchan = trafficChannelOf(channelNumber);
  if (lchan) return lchan.rate === 'full' ? `${timeslot} TCH/F` : `${timeslot}.${lchan.subchannel} TCH/H`;
  const type = channelNumber >> 3;
  if (type >> 2 === 0b001) return `${timeslot}.${type & 3} SDCCH/4`;
  if (type >> 3 === 0b01) return `${timeslot}.${type & 7} SDCCH/8`;
  const others: Record<number, string> = { 0b10000: 'BCCH', 0b10001: 'RACH', 0b10010: 'CCCH', 0b11000: 'PDCH' };
  return `${timeslot} ${others[type] ?? `channel type ${type}`}`;
}

export function describeChannelDescription(tree: TreeWriter, at: number): void {
  tree.open('Channel description', at, at + 3);
  tree.read(F.timeslot, at);
  tree.read(F.trainingSequence, at + 1);
  for (const field of tree.read(F.hops, at + 1) ? [F.maio, F.hsn] : [F.arfcn]) tree.read(field, at + 1);
  tree.caption(() => {
    const { arfcn } = readChannelDescription(tree.bytes, at);
    return `${channelText(tree.bytes[at])}, ${arfcn === null ? 'hopping' : `ARFCN ${arfcn}`}`;
  });
  tree.close();
}

export function codecSetText(modeBits: number): string {
  return activeModesOf(modeBits)
    .map((mode) => NARROWBAND.modeNames[mode])
    .join(', ');
}

/** Into the node that is open. */
export function describeMultiRate(tree: TreeWriter, start: number, end: number): void {
  const version = tree.read(F.version, start);
  for (const field of [F.noNoiseSuppression, F.hasStartMode, F.startMode]) tree.read(field, start);
  if (version !== NARROWBAND_VERSION) return tree.range('Codec set and thresholds', start + 1, end);
  for (const field of CODEC_SET_FIELDS.toReversed()) tree.read(field, start + 1);
  tree.caption(() => codecSetText(tree.bytes[start + 1]));
  tree.range('Thresholds and hystereses', start + 2, end);
}
