// A speech codec as everything above the dissectors sees it. known-codecs.ts lists them.
import type { FrameKind, Rate } from './frame';

export type CodecName = 'AMR' | 'AMR-WB';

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
  /** By rate: the traffic channels of TS 45.003 that carry it and that are decoded here, without their "TCH/". */
  readonly channels: Readonly<Partial<Record<Rate, string>>>;
  readonly dtx: DtxSchedule;
  /** Identifies a speech frame or a SID wherever it is seen; see fingerprint.ts. `frame` is in RTP's order. */
  fingerprintOf(kind: FrameKind, mode: number, frame: Uint8Array): number;
}

/** Elsewhere there is no FACCH and no half rate. */
export function isGsmCodec({ channels }: Codec): boolean {
  return channels.full !== undefined || channels.half !== undefined;
}
