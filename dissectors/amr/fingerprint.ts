import type { CodecTraits } from './modes';

const MULTIPLIER = 0x9e3779b1;

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}

/** Reads no byte that holds none of the bits. */
function hashBits(bytes: Uint8Array, bitOffset: number, count: number, seed: number): number {
  const shift = bitOffset & 7;
  let index = bitOffset >>> 3;
  let hash = seed;
  let left = count;
  for (; left > 32; left -= 32, index += 4) {
    const word = (bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3];
    hash = mixed(hash, (word << shift) | (bytes[index + 4] >> (8 - shift)));
  }
  if (left === 0) return hash;
  let rest = 0;
  for (let position = 24 + shift; position > 24 - left; position -= 8, index++) {
    rest |= position >= 0 ? bytes[index] << position : bytes[index] >> -position;
  }
  return mixed(mixed(hash, rest >>> (32 - left)), 0);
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
