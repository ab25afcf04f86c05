// A speech codec as everything above the dissectors sees it. known-codecs.ts lists them.
import type { FrameKind, Rate } from './frame';

export type CodecName = 'AMR' | 'AMR-WB' | 'GSM-FR' | 'GSM-EFR' | 'GSM-HR';

/** What makes a codec's sound. EFR goes through the 12.2 mode of AMR. */
export type SoundDecoder = 'amr' | 'amr-12.2' | 'gsm-06.10';

/** Which SIDs a sender owes in a pause. Distances are in periods. */
export interface DtxSchedule {
  /** The SID that ends a talk-spurt, and those that follow it. */
  readonly firstSid: FrameKind;
  readonly update: FrameKind;
  /** From the first SID to the first update. Where updates have fixed places, it is the longest such distance. */
  readonly firstUpdate: number;
  readonly interval: number;
  /** By sub-channel: the period of the air's updates, modulo `interval`. Null where they count from the first SID. */
  readonly places: readonly number[] | null;
  /** On the air, an ONSET announces speech, and a half-rate SID comes in two parts that an inhibit may cut. */
  readonly hasOnset: boolean;
}

export interface Codec {
  readonly name: CodecName;
  /** RTP timestamp units in 20 ms. */
  readonly ticksPerFrame: number;
  /** Bit rates in kbit/s, by mode. */
  readonly modeNames: readonly string[];
  /** It has a codec set, and its receiver asks for a mode. */
  readonly isAdaptive: boolean;
  /** By rate: the short name of each traffic channel that carries it and that is decoded here. */
  readonly channels: Readonly<Partial<Record<Rate, string>>>;
  readonly dtx: DtxSchedule;
  /** A BTS may replace a lost frame by one of its own making, which looks like speech. */
  readonly isConcealedByBts: boolean;
  /** Its payload type in the primitives between a BTS and its PHY, after `GsmL1_TchPlType_`. */
  readonly primitiveType: string;
  /** Null if there is no decoder that may be shipped. */
  readonly sound: SoundDecoder | null;
  /** Identifies a speech frame or a SID wherever it is seen; see fingerprint.ts. `frame` is in RTP's order. */
  fingerprintOf(kind: FrameKind, mode: number, frame: Uint8Array): number;
}

/** Why a track cannot be heard, as a whole sentence; null if it can. */
export function whyNoSound({ name, sound }: Codec): string | null {
  return sound === null ? `There is no sound for ${name}: no decoder with a permissive licence is known.` : null;
}

/** The air carries an update in this period whenever its sender pauses. */
export function isUpdatePlace({ places, interval }: DtxSchedule, subchannel: number, period: number): boolean {
  return places !== null && (period - places[subchannel]) % interval === 0;
}

/** Elsewhere there is no FACCH and no half rate. */
export function isGsmCodec({ channels }: Codec): boolean {
  return channels.full !== undefined || channels.half !== undefined;
}
