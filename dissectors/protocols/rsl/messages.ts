// RSL (TS 48.058) with the ip.access additions: its layout, and the elements that describe a call.
import { copyOf, masked, u16 } from '../../bytes';
import { Elements, elementSizes, LENGTH_WORD } from '../../elements';
import type { ChannelMode, Cipher, MediaWays, RslMessageType, UplinkMeasurement } from '../../events';

export const enum RslAt {
  Discriminator = 0,
  Type = 1,
  Elements = 2,
  /** In the messages about a channel, whose first element is its number. */
  ChannelNumber = 3,
}

export const RSL_DISCRIMINATOR_MASK = 0xfe;

const enum RslGroup {
  RadioLink = 0x02,
  Dedicated = 0x08,
  Common = 0x0c,
  Trx = 0x10,
  IpAccess = 0x7e,
}

export const enum RslType {
  DataRequest = 0x01,
  DataIndication = 0x02,
  ErrorIndication = 0x03,
  EstablishIndication = 0x06,
  BcchInformation = 0x11,
  Paging = 0x15,
  ImmediateAssign = 0x16,
  SacchFilling = 0x1a,
  Activation = 0x21,
  ActivationNack = 0x23,
  ConnectionFailure = 0x24,
  Encryption = 0x26,
  HandoverDetection = 0x27,
  ReleaseAck = 0x33,
  SacchModify = 0x34,
}

export const enum RslTag {
  ChannelNumber = 0x01,
  LinkIdentifier = 0x02,
  ActivationType = 0x03,
  BsPower = 0x04,
  ChannelIdentification = 0x05,
  ChannelMode = 0x06,
  Encryption = 0x07,
  FrameNumber = 0x08,
  HandoverReference = 0x09,
  Layer1 = 0x0a,
  Layer3 = 0x0b,
  MsIdentity = 0x0c,
  MsPower = 0x0d,
  AccessDelay = 0x11,
  RequestReference = 0x13,
  Resources = 0x15,
  LinkCause = 0x16,
  StartingTime = 0x17,
  TimingAdvance = 0x18,
  UplinkMeasurements = 0x19,
  Cause = 0x1a,
  ResultNumber = 0x1b,
  SystemInformation = 0x1e,
  TimingOffset = 0x25,
  ErroneousMessage = 0x26,
  FullBcch = 0x27,
  FullImmediateAssign = 0x2b,
  MultiRate = 0x36,
  OsmuxCircuit = 0x63,
  Srtp = 0xe0,
  RemoteAddress = 0xf0,
  RemotePort = 0xf1,
  PayloadType = 0xf2,
  LocalPort = 0xf3,
  SpeechMode = 0xf4,
  LocalAddress = 0xf5,
  Statistics = 0xf6,
  Connection = 0xf8,
  PayloadType2 = 0xfc,
}

export const enum RslMask {
  /** Link identifier: 0 for the main signalling channel. */
  LinkChannel = 0xc0,
  /** Activation type: 1 for a handover. */
  ActivationKind = 0x06,
  DtxUplink = 0x01,
  DtxDownlink = 0x02,
  DownlinkDtxUsed = 0x40,
  Level = 0x3f,
  QualityFull = 0x38,
  QualitySub = 0x07,
  /** Frame number (§9.3.8). */
  T1 = 0xf800,
  T3 = 0x07e0,
  T2 = 0x001f,
}

export const enum ChannelUse {
  Speech = 1,
  Data = 2,
}

const enum SpeechWays {
  ReceiveOnly = 1,
  SendOnly = 2,
}

const AMR_ALGORITHM = 0x21;
const FIRST_ALGORITHM = 0x01;
/** §9.3.6. Version 1 is FR or HR, by the channel's rate. */
const OTHER_ALGORITHMS: Readonly<Record<number, ChannelMode['codec']>> = {
  0x11: 'GSM-EFR',
  0x09: 'AMR-WB',
  0x31: 'AMR-WB',
};
/** Lm, also for a group call, a broadcast call and VAMOS. */
const HALF_RATE_TYPES: readonly number[] = [0x09, 0x19, 0x29, 0x89];
/** Above any RSL message: an L3 message has at most 251 bytes. */
const MAX_MESSAGE = 1024;

interface CallMessage {
  readonly type: RslMessageType;
  readonly fromBts: boolean;
}

/** The messages that are reported, by their type on the wire. */
export const CALL_MESSAGES: ReadonlyMap<number, CallMessage> = new Map<number, CallMessage>([
  [RslType.DataRequest, { type: 'facch-downlink', fromBts: false }],
  [RslType.DataIndication, { type: 'facch-uplink', fromBts: true }],
  [RslType.EstablishIndication, { type: 'facch-uplink', fromBts: true }], // a SABM
  [0x09, { type: 'facch-uplink', fromBts: true }], // release indication: a DISC
  [RslType.Activation, { type: 'activate', fromBts: false }],
  [0x22, { type: 'activate-ack', fromBts: true }],
  [RslType.ActivationNack, { type: 'activate-nack', fromBts: true }],
  [RslType.ConnectionFailure, { type: 'connection-failure', fromBts: true }],
  [RslType.Encryption, { type: 'encrypt', fromBts: false }],
  [RslType.HandoverDetection, { type: 'handover-detect', fromBts: true }],
  [0x28, { type: 'measurement', fromBts: true }],
  [0x29, { type: 'modify', fromBts: false }],
  [0x2a, { type: 'modify-ack', fromBts: true }],
  [0x2b, { type: 'modify-nack', fromBts: true }],
  [0x2e, { type: 'release', fromBts: false }],
  [RslType.ReleaseAck, { type: 'release-ack', fromBts: true }],
  [0x70, { type: 'connect', fromBts: false }],
  [0x71, { type: 'connect-ack', fromBts: true }],
  [0x73, { type: 'connect', fromBts: false }],
  [0x74, { type: 'connect-ack', fromBts: true }],
  [0x76, { type: 'disconnect', fromBts: true }],
  [0x77, { type: 'disconnect', fromBts: false }],
]);

