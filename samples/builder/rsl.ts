// The RSL messages of a call (TS 48.058 with the ip.access extensions), in IPA framing.
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { arfcnOf, type Call, lchanNumber, mediaEnds, payloadTypeOf, TRAINING_SEQUENCE } from './call';
import { addressBytes } from './network';
import type { Frame } from './script';

export interface RslEvent {
  /** Seconds since the call's first period. */
  readonly time: number;
  readonly fromBts: boolean;
  readonly bytes: Uint8Array;
}

/** On the link of one TRX. Its time counts from the capture's first period. */
export type LinkEvent = RslEvent & Pick<Call, 'bts' | 'trx'>;

export const enum Discriminator {
  RadioLink = 0x03,
  Dedicated = 0x08,
  Common = 0x0c,
  Trx = 0x10,
  IpAccess = 0x7e,
}

/** The speech version in the Channel Mode, and by rate the codec in ip.access's speech mode. */
const CODEC_NUMBERS = {
  AMR: { algorithm: 0x21, full: 0x02, half: 0x05 },
  'GSM-FR': { algorithm: 0x01, full: 0x00, half: 0x00 },
  'GSM-EFR': { algorithm: 0x11, full: 0x01, half: 0x01 },
  'GSM-HR': { algorithm: 0x01, full: 0x03, half: 0x03 },
};

const RECEIVE_ONLY = 0x10;
const SEND_ONLY = 0x20;
const MEASUREMENT_PERIODS = 24;
/** START DTMF, which is what a FACCH in mid-call mostly holds. */
const LAYER_3_MESSAGE = [0x03, 0x35, 0x2c, 0x31];

export function word(value: number): number[] {
  return [value >> 8, value & 0xff];
}

export function withLength(tag: number, value: readonly number[]): number[] {
  return [tag, value.length, ...value];
}

export function framed(body: readonly number[]): Uint8Array {
  return Uint8Array.from([...word(body.length), 0x00, ...body]);
}

function channelNumber({ rate, timeslot, subchannel }: Call): number {
  return (rate === 'full' ? 0x08 : 0x10 | (subchannel << 3)) | timeslot;
}

/** TS 44.018 §10.5.2.21aa, with the start mode given and a threshold of 20 and a hysteresis of 4 for each step. */
function multiRateConfiguration({ codecSet }: Call): number[] {
  const steps = `00${'0101000100'.repeat(codecSet.length - 1)}`.padEnd(8 * codecSet.length, '0');
  const thresholds = codecSet.length > 1 ? (steps.match(/.{8}/g) ?? []).map((octet) => parseInt(octet, 2)) : [];
  return [0x28, codecSet.reduce((set, mode) => set | (1 << mode), 0), ...thresholds];
}

/** TS 44.018 §10.5.2.5. */
export function channelDescription(call: Call): number[] {
  const { hopping } = call;
  const tuning = hopping ? 0x1000 | (hopping.maio << 6) | hopping.hsn : arfcnOf(call.bts, call.trx);
  return [channelNumber(call), ...word((TRAINING_SEQUENCE << 13) | tuning)];
}

/** With the mobile allocation of §10.5.2.21. */
function channelIdentification(call: Call): number[] {
  const allocation = withLength(0x72, call.hopping ? [(1 << call.hopping.trxs) - 1] : []);
  return [0x64, ...channelDescription(call), ...allocation];
}

/** SYSTEM INFORMATION 1, whose cell allocation (bit map 0) a mobile allocation refers to. */
function cellAllocation(bts: number, trxs: number): Uint8Array {
  const bitMap = new Uint8Array(16);
  for (let trx = 0; trx < trxs; trx++) {
    const bit = arfcnOf(bts, trx) - 1;
    bitMap[15 - (bit >> 3)] |= 1 << (bit & 7);
  }
  const systemInformation = [0x55, 0x06, 0x19, ...bitMap, 0xe5, 0x04, 0x00, 0x2b];
  return framed([Discriminator.Common, 0x11, 0x01, 0x80, 0x1e, 0x01, ...withLength(0x27, systemInformation)]);
}

type Air = Record<'uplink' | 'downlink', readonly Frame[]>;

/** A message at a time that is given in periods since the call's first. */
type Message = readonly [
  period: number,
  from: 'bsc' | 'bts',
  discriminator: Discriminator,
  type: number,
  elements?: number[],
];

export function rslEventsOf(call: Call, air: Air, firstFrameNumber: number): RslEvent[] {
  const length = Math.max(air.uplink.length, air.downlink.length);
  const messages: Message[] = [
    ...activation(call, firstFrameNumber),
    ...connection(call),
    ...signalling(air),
    ...measurements(air, length),
    [length + 4, 'bsc', Discriminator.IpAccess, 0x77, connectionId(call)],
    [length + 5, 'bsc', Discriminator.Dedicated, 0x2e],
    [length + 5.1, 'bts', Discriminator.Dedicated, 0x33],
  ];
  const events = messages.map(([period, from, discriminator, type, elements = []]) => ({
    time: period * PERIOD_SECONDS,
    fromBts: from === 'bts',
    bytes: framed([discriminator, type, 0x01, channelNumber(call), ...elements]),
  }));
  if (!call.hopping) return events;
  return [
    { time: -10 * PERIOD_SECONDS, fromBts: false, bytes: cellAllocation(call.bts, call.hopping.trxs) },
    ...events,
  ];
}

