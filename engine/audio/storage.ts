// A track as the AMR storage format of RFC 4867 §5.
import { isSid } from '../../correlator/kinds';
import { EntryFlag, type Track } from '../../correlator/track';
import {
  amrCodecOf,
  type CodecTraits,
  FRAME_TYPE_NO_DATA,
  NARROWBAND,
  SID_NOISE_BITS,
} from '../../dissectors/amr/modes';
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { OpenCapture } from '../types';
import { amrBitsOf, ENHANCED_FRAME_TYPE } from './enhanced-as-amr';
import { type FramePlan, type FrameWriter, writtenChunks } from './frame-plan';

const GOOD_FRAME = 0x04;
const STI_BYTE = SID_NOISE_BITS >> 3;
const STI_MASK = 0x80 >> (SID_NOISE_BITS & 7);

function headerOf(frameType: number): number {
  return (frameType << 3) | GOOD_FRAME;
}

/** Where there is no good frame, this has the decoder conceal or make noise. */
const NO_DATA = [headerOf(FRAME_TYPE_NO_DATA)];
const SID_FIRST = [headerOf(NARROWBAND.sidFrameType), ...new Uint8Array(STI_BYTE + 1)];

/** The file's bytes, piece by piece. Throws if the track's frames are not those of AMR. */
export function storageChunks(open: OpenCapture, plan: FramePlan): AsyncGenerator<Uint8Array> {
  const { track } = plan;
  const codec = amrCodecOf(track.codec);
  if (codec) return fileOf(codec, writtenChunks(open, plan, amrWriter(track, codec)));
  if (codecOf(track.codec).sound === 'amr-12.2')
    return fileOf(NARROWBAND, writtenChunks(open, plan, enhancedWriter(track)));
  throw new Error(`The track is ${track.codec}, whose frames an .amr file cannot hold.`);
}

async function* fileOf({ name }: CodecTraits, frames: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield new TextEncoder().encode(`#!${name}\n`);
  yield* frames;
}

function amrWriter(track: Track, codec: CodecTraits): FrameWriter {
  let mode = 0;
  return {
    entry(index, bits) {
      if (track.modes[index] < codec.sidFrameType) mode = track.modes[index];
      return storedFrame(track, index, codec, bits, mode);
    },
    gap: () => NO_DATA,
  };
}

/** The SIDs of EFR have no counterpart. After a SID_FIRST the decoder makes its noise from the last speech frames. */
function enhancedWriter({ kinds }: Track): FrameWriter {
  let isTalking = false;
  return {
    entry(index, bits) {
      const endsTalk = isTalking && isSid(kinds[index]);
      if (kinds[index] === FrameKind.Speech || endsTalk) isTalking = !endsTalk;
      if (kinds[index] === FrameKind.Speech && bits) return [headerOf(ENHANCED_FRAME_TYPE), ...amrBitsOf(bits)];
      return endsTalk ? SID_FIRST : NO_DATA;
    },
    gap: () => NO_DATA,
  };
}

/** Null for an entry that gives a decoder nothing to work with. */
function frameTypeOf(track: Track, index: number, { sidFrameType }: CodecTraits): number | null {
  if (isSid(track.kinds[index])) return sidFrameType;
  return track.kinds[index] === FrameKind.Speech && track.modes[index] < sidFrameType ? track.modes[index] : null;
}

function storedFrame(
  track: Track,
  index: number,
  codec: CodecTraits,
  bits: Uint8Array | undefined,
  mode: number,
): number[] {
  const frameType = frameTypeOf(track, index, codec);
  if (!bits || frameType === null || track.has(index, EntryFlag.Inhibited)) return NO_DATA;

  const bitCount = codec.frameBits[frameType];
  const frame = Array.from(bits.subarray(0, Math.ceil(bitCount / 8)));
  frame[frame.length - 1] &= 0xff << (-bitCount & 7);
  if (track.tap === 'air' && isSid(track.kinds[index])) {
    const isUpdate = track.kinds[index] === FrameKind.SidUpdate;
    if (!isUpdate) frame.fill(0);
    // The air carries only the noise bits. STI and the mode, least significant bit first, follow them (TS 26.101 §4.2.3).
    const modeBits = ((mode & 1) << 3) | ((mode & 2) << 1) | ((mode & 4) >> 1);
    frame[STI_BYTE] = (frame[STI_BYTE] & -(STI_MASK << 1)) | (isUpdate ? STI_MASK : 0) | modeBits;
  }
  return [headerOf(frameType), ...frame];
}
