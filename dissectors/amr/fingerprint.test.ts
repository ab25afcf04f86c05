import { expect, it } from 'vitest';
import { bitAt, setBit } from '../bytes';
import { fingerprintOf } from './fingerprint';
import { NARROWBAND, WIDEBAND } from './modes';

const FRAME = Uint8Array.from({ length: 60 }, (_, at) => (at * 73 + 41) & 0xff);

/** The frame's bits amid bits that are all set. */
function placed(bits, bitOffset, spareBytes) {
  const bytes = new Uint8Array(Math.ceil((bitOffset + bits) / 8) + spareBytes).fill(0xff);
  for (let bit = 0; bit < bits; bit++) setBit(bytes, bitOffset + bit, bitAt(FRAME, bit));
  return bytes;
}

it.each([NARROWBAND, WIDEBAND])('$name: a frame has one fingerprint, wherever it lies in its bytes', (codec) => {
  const all = new Set();
  for (let frameType = 0; frameType <= codec.sidFrameType; frameType++) {
    const own = fingerprintOf(codec, frameType, FRAME, 0);
    all.add(own);
    for (let bitOffset = 0; bitOffset < 17; bitOffset++) {
      for (let spareBytes = 0; spareBytes < 8; spareBytes++) {
        const bytes = placed(codec.frameBits[frameType], bitOffset, spareBytes);
        expect(fingerprintOf(codec, frameType, bytes, bitOffset)).toBe(own);
      }
    }
  }
  expect(all.size).toBe(codec.sidFrameType + 1);
});
