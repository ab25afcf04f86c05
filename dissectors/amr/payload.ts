import { FrameKind } from '../frame';
import { type CodecTraits, FRAME_TYPE_NO_DATA, SID_NOISE_BITS } from './modes';

/** More than a second of speech in one packet is no real sender's doing. */
const MAX_FRAMES_PER_PACKET = 64;

export const enum PayloadFault {
  None,
  /** The frames are readable all the same. */
  NonZeroPadding,
  Length,
  ReservedFrameType,
  ReservedCmr,
}

/** Up to 8 bits from any bit position, most significant first. */
export function readBits(bytes: Uint8Array, bitOffset: number, count: number): number {
  const index = bitOffset >>> 3;
  const window = (bytes[index] << 8) | bytes[index + 1];
  return (window >> (16 - (bitOffset & 7) - count)) & ((1 << count) - 1);
}

/** The kind of a frame whose bits start at `bitOffset`. */
export function frameKindOf(
  codec: CodecTraits,
  frameType: number,
  good: boolean,
  bytes: Uint8Array,
  bitOffset: number,
): FrameKind {
  if (frameType === FRAME_TYPE_NO_DATA) return FrameKind.NoData;
  if (frameType < codec.sidFrameType) return good ? FrameKind.Speech : FrameKind.SpeechBad;
  if (frameType > codec.sidFrameType) return FrameKind.SpeechBad;
  if (!good) return FrameKind.SidBad;
  return readBits(bytes, bitOffset + SID_NOISE_BITS, 1) ? FrameKind.SidUpdate : FrameKind.SidFirst;
}

/** An RFC 4867 payload, parsed in place. One object serves many packets. */
export class AmrPayload {
  cmr = 0;
  frameCount = 0;
  readonly frameTypes = new Uint8Array(MAX_FRAMES_PER_PACKET);
  /** The Q bits. */
  readonly good = new Uint8Array(MAX_FRAMES_PER_PACKET);
  /** Where each frame starts, in bits from the start of the payload. */
  readonly bitOffsets = new Int32Array(MAX_FRAMES_PER_PACKET);
  /** The size in bytes that the table of contents calls for. */
  expectedLength = 0;

  parse(bytes: Uint8Array, start: number, end: number, codec: CodecTraits, octetAligned: boolean): PayloadFault {
    const base = start * 8;
    const available = (end - start) * 8;
    const entryBits = octetAligned ? 8 : 6;
    let position = octetAligned ? 8 : 4;
    let padding = octetAligned ? bytes[start] & 0x0f : 0;
    this.cmr = bytes[start] >> 4;
    this.frameCount = 0;
    this.expectedLength = 0;

    for (let more = true; more; position += entryBits) {
      if (position + entryBits > available || this.frameCount === MAX_FRAMES_PER_PACKET) return PayloadFault.Length;
      const entry = readBits(bytes, base + position, 8);
      if (octetAligned) padding |= entry & 0x03;
      more = (entry & 0x80) !== 0;
      this.frameTypes[this.frameCount] = (entry >> 3) & 0x0f;
      this.good[this.frameCount++] = (entry >> 2) & 1;
    }

    for (let frame = 0; frame < this.frameCount; frame++) {
      const bits = codec.frameBits[this.frameTypes[frame]];
      if (bits < 0) return PayloadFault.ReservedFrameType;
      this.bitOffsets[frame] = position;
      position += bits;
      if (octetAligned || frame === this.frameCount - 1) {
        const spareBits = -position & 7;
        position += spareBits;
        if (position <= available) padding |= bytes[start + (position >> 3) - 1] & ((1 << spareBits) - 1);
      }
    }

    this.expectedLength = position >> 3;
    if (position !== available) return PayloadFault.Length;
    if (this.cmr >= codec.sidFrameType && this.cmr !== FRAME_TYPE_NO_DATA) return PayloadFault.ReservedCmr;
    return padding === 0 ? PayloadFault.None : PayloadFault.NonZeroPadding;
  }
}