/** CHANNEL ACTIVATION and its acknowledgement. */
function activation(call: Call, firstFrameNumber: number): Message[] {
  const { cipher, dtx, rate } = call;
  const purpose = call.handoverReference === undefined ? [0x03, 0x01] : [0x03, 0x02];
  const channelMode = [
    Number(dtx.uplink) | (Number(dtx.downlink) << 1),
    0x01,
    rate === 'full' ? 0x08 : 0x09,
    CODEC_NUMBERS[call.codec ?? 'AMR'].algorithm,
  ];
  const elements = [
    ...purpose,
    ...withLength(0x06, channelMode),
    ...withLength(0x05, channelIdentification(call)),
    ...(cipher ? withLength(0x07, [cipher.algorithm + 1, ...cipher.key]) : []),
    ...(call.handoverReference === undefined ? [] : [0x09, call.handoverReference]),
    ...(call.codec ? [] : withLength(0x36, multiRateConfiguration(call))),
  ];
  return [
    [-6, 'bsc', Discriminator.Dedicated, 0x21, elements],
    [-5.9, 'bts', Discriminator.Dedicated, 0x22, [0x08, ...reducedFrameNumber(firstFrameNumber - 26)]],
  ];
}

function connectionId(call: Call): number[] {
  return [0xf8, ...word(lchanNumber(call))];
}

/** CRCX and its acknowledgement. */
function connection(call: Call): Message[] {
  const { bts, gateway } = mediaEnds(call);
  const circuit = call.sources.includes('osmux') ? withLength(0x63, [lchanNumber(call)]) : [];
  // A call that is scripted in one direction alone is connected in that one alone.
  const ways = (call.uplink === undefined ? RECEIVE_ONLY : 0) | (call.downlink === undefined ? SEND_ONLY : 0);
  const speechMode = [0xf4, ways | CODEC_NUMBERS[call.codec ?? 'AMR'][call.rate], 0xf2, payloadTypeOf(call)];
  const remote = [0xf0, ...addressBytes(gateway.address), 0xf1, ...word(gateway.port)];
  const local = [0xf5, ...addressBytes(bts.address), 0xf3, ...word(bts.port)];
  return [
    [-5, 'bsc', Discriminator.IpAccess, 0x70, [...remote, ...speechMode, ...circuit]],
    [-4.9, 'bts', Discriminator.IpAccess, 0x71, [...connectionId(call), ...local, ...circuit]],
  ];
}

/** A DATA INDICATION after each uplink FACCH, and a DATA REQUEST before each downlink one. */
function signalling({ uplink, downlink }: Air): Message[] {
  const layer3 = [0x02, 0x00, 0x0b, ...word(LAYER_3_MESSAGE.length), ...LAYER_3_MESSAGE];
  const stolen = (frames: readonly Frame[]): number[] =>
    [...frames.keys()].filter((period) => frames[period].kind === 'facch');
  return [
    ...stolen(uplink).map((period): Message => [period + 3, 'bts', Discriminator.RadioLink, 0x02, layer3]),
    ...stolen(downlink).map((period): Message => [period - 2, 'bsc', Discriminator.RadioLink, 0x01, layer3]),
  ];
}

/** A MEASUREMENT RESULT every 480 ms. Pauses spoil the FULL values, but not the SUB ones. */
function measurements(air: Air, length: number): Message[] {
  const messages: Message[] = [];
  for (let period = MEASUREMENT_PERIODS; period < length; period += MEASUREMENT_PERIODS) {
    const paused = (frames: readonly Frame[]): boolean =>
      frames.slice(period - MEASUREMENT_PERIODS, period).some(({ kind }) => kind === 'none');
    const full = paused(air.uplink) ? { level: 20, quality: 7 } : { level: 38, quality: 0 };
    const results = [(paused(air.downlink) ? 0x40 : 0) | full.level, 38, full.quality << 3];
    const elements = [0x1b, (period / MEASUREMENT_PERIODS) & 0xff, ...withLength(0x19, results), 0x04, 0];
    messages.push([period, 'bts', Discriminator.Dedicated, 0x28, elements]);
  }
  return messages;
}

/** T1', T3 and T2 (TS 48.058 §9.3.8). */
function reducedFrameNumber(frameNumber: number): number[] {
  return word(((Math.floor(frameNumber / 1326) % 32) << 11) | ((frameNumber % 51) << 5) | (frameNumber % 26));
}

/** The IPA identity response with which a TRX's link opens: its unit id and name. */
export function identityOf(bts: number, trx: number): Uint8Array {
  const tag = (id: number, text: string): number[] => [...word(text.length + 2), id, ...Buffer.from(text), 0];
  const body = [0x05, ...tag(0x08, `1800/${bts}/${trx}`), ...tag(0x01, 'osmo-bts-trx')];
  return Uint8Array.from([...word(body.length), 0xfe, ...body]);
}
