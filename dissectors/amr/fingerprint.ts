import { mix, viewOf } from '../bytes';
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

/** The 32 bits that start `shift` bits into a byte. */
function wordAt(view: DataView, at: number, shift: number): number {
  const word = view.getInt32(at);
  return shift === 0 ? word : (word << shift) | (view.getUint8(at + 4) >> (8 - shift));
}

/** The 32 bits before a position. Every frame is longer, so this reads no byte outside it. */
function wordBefore(view: DataView, bitEnd: number): number {
  const last = (bitEnd - 1) >>> 3;
  const spareBits = -bitEnd & 7;
  return (view.getInt32(last - 3) >>> spareBits) | ((view.getUint8(last - 4) << 24) << (8 - spareBits));
}

function hashBits(view: DataView, bitOffset: number, count: number, seed: number): number {
  if (count === 0) return seed;
  const shift = bitOffset & 7;
  let hash = seed;
  let left = count;
  for (let at = bitOffset >>> 3; left > 32; left -= 32, at += 4) hash = mix(hash, wordAt(view, at, shift));
  return mix(mix(hash, wordBefore(view, bitOffset + count) & (-1 >>> (32 - left))), 0);
}

/** The whole frame must lie in `bytes`. */
export function fingerprintOf(codec: FrameLayout, frameType: number, bytes: Uint8Array, bitOffset: number): number {
  const view = viewOf(bytes);
  const protectedBits = codec.protectedBits[frameType];
  const head = hashBits(view, bitOffset, protectedBits, Math.imul(frameType + 1, MULTIPLIER)) & ~UNPROTECTED_PART;
  if (frameType >= codec.sidFrameType) return head;
  const tail = hashBits(view, bitOffset + protectedBits, codec.frameBits[frameType] - protectedBits, 1);
  return head | (tail & UNPROTECTED_PART);
}
