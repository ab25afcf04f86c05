// What the streaming pass finds in packets. Events marked "reused" are valid only during the call.
import type { AmrCodec, Packing } from './amr/modes';
import type { Rate } from './frame';

export interface Endpoint {
  /** Dotted, or RFC 5952 without brackets. */
  readonly address: string;
  readonly port: number;
}

/** One direction between two innermost endpoints. There is one object for each, with ids counted from 0. */
export interface Flow {
  readonly id: number;
  readonly source: Endpoint;
  readonly destination: Endpoint;
}

export interface Observed {
  packet: number;
  time: number;
  /** Index of the input file. */
  file: number;
}

/** Reused. A datagram that looks like RTP; whether it belongs to a real stream shows only over several. */
export interface RtpPacket extends Observed {
  flow: Flow;
  ssrc: number;
  sequence: number;
  timestamp: number;
  marker: boolean;
  payloadType: number;
  /** The payload is `bytes[start..end)`, without CSRCs, extension and padding. */
  bytes: Uint8Array;
  start: number;
  end: number;
  /** Bytes of the payload that the snap length cut off. */
  missingBytes: number;
}

/** Reused. One Osmux batch of AMR frames; dummy and signalling batches are not reported. */
export interface OsmuxBatch extends Observed {
  flow: Flow;
  circuit: number;
  sequence: number;
  marker: boolean;
  frameType: number;
  good: boolean;
  cmr: number;
  frameCount: number;
  /** The frames, each padded to whole bytes, start at `bytes[start]`. */
  bytes: Uint8Array;
  start: number;
}

/** One radio carrier as a source shows it. There is one object for each, with ids counted from 0. */
export interface Carrier {
  readonly id: number;
  readonly source: 'trxd' | 'gsmtap';
  /** TRXD: the address of the BTS's end. GSMTAP: that of the sender, or '' in a file without IP. */
  readonly host: string;
  /** TRXD only. */
  readonly trx: number | null;
  /** From GSMTAP, or from TRXC once it has been seen. */
  readonly arfcn: number | null;
}

export const enum BurstType {
  /** 148 bits that may be a normal burst, a dummy burst or noise. */
  Normal,
  /** The receiver says that it found nothing (NOPE). No bits follow. */
  Nothing,
  Access,
  /** FCCH, SCH, 8-PSK and others that no AMR channel uses. */
  Other,
}

export const enum BitFormat {
  /** 0 or 1. */
  Hard,
  /** 0 is a sure 0, 255 a sure 1. */
  Unsigned,
  /** Two's complement; negative is 1. */
  Signed,
}

export interface OnAir extends Observed {
  carrier: Carrier;
  timeslot: number;
  uplink: boolean;
  /** As on the wire: below 2 715 648. */
  frameNumber: number;
}

/** Reused. */
export interface Burst extends OnAir {
  type: BurstType;
  /** In dBm; 0 where the source gives none. */
  level: number;
  /** The source has a record for every slot, so a missing one was dropped: uplink TRXD from version 1. */
  everySlotReported: boolean;
  /** One byte a bit, from `bytes[start]`. */
  bytes: Uint8Array;
  start: number;
  format: BitFormat;
}

/** The GSMTAP voice types that carry or announce AMR, with the values of the type byte. */
export const enum VoiceType {
  Amr = 3,
  SidBad,
  Onset,
  Ratscch,
  SidUpdateInh,
  SidFirstP1,
  SidFirstP2,
  SidFirstInh,
  RatscchMarker,
  RatscchData,
}

/** Reused. A GSMTAP voice frame. */
export interface VoiceFrame extends OnAir {
  rate: Rate;
  subchannel: number;
  type: VoiceType;
  /** For `VoiceType.Amr`: an octet-aligned payload with its CMR byte, at `bytes[start..end)`. */
  bytes: Uint8Array;
  start: number;
  end: number;
}

/** Reused. A FACCH or SACCH block of a traffic channel, decoded by whoever sent the GSMTAP. */
export interface ControlBlock extends OnAir {
  rate: Rate;
  subchannel: number;
  type: 'facch' | 'sacch';
  /** An empty LAPDm fill frame. */
  isFill: boolean;
}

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

  readonly payloadType?: number;
  readonly osmuxCircuit?: number;
  readonly measurement?: UplinkMeasurement;
}

/** One payload type that an SDP body, in SIP or MGCP, offers to receive at an endpoint. */
export interface MediaOffer extends Observed {
  readonly endpoint: Endpoint;
  readonly payloadType: number;
  /** The encoding name of `a=rtpmap`. Text from the capture. */
  readonly encoding: string;
  readonly octetAligned: boolean;
}

export interface EventSink {
  rtp(packet: RtpPacket): void;
  osmux(batch: OsmuxBatch): void;
  burst(burst: Burst): void;
  voice(frame: VoiceFrame): void;
  control(block: ControlBlock): void;
  assignment(assignment: Assignment): void;
  rsl(message: RslMessage): void;
  offer(offer: MediaOffer): void;
  /** Proof that packets between two times were not captured, such as TCP bytes acknowledged but never seen. */
  captureGap(fromTime: number, toTime: number, evidence: string): void;
}

/** What the correlator found an RTP payload type to hold. */
export type PayloadFormat =
  { readonly codec: AmrCodec; readonly packing: Packing } | { readonly codec: string; readonly packing: null };

/** Ports to read as a protocol, besides those that are usual or recognised by content. */
export interface PortOverrides {
  readonly gsmtap: readonly number[];
  /** The transceiver's data ports, in TRX order. */
  readonly trxd: readonly number[];
  readonly rsl: readonly number[];
  readonly osmux: readonly number[];
}
