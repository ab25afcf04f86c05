// What GSMTAP's header leaves unsaid about bursts and voice frames.
import { NARROWBAND } from '../../amr/modes';
import { AmrPayload, PayloadFault } from '../../amr/payload';
import { readBits } from '../../bytes';
import { BitFormat, VoiceType } from '../../events';
import { BurstAt, nearestTrainingCode, trainingErrors } from '../../normal-burst';
import { BURST_BITS } from '../../um/burst';

/** Noise comes this near to one of the eight training sequences about once in 24 000 bursts. */
const MAX_TRAINING_ERRORS = 2;
/** A hundred clean bursts settle the scale. */
const CONVINCING_BALANCE = 160_000;
/** Signed values are sure near 127 and 129, unsigned ones near 0 and 255: this distance from 128 parts them. */
const SCALE_BOUNDARY = 64;
const HALF_RATE_FRAME_BYTES = 14;

export function unpackBurst(bytes: Uint8Array, start: number, into: Uint8Array): void {
  const count = BURST_BITS - 2 * BurstAt.FirstData;
  for (let bit = 0; bit < count; bit++) into[BurstAt.FirstData + bit] = readBits(bytes, start * 8 + bit, 1);
}

export function hasSoftBits(bytes: Uint8Array, start: number): boolean {
  let seen = 0;
  for (let at = start + BurstAt.Training; at < start + BurstAt.UpperFlag; at++) seen |= bytes[at];
  return seen > 1;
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

  /** False for other codecs. `expectsAmr` gives a doubtful payload the benefit, where the sender has sent AMR before. */
  parse(bytes: Uint8Array, start: number, end: number, expectsAmr: boolean): boolean {
    if (start >= end) return false;
    const first = bytes[start];
    if (first >= VoiceType.Amr && first <= VoiceType.RatscchData) {
      this.type = first;
      this.start = start + 1;
      // A GSM-HR frame without a type byte may start with any value, and no AMR frame with one is as long.
      return end - start !== HALF_RATE_FRAME_BYTES;
    }
    this.type = VoiceType.Amr;
    this.start = start;
    if ((first & 0x0f) !== 0) return false;
    const fault = this.amr.parse(bytes, start, end, NARROWBAND, true);
    return fault === PayloadFault.None || (expectsAmr && fault === PayloadFault.NonZeroPadding);
  }
}