const sizes = elementSizes([
  [1, [0x01, 0x02, 0x03, 0x04, 0x09, 0x0d, 0x0e, 0x11, 0x14, 0x18, 0x1b, 0x1c, 0x1e, 0x25, 0x28, 0x29, 0x2d, 0x2e]],
  [1, [0x33, 0x35, 0x37, 0x3a, 0x3b, 0xe2, 0xf2, 0xf4, 0xf9, 0xfb, 0xfc, 0xfe]],
  [2, [0x08, 0x0a, 0x0f, 0x17, 0xe1, 0xf1, 0xf3, 0xf8, 0xfa]],
  [3, [0x13]],
  [4, [0xf0, 0xf5]],
  [8, [0xfd]],
  [23, [0x24]],
  [LENGTH_WORD, [RslTag.Layer3]],
]);

export function rslElements(bytes: Uint8Array, start: number, end: number): Elements {
  return new Elements(bytes, start + RslAt.Elements, end, sizes);
}

/** Whether a message of `length` bytes starts here, judged by the bytes before `end`. */
export function looksLikeRsl(bytes: Uint8Array, start: number, length: number, end: number): boolean {
  if (length <= RslAt.ChannelNumber || length > MAX_MESSAGE || start + RslAt.Elements >= end) return false;
  const type = bytes[start + RslAt.Type];
  const namesChannel = bytes[start + RslAt.Elements] === RslTag.ChannelNumber;
  switch (bytes[start] & RSL_DISCRIMINATOR_MASK) {
    case RslGroup.RadioLink:
      return namesChannel && type >= 0x01 && type <= 0x0f;
    case RslGroup.Common:
      return namesChannel && type >= 0x11 && type <= 0x1f;
    case RslGroup.Dedicated:
      return namesChannel && type >= 0x21;
    case RslGroup.IpAccess:
      return namesChannel && type >= 0x40;
    case RslGroup.Trx:
      return type >= 0x19 && type <= 0x1c;
    default:
      return false;
  }
}

/** §9.3.6. */
export function readChannelMode({ bytes, start, length }: Elements): ChannelMode | undefined {
  if (length < 4) return undefined;
  const speech = bytes[start + 3] === AMR_ALGORITHM ? 'amr' : 'other-speech';
  const other = bytes[start + 1] === ChannelUse.Data ? 'data' : 'signalling';
  const isSpeech = bytes[start + 1] === ChannelUse.Speech;
  const firstCodec = HALF_RATE_TYPES.includes(bytes[start + 2]) ? 'GSM-HR' : 'GSM-FR';
  const codec = bytes[start + 3] === FIRST_ALGORITHM ? firstCodec : OTHER_ALGORITHMS[bytes[start + 3]];
  return {
    dtxUplink: (bytes[start] & RslMask.DtxUplink) !== 0,
    dtxDownlink: (bytes[start] & RslMask.DtxDownlink) !== 0,
    use: isSpeech ? speech : other,
    ...(isSpeech && codec && { codec }),
  };
}

/** The upper half of ip.access's speech mode. */
export function readSpeechWays(speechMode: number): MediaWays {
  const ways = speechMode >> 4;
  return { sends: ways !== SpeechWays.ReceiveOnly, receives: ways !== SpeechWays.SendOnly };
}

/** §9.3.7: the identifier counts from 1 for no ciphering. */
export function readCipher({ bytes, start, end }: Elements): Cipher | undefined {
  if (start === end) return undefined;
  return { algorithm: Math.max(0, bytes[start] - 1), key: copyOf(bytes, start + 1, end) };
}

/** TS 44.018 §10.5.2.38. */
export function reducedFrameNumberAt(bytes: Uint8Array, at: number): number {
  const word = u16(bytes, at);
  const t3 = masked(word, RslMask.T3);
  return 51 * ((t3 - (word & RslMask.T2) + 52) % 26) + t3 + 51 * 26 * masked(word, RslMask.T1);
}

/** §9.3.25. */
export function readMeasurement({ bytes, start, length }: Elements): UplinkMeasurement | undefined {
  if (length < 3) return undefined;
  return {
    rxLevFull: bytes[start] & RslMask.Level,
    rxLevSub: bytes[start + 1] & RslMask.Level,
    rxQualFull: masked(bytes[start + 2], RslMask.QualityFull),
    rxQualSub: bytes[start + 2] & RslMask.QualitySub,
    downlinkDtxUsed: (bytes[start] & RslMask.DownlinkDtxUsed) !== 0,
    uplinkDtxUsed: null,
  };
}
