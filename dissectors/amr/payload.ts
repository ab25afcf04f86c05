import { readBits } from '../bytes';
import { FrameKind } from '../frame';
import { extensionLength } from './extended';
import { type CodecTraits, FRAME_TYPE_NO_DATA, PayloadOption, SID_NOISE_BITS } from './modes';

export { readBits };

/** More than a second of speech in one packet is no real sender's doing. */
const MAX_FRAMES_PER_PACKET = 64;
/** The longest frame with its entry and CRC, and room for the header and for reading ahead. */
const MAX_PAYLOAD_BYTES = 64 * MAX_FRAMES_PER_PACKET;

export const enum PayloadFault {
  None,
  /** A receiver ignores the request (RFC 4867 §4.3.1). */
  ReservedCmr,
  /** Up to here the frames are readable all the same. */
  NonZeroPadding,
  Length,
  ReservedFrameType,
}

export function isReservedRequest(codec: CodecTraits, cmr: number): boolean {
  return cmr >= codec.sidFrameType && cmr !== FRAME_TYPE_NO_DATA;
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

  /** Periods from one frame of the packet to the next. */
  frameDistance = 1;
  /** After `locateFrames`: a frame's bits start in `frameBytes` at `frameBase` plus its bit offset. */
  frameBytes: Uint8Array = new Uint8Array(0);
  frameBase = 0;
  private readonly unsorted = new Uint8Array(MAX_PAYLOAD_BYTES);

  parse(
    bytes: Uint8Array,
    start: number,
    end: number,
    codec: CodecTraits,
    octetAligned: boolean,
    options = PayloadOption.None,
  ): PayloadFault {
    const base = start * 8;
    const available = (end - start) * 8;
    const entryBits = octetAligned ? 8 : 6;
    let position = octetAligned ? 8 : 4;
    let reserved = octetAligned ? bytes[start] & 0x0f : 0;
    let padding = 0;
    this.cmr = bytes[start] >> 4;
    this.frameCount = 0;
    this.expectedLength = 0;
    this.frameDistance = 1;
    if (options & PayloadOption.Interleaving) {
      this.frameDistance = (bytes[start + 1] >> 4) + 1;
      position += 8;
    }

    for (let more = true; more; position += entryBits) {
      if (position + entryBits > available || this.frameCount === MAX_FRAMES_PER_PACKET) return PayloadFault.Length;
      const entry = readBits(bytes, base + position, 8);
      if (octetAligned) reserved |= entry & 0x03;
      more = (entry & 0x80) !== 0;
      this.frameTypes[this.frameCount] = (entry >> 3) & 0x0f;
      this.good[this.frameCount++] = (entry >> 2) & 1;
    }
    if (options & PayloadOption.Crc) position += 8 * this.framesWithBits(codec);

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
    if (options & PayloadOption.RobustSorting && this.frameCount > 1) padding = 0;
    if (options & PayloadOption.Extended && this.frameCount === 1) {
      const extension = extensionLength(bytes, start, start + (position >> 3));
      if (extension >= 0) reserved = 0;
      position += 8 * Math.max(0, extension);
    }

    this.expectedLength = position >> 3;
    if (position !== available) return PayloadFault.Length;
    if ((padding | reserved) !== 0) return PayloadFault.NonZeroPadding;
    return isReservedRequest(codec, this.cmr) ? PayloadFault.ReservedCmr : PayloadFault.None;
  }

  /** For a payload that has been parsed and is whole. Robust sorting is undone in a copy. */
  locateFrames(bytes: Uint8Array, start: number, codec: CodecTraits, options: PayloadOption): void {
    const isSorted = (options & PayloadOption.RobustSorting) !== 0 && this.frameCount > 1;
    this.frameBytes = isSorted ? this.unsorted : bytes;
    this.frameBase = isSorted ? 0 : start * 8;
    if (!isSorted) return;
    const end = start + this.expectedLength;
    for (let byte = 0, from = start + (this.bitOffsets[0] >> 3); from < end; byte++) {
      for (let frame = 0; frame < this.frameCount; frame++) {
        if (byte * 8 >= codec.frameBits[this.frameTypes[frame]]) continue;
        this.unsorted[(this.bitOffsets[frame] >> 3) + byte] = bytes[from++];
      }
    }
  }

  private framesWithBits(codec: CodecTraits): number {
    let count = 0;
    for (let frame = 0; frame < this.frameCount; frame++) {
      if (codec.frameBits[this.frameTypes[frame]] > 0) count++;
    }
    return count;
  }
}
