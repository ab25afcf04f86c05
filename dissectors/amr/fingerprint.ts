import type { CodecTraits } from './modes';

const MULTIPLIER = 0x9e3779b1;

function hashBits(bytes: Uint8Array, bitOffset: number, count: number, seed: number): number {
  const shift = bitOffset & 7;
  let index = Math.floor(bitOffset / 8);
  let hash = seed;
  for (let left = count; left > 0; left -= 24, index += 3) {
    const word =
      ((bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3]) << shift;
    hash = Math.imul(hash ^ (word >>> (left < 24 ? 32 - left : 8)), MULTIPLIER);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Identifies a frame wherever it is seen. The upper 24 bits stand for its type and its CRC-protected bits (a SID's
 * noise bits), the lower 8 for the other speech bits, which a radio link may alter unnoticed.
 */
export function fingerprintOf(codec: CodecTraits, frameType: number, bytes: Uint8Array, bitOffset: number): number {
  const protectedBits = codec.protectedBits[frameType];
  const head = hashBits(bytes, bitOffset, protectedBits, Math.imul(frameType + 1, MULTIPLIER)) & ~0xff;
  if (frameType >= codec.sidFrameType) return head;
  const tail = hashBits(bytes, bitOffset + protectedBits, codec.frameBits[frameType] - protectedBits, 1);
  return head | (tail & 0xff);
}

/** The part of a fingerprint that stands for the protected bits. */
export function protectedPart(fingerprint: number): number {
  return fingerprint >>> 8;
}
