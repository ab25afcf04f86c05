import { NARROWBAND, SID_NOISE_BITS } from '../../dissectors/amr/modes';

/** Where the bits of speech and comfort noise come from. Both are packed in RTP order. */
export interface Voice {
  speech(mode: number): Uint8Array;
  noise(): Uint8Array;
}

/** Repeatable numbers from 0 up to 1 (mulberry32). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A copy of the first `count` bits, padded with zeros to whole bytes. */
export function firstBits(bytes: Uint8Array, count: number): Uint8Array {
  const copy = bytes.slice(0, Math.ceil(count / 8));
  copy[copy.length - 1] &= 0xff << (-count & 7);
  return copy;
}

/** Random bits: every frame differs, and none is worth hearing. */
export function randomVoice(seed: number): Voice {
  const random = seededRandom(seed);
  const bits = (count: number): Uint8Array =>
    firstBits(
      Uint8Array.from({ length: Math.ceil(count / 8) }, () => random() * 256),
      count,
    );
  return { speech: (mode) => bits(NARROWBAND.frameBits[mode]), noise: () => bits(SID_NOISE_BITS) };
}
