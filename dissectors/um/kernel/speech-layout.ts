import { setBit } from '../../bytes';
import type { SpeechCoding } from '../coding/codes';
import { PUNCTURED } from './trellis';
import { copyToKernel, kernelArray } from './wasm';

/** As many as the kernel writes. */
export const SPEECH_OCTETS = 32;
const PAIR_BITS = 16;

function loadMask(from: number, end: number): number {
  const mask = kernelArray(Uint8Array, SPEECH_OCTETS);
  for (let bit = from; bit < end; bit++) setBit(mask, bit, 1);
  return mask.byteOffset;
}

/** Writes a `SpeechLayout` of assembly/speech.ts, and returns its address. The uncoded bits are the last of `sent`. */
export function loadSpeechLayout({ frameBits, protectedBits, uncodedBits }: SpeechCoding, sent: Uint16Array): number {
  const codedBits = frameBits - uncodedBits;
  const firstPair = Math.floor(codedBits / PAIR_BITS);
  const pairs = uncodedBits === 0 ? 0 : Math.ceil(frameBits / PAIR_BITS) - firstPair;
  const positions = new Int16Array(pairs * PAIR_BITS).fill(PUNCTURED);
  for (let bit = codedBits; bit < frameBits; bit++) {
    // Lanes count from an octet's lowest bit, and a frame from its highest.
    positions[(bit - firstPair * PAIR_BITS) ^ 7] = sent[sent.length - frameBits + bit];
  }
  const masks = [loadMask(0, protectedBits), loadMask(protectedBits, codedBits)];
  return copyToKernel(Int32Array, [...masks, firstPair, pairs, copyToKernel(Int16Array, positions)]);
}
