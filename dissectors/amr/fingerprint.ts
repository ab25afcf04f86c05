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

/** The most bytes that `hashBits` reads beyond a frame's last. */
const READ_AHEAD_BYTES = 5;

/** The 32 bits that start `shift` bits into a byte. */
function wordAt(view: DataView, at: number, shift: number): number {
  const word = view.getInt32(at);
  return shift === 0 ? word : (word << shift) | (view.getUint8(at + 4) >> (8 - shift));
}

function hashBits(view: DataView, bitOffset: number, count: number, seed: number): number {
  const shift = bitOffset & 7;
  let at = bitOffset >>> 3;
  let hash = seed;
  let left = count;
  for (; left > 32; left -= 32, at += 4) hash = mix(hash, wordAt(view, at, shift));
  return left === 0 ? hash : mix(mix(hash, wordAt(view, at, shift) >>> (32 - left)), 0);
}

/** For a frame at the very end of its bytes. AMR-WB's longest has 60, and may start within a byte. */
const padded = new Uint8Array(61 + READ_AHEAD_BYTES);
const paddedView = new DataView(padded.buffer);

export function fingerprintOf(codec: FrameLayout, frameType: number, bytes: Uint8Array, bitOffset: number): number {
  const first = bitOffset >>> 3;
  const end = (bitOffset + codec.frameBits[frameType] + 7) >>> 3;
  if (end + READ_AHEAD_BYTES <= bytes.length) return fingerprintIn(codec, frameType, viewOf(bytes), bitOffset);
  for (let at = first; at < end; at++) padded[at - first] = bytes[at];
  return fingerprintIn(codec, frameType, paddedView, bitOffset & 7);
}

function fingerprintIn(codec: FrameLayout, frameType: number, view: DataView, bitOffset: number): number {
  const protectedBits = codec.protectedBits[frameType];
  const head = hashBits(view, bitOffset, protectedBits, Math.imul(frameType + 1, MULTIPLIER)) & ~UNPROTECTED_PART;
  if (frameType >= codec.sidFrameType) return head;
  const tail = hashBits(view, bitOffset + protectedBits, codec.frameBits[frameType] - protectedBits, 1);
  return head | (tail & UNPROTECTED_PART);
}
