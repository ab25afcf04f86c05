import type { Packing } from '../../dissectors/amr/modes';
import type { Cipher, Endpoint } from '../../dissectors/events';
import type { Rate } from '../../dissectors/frame';
import type { RadioPath } from './radio-path';
import type { PlannedPacket } from './rtp';
import type { Frame } from './script';
import type { Voice } from './voice';

/** Where a call is observed. `gsmtap` is bursts as from gr-gsm, `voice` is GSMTAP voice frames, `trxcon` a phone's TRXD, `log` a sysmoBTS's. */
export type Source = 'rsl' | 'trxd' | 'trxcon' | 'gsmtap' | 'voice' | 'log' | 'rtp' | 'osmux';

/** Each edits in place what one party sends. What follows from it downstream is worked out afterwards. */
export interface Faults {
  mobile?(frames: Frame[]): void;
  uplinkRtp?(packets: PlannedPacket[]): void;
  gateway?(frames: Frame[]): void;
  downlinkRtp?(packets: PlannedPacket[]): void;
  downlinkAir?(frames: Frame[]): void;
}

export interface CallScript {
  readonly rate: Rate;
  /** AMR if there is none. It must suit the rate. */
  readonly codec?: 'GSM-FR' | 'GSM-EFR' | 'GSM-HR';
  /** `bare` is TS 101 318, `usual` RFC 3551 or RFC 5993, `extended` TW-TS-001 or TW-TS-002. */
  readonly classicFormat?: 'bare' | 'usual' | 'extended';
  /** What each side does; see `perform`. */
  readonly uplink?: string;
  readonly downlink?: string;
  readonly sources?: readonly Source[];
  readonly bts?: number;
  readonly trx?: number;
  readonly timeslot?: number;
  readonly subchannel?: number;
  /** In periods since the capture began; a multiple of 6. */
  readonly start?: number;
  /** Frame types, ascending. The call starts in the first. */
  readonly codecSet?: readonly number[];
  readonly dtx?: { readonly uplink: boolean; readonly downlink: boolean };
  readonly cipher?: Cipher;
  /** Over the BTS's first `trxs` carriers. */
  readonly hopping?: { readonly trxs: number; readonly hsn: number; readonly maio: number };
  /** The gateway's end of the RTP, if it is not the usual one of the lchan. */
  readonly gateway?: Endpoint;
  /** With it, RSL activates the channel for a handover. */
  readonly handoverReference?: number;
  readonly packing?: Packing;
  /** Uplink periods in which nothing is received: the first, and how many. */
  readonly fades?: readonly (readonly [number, number])[];
  /** The uplink's radio path. Without it, every burst arrives as it was sent. */
  readonly path?: RadioPath;
  readonly voice?: Voice;
  readonly faults?: Faults;
}

const DEFAULTS = {
  sources: ['rsl', 'trxd', 'rtp'],
  bts: 0,
  trx: 1,
  timeslot: 2,
  subchannel: 0,
  start: 0,
  codecSet: [2],
  dtx: { uplink: true, downlink: true },
  packing: 'octet-aligned',
  classicFormat: 'usual',
  fades: [],
  faults: {},
} as const satisfies Partial<CallScript>;

export type Call = CallScript & Required<Pick<CallScript, keyof typeof DEFAULTS>>;

export function withDefaults(script: CallScript): Call {
  return { ...DEFAULTS, ...script };
}

/** An Ethernet frame, and when it was captured, in seconds since the capture's first period. */
export interface TimedFrame {
  readonly time: number;
  readonly bytes: Uint8Array;
}

export const EPOCH = { seconds: 1_700_000_000, nanoseconds: 0 };
export const PAYLOAD_TYPE = 98;
export const TRAINING_SEQUENCE = 7;
export const CORE_ADDRESS = '192.0.2.1';

/** Those that OsmoBSC gives. */
export function payloadTypeOf({ codec }: Call): number {
  return codec ? { 'GSM-FR': 3, 'GSM-EFR': 97, 'GSM-HR': 96 }[codec] : PAYLOAD_TYPE;
}

export function btsAddress({ bts }: Pick<Call, 'bts'>): string {
  return `192.0.2.${10 + bts}`;
}

export function arfcnOf(bts: number, trx: number): number {
  return 10 + 20 * bts + 2 * trx;
}

/** A number for each lchan of a BTS. Successive calls on one lchan use the same ports again. */
export function lchanNumber({ trx, timeslot, subchannel }: Call): number {
  return 16 * trx + 2 * timeslot + subchannel;
}

export function mediaEnds(call: Call): { bts: Endpoint; gateway: Endpoint } {
  const isOsmux = call.sources.includes('osmux');
  const lchan = lchanNumber(call);
  return {
    bts: { address: btsAddress(call), port: isOsmux ? 1984 : 16384 + 2 * lchan },
    gateway: call.gateway ?? { address: CORE_ADDRESS, port: isOsmux ? 1984 : 30000 + 2 * lchan + 400 * call.bts },
  };
}
