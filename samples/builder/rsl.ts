// The RSL messages of a call (TS 48.058 with the ip.access extensions), in IPA framing.
import type { Endpoint } from '../../dissectors/events';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { arfcnOf, type Call, lchanNumber, mediaEnds, PAYLOAD_TYPE, TRAINING_SEQUENCE } from './call';
import { addressBytes } from './network';
import type { Frame } from './script';

export interface RslEvent {
  /** Seconds since the call's first period. */
  readonly time: number;
  readonly fromBts: boolean;
  readonly bytes: Uint8Array;
}

const enum Discriminator {
  RadioLink = 0x03,
  Dedicated = 0x08,
  Common = 0x0c,
  IpAccess = 0x7e,
}

const MEASUREMENT_PERIODS = 24;
/** START DTMF, which is what a FACCH in mid-call mostly holds. */
const LAYER_3_MESSAGE = [0x03, 0x35, 0x2c, 0x31];

function word(value: number): number[] {
  return [value >> 8, value & 0xff];
}

function withLength(tag: number, value: readonly number[]): number[] {
  return [tag, value.length, ...value];
}

function framed(body: readonly number[]): Uint8Array {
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

/** TS 44.018 §10.5.2.5 and §10.5.2.21. */
function channelIdentification(call: Call): number[] {
  const { hopping } = call;
  const head = [0x64, channelNumber(call)];
  if (!hopping) return [...head, ...word((TRAINING_SEQUENCE << 13) | arfcnOf(call.bts, call.trx))];
  const description = word((TRAINING_SEQUENCE << 13) | 0x1000 | (hopping.maio << 6) | hopping.hsn);
  return [...head, ...description, ...withLength(0x72, [(1 << hopping.trxs) - 1])];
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

export function rslEventsOf(
  call: Call,
  air: { uplink: Frame[]; downlink: Frame[] },
  firstFrameNumber: number,
): RslEvent[] {
  const events: RslEvent[] = [];
  const send = (
    period: number,
    fromBts: boolean,
    discriminator: Discriminator,
    type: number,
    elements: number[] = [],
  ): void => {
    const bytes = framed([discriminator, type, 0x01, channelNumber(call), ...elements]);
    events.push({ time: period * PERIOD_SECONDS, fromBts, bytes });
  };
  const { cipher, dtx } = call;
  const length = Math.max(air.uplink.length, air.downlink.length);
  if (call.hopping)
    events.push({ time: -10 * PERIOD_SECONDS, fromBts: false, bytes: cellAllocation(call.bts, call.hopping.trxs) });

  const channelMode = [
    Number(dtx.uplink) | (Number(dtx.downlink) << 1),
    0x01,
    call.rate === 'full' ? 0x08 : 0x09,
    0x21,
  ];
  send(-6, false, Discriminator.Dedicated, 0x21, [
    ...[0x03, 0x01],
    ...withLength(0x06, channelMode),
    ...withLength(0x05, channelIdentification(call)),
    ...(cipher ? withLength(0x07, [cipher.algorithm + 1, ...cipher.key]) : []),
    ...withLength(0x36, multiRateConfiguration(call)),
  ]);
  send(-5.9, true, Discriminator.Dedicated, 0x22, [0x08, ...reducedFrameNumber(firstFrameNumber - 26)]);

  const ends = mediaEnds(call);
  const circuit = call.sources.includes('osmux') ? withLength(0x63, [lchanNumber(call)]) : [];
  const connection = [0xf8, ...word(lchanNumber(call))];
  const endpoint = (addressTag: number, portTag: number, { address, port }: Endpoint): number[] => [
    addressTag,
    ...addressBytes(address),
    portTag,
    ...word(port),
  ];
  const speechMode = [0xf4, call.rate === 'full' ? 0x02 : 0x05, 0xf2, PAYLOAD_TYPE];
  send(-5, false, Discriminator.IpAccess, 0x70, [...endpoint(0xf0, 0xf1, ends.gateway), ...speechMode, ...circuit]);
  send(-4.9, true, Discriminator.IpAccess, 0x71, [...connection, ...endpoint(0xf5, 0xf3, ends.bts), ...circuit]);

  const layer3 = [0x02, 0x00, 0x0b, ...word(LAYER_3_MESSAGE.length), ...LAYER_3_MESSAGE];
  air.uplink.forEach(
    ({ kind }, period) => kind === 'facch' && send(period + 3, true, Discriminator.RadioLink, 0x02, layer3),
  );
  air.downlink.forEach(
    ({ kind }, period) => kind === 'facch' && send(period - 2, false, Discriminator.RadioLink, 0x01, layer3),
  );
  for (let period = MEASUREMENT_PERIODS; period < length; period += MEASUREMENT_PERIODS) {
    const paused = (frames: Frame[]): boolean =>
      frames.slice(period - MEASUREMENT_PERIODS, period).some(({ kind }) => kind === 'none');
    const full = paused(air.uplink) ? { level: 20, quality: 7 } : { level: 38, quality: 0 };
    const results = [(paused(air.downlink) ? 0x40 : 0) | full.level, 38, full.quality << 3];
    send(period, true, Discriminator.Dedicated, 0x28, [
      0x1b,
      (period / MEASUREMENT_PERIODS) & 0xff,
      ...withLength(0x19, results),
      0x04,
      0,
    ]);
  }

  send(length + 4, false, Discriminator.IpAccess, 0x77, connection);
  send(length + 5, false, Discriminator.Dedicated, 0x2e);
  send(length + 5.1, true, Discriminator.Dedicated, 0x33);
  return events;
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
