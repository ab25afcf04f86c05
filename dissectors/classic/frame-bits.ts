// What each bit of an FR, EFR or HR frame is to the channel coder and to DTX. Frames are as RTP carries them.
import { countOnes, mix, setBit } from '../bytes';
import { UNPROTECTED_PART } from '../fingerprint';

export class FrameBits {
  /** Masks over the frame: the bits that the convolutional code protects (class 1), and those of them that a SID uses. */
  private readonly coded: Uint8Array;
  private readonly noise: Uint8Array;
  readonly codeWord: Uint8Array;
  readonly codedCodeWord: Uint8Array;
  private readonly uncoded: Uint8Array;

  constructor(
    readonly frameBytes: number,
    /** See bit-order.ts. The first `codedBits` are class 1. */
    readonly order: readonly number[],
    readonly codedBits: number,
    /** The bits that all have the value `sidBit` in a SID. */
    readonly codeWordPositions: readonly number[],
    readonly sidBit: 0 | 1,
  ) {
    this.coded = this.maskOf(order.slice(0, codedBits));
    this.uncoded = this.maskOf(order.slice(codedBits));
    this.codeWord = this.maskOf(codeWordPositions);
    this.codedCodeWord = this.codeWord.map((mask, byte) => mask & this.coded[byte]);
    this.noise = this.coded.map((mask, byte) => mask & ~this.codeWord[byte]);
  }

  codeWordErrors(bytes: Uint8Array, start: number): number {
    return this.errorsUnder(this.codeWord, bytes, start);
  }

  /** Those that a radio link does not make unnoticed. */
  codedCodeWordErrors(bytes: Uint8Array, start: number): number {
    return this.errorsUnder(this.codedCodeWord, bytes, start);
  }

  /** A BTS may repair the code word of a SID, so that is left out. */
  fingerprintOf(isSid: boolean, bytes: Uint8Array, start: number): number {
    const head = hashUnder(isSid ? this.noise : this.coded, bytes, start) & ~UNPROTECTED_PART;
    return isSid ? head : head | (hashUnder(this.uncoded, bytes, start) & UNPROTECTED_PART);
  }

  private errorsUnder(mask: Uint8Array, bytes: Uint8Array, start: number): number {
    const expected = -this.sidBit;
    let errors = 0;
    for (let byte = 0; byte < mask.length; byte++) errors += countOnes((bytes[start + byte] ^ expected) & mask[byte]);
    return errors;
  }

  private maskOf(positions: readonly number[]): Uint8Array {
    const mask = new Uint8Array(this.frameBytes);
    for (const position of positions) if (position < 8 * mask.length) setBit(mask, position, 1);
    return mask;
  }
}

function hashUnder(mask: Uint8Array, bytes: Uint8Array, start: number): number {
  let hash = mask.length;
  for (let byte = 0; byte < mask.length; byte++) hash = mix(hash, bytes[start + byte] & mask[byte]);
  return hash;
}
