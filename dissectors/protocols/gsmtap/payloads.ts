// What GSMTAP's header leaves unsaid about bursts and voice frames.
import { NARROWBAND } from '../../amr/modes';
import { AmrPayload, PayloadFault } from '../../amr/payload';
import { readBits, viewOf } from '../../bytes';
import { type ClassicCodec, ENHANCED, FULL_RATE, HALF_RATE } from '../../classic/codecs';
import { ClassicPayload } from '../../classic/payload';
import { BitFormat, VoiceType } from '../../events';
import type { Rate } from '../../frame';
import { BurstAt, nearestTrainingCode, trainingErrors } from '../../normal-burst';
import { BURST_BITS } from '../../um/geometry';

/** Noise comes this near to one of the eight training sequences about once in 24 000 bursts. */
const MAX_TRAINING_ERRORS = 2;
/** A hundred clean bursts settle the scale. */
const CONVINCING_BALANCE = 160_000;
/** Signed values are sure near 127 and 129, unsigned ones near 0 and 255: this distance from 128 parts them. */
const SCALE_BOUNDARY = 64;
/** What four hard bits may set. */
const HARD_BITS = 0x01010101;

/** By `VoiceType`. */
export const CLASSIC_VOICE_CODECS: readonly (ClassicCodec | undefined)[] = [HALF_RATE, FULL_RATE, ENHANCED];

export function unpackBurst(bytes: Uint8Array, start: number, into: Uint8Array): void {
  const count = BURST_BITS - 2 * BurstAt.FirstData;
  for (let bit = 0; bit < count; bit++) into[BurstAt.FirstData + bit] = readBits(bytes, start * 8 + bit, 1);
}

export function hasSoftBits(bytes: Uint8Array, start: number): boolean {
  const view = viewOf(bytes);
  let seen = view.getInt32(start + BurstAt.UpperFlag - 4, true);
  for (let at = BurstAt.Training; at + 4 < BurstAt.UpperFlag; at += 4) seen |= view.getInt32(start + at, true);
  return (seen & ~HARD_BITS) !== 0;
}

/** Learns one sender's soft-bit scale from the bursts whose training sequence was received well. */
export class SoftScale {
  /** Above 0 it speaks for unsigned values, below for signed ones. */
  private balance = 0;

  formatOf(bytes: Uint8Array, start: number): BitFormat {
    if (
      Math.abs(this.balance) < CONVINCING_BALANCE &&
      trainingErrors(bytes, start, true, nearestTrainingCode(bytes, start, true)) <= MAX_TRAINING_ERRORS
    ) {
      for (let at = start + BurstAt.Training; at < start + BurstAt.UpperFlag; at++) {
        this.balance += Math.abs(bytes[at] - 128) - SCALE_BOUNDARY;
      }
    }
    return this.balance < 0 ? BitFormat.Signed : BitFormat.Unsigned;
  }
}

/** A voice payload, with or without its type byte. One object serves many packets. */
export class VoicePayload {
  type = VoiceType.Amr;
  /** Where the payload after the type byte starts. */
  start = 0;
  private readonly amr = new AmrPayload();
  private readonly classic = new ClassicPayload();

  /** False if it is of no codec. `expectsAmr` gives a doubtful payload the benefit, where the sender has sent AMR before. */
  parse(bytes: Uint8Array, start: number, end: number, rate: Rate, expectsAmr: boolean): boolean {
    return start < end && (this.parseAmr(bytes, start, end, expectsAmr) || this.parseClassic(bytes, start, end, rate));
  }

  parseClassic(bytes: Uint8Array, start: number, end: number, rate: Rate): boolean {
    for (let type = VoiceType.HalfRate; type < VoiceType.Amr; type++) {
      const codec = CLASSIC_VOICE_CODECS[type];
      if (codec?.rate !== rate) continue;
      this.type = type;
      this.start = bytes[start] === type && end - start > codec.frameBytes ? start + 1 : start;
      if (this.classic.parse(codec, bytes, this.start, end) && this.classic.frameCount === 1) return true;
    }
    return false;
  }

  private parseAmr(bytes: Uint8Array, start: number, end: number, expectsAmr: boolean): boolean {
    const first = bytes[start];
    if (first >= VoiceType.Amr && first <= VoiceType.RatscchData) {
      this.type = first;
      this.start = start + 1;
      // A GSM-HR frame without a type byte may start with any value, and no AMR frame with one is as long.
      return end - start !== HALF_RATE.frameBytes;
    }
    this.type = VoiceType.Amr;
    this.start = start;
    if ((first & 0x0f) !== 0) return false;
    const fault = this.amr.parse(bytes, start, end, NARROWBAND, true);
    return fault === PayloadFault.None || (expectsAmr && fault === PayloadFault.NonZeroPadding);
  }
}
