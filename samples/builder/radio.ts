// The air as each source shows it: TRXD between BTS and transceiver, GSMTAP bursts, or GSMTAP voice frames.
import type { Endpoint } from '../../dissectors/events';
import { CLASSIC_VOICE_CODECS } from '../../dissectors/protocols/gsmtap/payloads';
import { DUMMY_BURST } from '../../dissectors/um/burst';
import { BURST_BITS } from '../../dissectors/um/geometry';
import { mobileAllocationIndex } from '../../dissectors/um/hopping';
import { frameNumberOf, HYPERFRAME, periodOf, subchannelOf, TDMA_FRAME_SECONDS } from '../../dissectors/um/multiframe';
import { burstsOf } from './air';
import { arfcnOf, btsAddress, type Call, type TimedFrame, TRAINING_SEQUENCE } from './call';
import { classicOf, classicPayload, contentOf } from './classic';
import { udpFrame } from './network';
import { type Arrival, arrivalOf, bentNoise, CLEAN_SNR_DB, NOISE_DBM } from './radio-path';
import { amrFrameOf, holdsAmr, packPayload } from './rtp';
import { type Frame, perform } from './script';
import { randomVoice, seededRandom } from './voice';

/** A transceiver finds no burst below this. */
const DETECTION_SNR_DB = -3;
const NOPE = 0x80;
const GSMTAP = { port: 4729, frame: 1, burst: 3, normalBurst: 6, voice: 0x10, amr: 3, uplink: 0x4000 };
const TRXC_PORT = 5701;
const PHONE_DATA_PORT = 6702;
const BTS_PORT_OFFSET = 100;

export interface AirDirection {
  readonly call: Call;
  readonly frames: readonly Frame[];
  readonly uplink: boolean;
  /** The call's first period, and the frame number at the capture's time 0. Neither is wrapped. */
  readonly firstPeriod: number;
  readonly originFrameNumber: number;
}

interface Slot {
  readonly frameNumber: number;
  readonly time: number;
  readonly trx: number;
  readonly bits: Uint8Array | undefined;
  /** What the radio path, if there is one, made of the burst. */
  readonly arrival?: Arrival;
}

function levelOf({ bits, arrival }: Slot): number {
  return NOISE_DBM + (bits ? Math.max(0, Math.round(arrival?.snrDb ?? CLEAN_SNR_DB)) : 0);
}

/** Every frame of the lchan while the call lasts, with the burst that is received in it, if any. */
function slotsOf({ call, frames, uplink, firstPeriod, originFrameNumber }: AirDirection): Slot[] {
  const { rate, hopping } = call;
  const path = uplink ? call.path : undefined;
  const byFrameNumber = (sent: readonly Frame[], cipher = call.cipher): Map<number, Uint8Array> =>
    new Map(
      burstsOf({ ...call, cipher }, sent, uplink, firstPeriod).map(({ frameNumber, bits }) => [frameNumber, bits]),
    );
  const bursts = byFrameNumber(frames);
  const farSpeaker = { rate, uplink, mode: call.codecSet[0], voice: randomVoice(firstPeriod) };
  const farBursts = path?.farCall
    ? byFrameNumber(perform(path.farCall.script, farSpeaker).air, path.farCall.cipher)
    : new Map<number, Uint8Array>();
  const random = seededRandom(firstPeriod);
  const slots: Slot[] = [];
  const end = frameNumberOf(firstPeriod + frames.length + 1, rate, 0);
  for (let unwrapped = frameNumberOf(firstPeriod, rate, 0); unwrapped < end; unwrapped++) {
    if (rate === 'half' && subchannelOf(unwrapped) !== call.subchannel) continue;
    const period = periodOf(unwrapped) - firstPeriod;
    const isFaded = uplink && call.fades.some(([first, length]) => period >= first && period < first + length);
    const frameNumber = unwrapped % HYPERFRAME;
    const time = (unwrapped - originFrameNumber + call.timeslot / 8) * TDMA_FRAME_SECONDS;
    const own = isFaded ? undefined : bursts.get(unwrapped);
    const bits = own ?? farBursts.get(unwrapped);
    const snrDb = own ? path?.snrAt?.(time) : path?.farCall?.snrDb;
    slots.push({
      frameNumber,
      time,
      trx: hopping ? mobileAllocationIndex(frameNumber, hopping.hsn, hopping.maio, hopping.trxs) : call.trx,
      bits,
      arrival: bits && snrDb !== undefined ? arrivalOf(bits, snrDb, random) : undefined,
    });
  }
  return slots;
}

function transceiverEnds(call: Call, port: number): [Endpoint, Endpoint] {
  const address = btsAddress(call);
  return [
    { address, port },
    { address, port: port + BTS_PORT_OFFSET },
  ];
}

