// A track as the AMR storage format of RFC 4867 §5: one frame for every 20 ms, sent or not.
import { isSid } from '../../correlator/kinds';
import { EntryFlag, type Track } from '../../correlator/track';
import { type CodecTraits, FRAME_TYPE_NO_DATA, SID_NOISE_BITS, traitsOf } from '../../dissectors/amr/modes';
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import { entriesWithin, type TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { frameTypeOf, readRtpFrames } from './rtp-frames';

/** A minute. A longer time without any record is a jump of the clock, and is cut down to this. */
const LONGEST_GAP_FRAMES = 3000;
const ENTRIES_PER_CHUNK = 2000;
const GOOD_FRAME = 0x04;
const STI_BYTE = SID_NOISE_BITS >> 3;
const STI_MASK = 0x80 >> (SID_NOISE_BITS & 7);

function headerOf(frameType: number): number {
  return (frameType << 3) | GOOD_FRAME;
}

/** Where the entries of a track lie among the frames of a span of time. */
export interface FramePlan {
  readonly track: Track;
  readonly firstEntry: number;
  readonly slots: Int32Array;
  readonly frameCount: number;
}

/** Frames go by the track's clock, so that the sound lines up with the timeline. */
export function planFrames(track: Track, span: TimeSpan): FramePlan {
  const { first, end } = entriesWithin(track, span);
  const slotAt = (time: number): number => Math.round((time - span.from) / PERIOD_SECONDS);
  const slots = new Int32Array(Math.max(0, end - first));
  let next = 0;
  let skipped = 0;
  for (let index = first; index < end; index++) {
    const gap = Math.max(0, slotAt(track.timeOf(index)) - skipped - next);
    skipped += Math.max(0, gap - LONGEST_GAP_FRAMES);
    slots[index - first] = next + Math.min(gap, LONGEST_GAP_FRAMES);
    next = slots[index - first] + 1;
  }
  const tail = Math.min(Math.max(0, slotAt(span.to) - skipped - next), LONGEST_GAP_FRAMES);
  return { track, firstEntry: first, slots, frameCount: next + tail };
}

/** The file's bytes, piece by piece. Where there is no good frame, NO_DATA has the decoder conceal or make noise. */
export async function* storageChunks(open: OpenCapture, plan: FramePlan): AsyncGenerator<Uint8Array> {
  const { track, firstEntry, slots, frameCount } = plan;
  const codec = traitsOf(track.codec);
  yield new TextEncoder().encode(`#!${track.codec}\n`);

  let written = 0;
  let mode = 0;
  for (let start = 0; start < slots.length; start += ENTRIES_PER_CHUNK) {
    const first = firstEntry + start;
    const end = firstEntry + Math.min(slots.length, start + ENTRIES_PER_CHUNK);
    const rtpFrames = track.tap === 'rtp' ? await readRtpFrames(open, track, first, end) : null;
    const bytes: number[] = [];
    for (let index = first; index < end; index++) {
      for (; written < slots[index - firstEntry]; written++) bytes.push(headerOf(FRAME_TYPE_NO_DATA));
      if (track.modes[index] < codec.sidFrameType) mode = track.modes[index];
      const bits = rtpFrames ? rtpFrames.get(index) : track.detail?.bitsOf(index);
      bytes.push(...storedFrame(track, index, codec, bits, mode));
      written++;
    }
    yield Uint8Array.from(bytes);
  }
  yield new Uint8Array(frameCount - written).fill(headerOf(FRAME_TYPE_NO_DATA));
}

function storedFrame(
  track: Track,
  index: number,
  codec: CodecTraits,
  bits: Uint8Array | undefined,
  mode: number,
): number[] {
  const frameType = frameTypeOf(track, index);
  if (!bits || frameType === null || track.has(index, EntryFlag.Inhibited)) return [headerOf(FRAME_TYPE_NO_DATA)];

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
