import { mix } from '../bytes';
import { UNPROTECTED_PART } from '../fingerprint';

/** How an AMR codec's frames are built. */
export interface FrameLayout {
  readonly sidFrameType: number;
  /** By frame type; -1 where the type is reserved. */
  readonly frameBits: Int16Array;
  /** By frame type: the leading bits that a CRC covers on both rates. */
  readonly protectedBits: Int16Array;
}

const MULTIPLIER = 0x9e3779b1;

/** Reads no byte that holds none of the bits. */
function hashBits(bytes: Uint8Array, bitOffset: number, count: number, seed: number): number {
  const shift = bitOffset & 7;
  let index = bitOffset >>> 3;
  let hash = seed;
  let left = count;
  for (; left > 32; left -= 32, index += 4) {
    const word = (bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3];
    hash = mix(hash, (word << shift) | (bytes[index + 4] >> (8 - shift)));
  }
  if (left === 0) return hash;
  let rest = 0;
  for (let position = 24 + shift; position > 24 - left; position -= 8, index++) {
    rest |= position >= 0 ? bytes[index] << position : bytes[index] >> -position;
  }
  return mix(mix(hash, rest >>> (32 - left)), 0);
}

export function fingerprintOf(codec: FrameLayout, frameType: number, bytes: Uint8Array, bitOffset: number): number {
  const protectedBits = codec.protectedBits[frameType];
  const head = hashBits(bytes, bitOffset, protectedBits, Math.imul(frameType + 1, MULTIPLIER)) & ~UNPROTECTED_PART;
  if (frameType >= codec.sidFrameType) return head;
  const tail = hashBits(bytes, bitOffset + protectedBits, codec.frameBits[frameType] - protectedBits, 1);
  return head | (tail & UNPROTECTED_PART);
}