/** TRXD version 1. An empty slot is a NOPE on the uplink; on the downlink a dummy burst on TRX 0, and nothing elsewhere. */
export function trxdFrames(direction: AirDirection): TimedFrame[] {
  const { call, uplink } = direction;
  return slotsOf(direction).flatMap((slot) => {
    const { frameNumber, time, trx, bits, arrival } = slot;
    const [transceiver, bts] = transceiverEnds(call, TRXC_PORT + 2 * trx + 1);
    const header = Buffer.alloc(uplink ? 11 : 6);
    header[0] = 0x10 | call.timeslot;
    header.writeUInt32BE(frameNumber, 1);
    if (!uplink) {
      const sent = bits ?? (trx === 0 ? DUMMY_BURST : null);
      return sent ? [{ time, bytes: udpFrame(bts, transceiver, Buffer.concat([header, sent])) }] : [];
    }
    const isDetected = bits !== undefined && (arrival?.snrDb ?? CLEAN_SNR_DB) >= DETECTION_SNR_DB;
    header[5] = -levelOf(slot);
    header[8] = isDetected ? TRAINING_SEQUENCE : NOPE;
    const soft = isDetected ? (arrival?.soft ?? bits.map((bit) => bit * 255)) : new Uint8Array(0);
    return [{ time, bytes: udpFrame(transceiver, bts, Buffer.concat([header, soft])) }];
  });
}

/** The uplink as trxcon hands it to its transceiver: TRXD version 0, and a bare header for an empty slot. */
export function trxconFrames(direction: AirDirection): TimedFrame[] {
  if (!direction.uplink) return [];
  const [transceiver, phone] = transceiverEnds(direction.call, PHONE_DATA_PORT);
  return slotsOf(direction).map(({ frameNumber, time, bits = new Uint8Array(0) }) => {
    const header = Buffer.from([direction.call.timeslot, 0, 0, 0, 0, 0]);
    header.writeUInt32BE(frameNumber, 1);
    return { time, bytes: udpFrame(phone, transceiver, Buffer.concat([header, bits])) };
  });
}

/** The TRXC command that tells a transceiver's ARFCN, in the 900 MHz band. */
export function tuneFrame(call: Call, trx: number, time: number): TimedFrame {
  const [transceiver, bts] = transceiverEnds(call, TRXC_PORT + 2 * trx);
  const command = `CMD TXTUNE ${935_000 + 200 * arfcnOf(call.bts, trx)}\0`;
  return { time, bytes: udpFrame(bts, transceiver, Buffer.from(command)) };
}

function gsmtapFrame(
  { call, uplink }: AirDirection,
  slot: Slot,
  type: number,
  subtype: number,
  payload: Uint8Array,
): TimedFrame {
  const header = Buffer.from([2, 4, type, call.timeslot, 0, 0, 0, 0, 0, 0, 0, 0, subtype, 0, call.subchannel, 0]);
  header.writeUInt16BE(arfcnOf(call.bts, slot.trx) | (uplink ? GSMTAP.uplink : 0), 4);
  header.writeInt8(levelOf(slot), 6);
  header.writeUInt32BE(slot.frameNumber, 8);
  const address = '127.0.0.1';
  return {
    time: slot.time,
    bytes: udpFrame({ address, port: 47290 }, { address, port: GSMTAP.port }, Buffer.concat([header, payload])),
  };
}

/** As from gr-gsm, which reports noise where nothing was sent. */
export function gsmtapBurstFrames(direction: AirDirection): TimedFrame[] {
  const random = seededRandom(direction.firstPeriod + direction.call.timeslot);
  const noise = (): Uint8Array => {
    const bits = Uint8Array.from({ length: BURST_BITS }, () => random() * 2);
    return direction.call.path?.bendsNoise ? bentNoise(bits, random) : bits;
  };
  return slotsOf(direction).map((slot) =>
    gsmtapFrame(
      direction,
      slot,
      GSMTAP.burst,
      GSMTAP.normalBurst,
      slot.arrival?.soft.map((soft) => soft >> 7) ?? slot.bits ?? noise(),
    ),
  );
}

/** As from osmo-bts-virtual. */
export function gsmtapVoiceFrames(direction: AirDirection): TimedFrame[] {
  const { call, frames, firstPeriod, originFrameNumber } = direction;
  return frames.flatMap((frame, index) => {
    if (!holdsAmr(frame)) return [];
    const frameNumber = frameNumberOf(firstPeriod + index, call.rate, call.subchannel);
    const time = (frameNumber - originFrameNumber) * TDMA_FRAME_SECONDS;
    const slot = { frameNumber: frameNumber % HYPERFRAME, time, trx: call.trx, bits: frame.bits };
    const classic = classicOf(call);
    const payload = classic
      ? Uint8Array.of(
          CLASSIC_VOICE_CODECS.indexOf(classic),
          ...classicPayload(classic, 'usual', contentOf(frame), frame.bits),
        )
      : Uint8Array.of(GSMTAP.amr, ...packPayload({ cmr: 15, frames: [amrFrameOf(frame)] }, 'octet-aligned'));
    return [gsmtapFrame(direction, slot, GSMTAP.frame, GSMTAP.voice + Number(call.rate === 'half'), payload)];
  });
}
