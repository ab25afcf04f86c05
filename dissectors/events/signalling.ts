// What RSL and RR say of a call.
import type { Rate } from '../frame';
import type { ChannelPlace } from './connection';
import type { MediaWays } from './media';
import type { Endpoint, Observed } from './observed';

export interface Lchan {
  readonly timeslot: number;
  readonly subchannel: number;
  readonly rate: Rate;
}

export interface MultiRate {
  /** Active frame types, ascending. */
  readonly codecSet: readonly number[];
  /** Index into `codecSet`. */
  readonly startIndex: number;
}

export interface Hopping {
  readonly maio: number;
  readonly hsn: number;
  /** The mobile allocation in hopping order; null until the capture gives it, which may be after the activation. */
  readonly arfcns: readonly number[] | null;
}

/** An RR ASSIGNMENT COMMAND, HANDOVER COMMAND or CHANNEL MODE MODIFY for a traffic channel, seen in GSMTAP. */
export interface Assignment extends Observed {
  readonly lchan: Lchan;
  readonly arfcn: number | null;
  readonly hopping: Hopping | null;
  readonly multiRate: MultiRate | null;
  /** The channel that carried the message, where GSMTAP names it. */
  readonly sentOn?: ChannelPlace;
}

/** One TRX's RSL connection. There is one object for each. */
export interface RslLink {
  readonly id: number;
  readonly btsAddress: string;
  /** `site/bts/trx` from the IPA handshake, if that was captured. Text from the capture. */
  readonly unitId: string | null;
  /** From the unit id or the IPA stream; 0 if neither tells. */
  readonly trx: number;
  /** The IPA handshake or OML identifies the peer as OsmoBTS. */
  readonly isOsmoBts: boolean;
  readonly software: BtsSoftware;
}

/** Of an OsmoBTS; null where the capture does not tell. `dsp` is sysmoBTS, Litecell 1.5 or OC-2G. */
export interface BtsSoftware {
  readonly model: 'trx' | 'virtual' | 'dsp' | null;
  readonly version: readonly [major: number, minor: number] | null;
}

export interface Cipher {
  /** The x of A5/x; 0 for none. */
  readonly algorithm: number;
  readonly key: Uint8Array;
}

export interface ChannelMode {
  readonly dtxUplink: boolean;
  readonly dtxDownlink: boolean;
  readonly use: 'amr' | 'other-speech' | 'data' | 'signalling';
  /** With `other-speech`, where the speech version is a known one. */
  readonly codec?: 'GSM-FR' | 'GSM-HR' | 'GSM-EFR' | 'AMR-WB';
}

/** What a call control message (TS 24.008 §9.3) makes of one of the mobile's calls. */
export interface CallProgress {
  /** Tells the mobile's calls apart. */
  readonly transaction: number;
  readonly state: 'offered' | 'ringing' | 'answered' | 'held' | 'retrieved' | 'cleared';
}

export interface UplinkMeasurement {
  readonly rxLevFull: number;
  readonly rxLevSub: number;
  readonly rxQualFull: number;
  readonly rxQualSub: number;
  readonly downlinkDtxUsed: boolean;
  /** From the mobile's measurement report, if one is attached. */
  readonly uplinkDtxUsed: boolean | null;
}

export type RslMessageType =
  | 'activate'
  | 'activate-ack'
  | 'activate-nack'
  | 'modify'
  | 'modify-ack'
  | 'modify-nack'
  | 'encrypt'
  | 'handover-detect'
  | 'measurement'
  | 'connection-failure'
  | 'release'
  | 'release-ack'
  /** CRCX or MDCX: `endpoint` is the gateway's. */
  | 'connect'
  /** Their acknowledgement: `endpoint` is the BTS's, with 0.0.0.0 replaced by the link's address. */
  | 'connect-ack'
  | 'disconnect'
  /** Radio-link messages on the main link, which travel on the FACCH. */
  | 'facch-downlink'
  | 'facch-uplink';

/** An RSL message about a traffic channel, with the elements that it carries. */
export interface RslMessage extends Observed {
  readonly link: RslLink;
  readonly type: RslMessageType;
  readonly lchan: Lchan;
  readonly isHandover?: boolean;
  readonly mode?: ChannelMode;
  readonly multiRate?: MultiRate;
  readonly cipher?: Cipher;
  readonly arfcn?: number;
  readonly hopping?: Hopping;
  /** The frame number modulo 42 432, in an activation's acknowledgement. */
  readonly reducedFrameNumber?: number;
  readonly endpoint?: Endpoint;
  /** What the BTS is to do with RTP. */
  readonly ways?: MediaWays;
  readonly usesSrtp?: boolean;
  readonly progress?: CallProgress;
  readonly payloadType?: number;
  readonly osmuxCircuit?: number;
  readonly measurement?: UplinkMeasurement;
}
