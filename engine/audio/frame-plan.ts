// A track as a decoder takes it: one frame for every 20 ms, sent or not.
import type { Track } from '../../correlator/track';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { entriesWithin, type TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { readRtpFrames } from './rtp-frames';

/** A minute. A longer time without any record is a jump of the clock, and is cut down to this. */
const LONGEST_GAP_FRAMES = 3000;
const ENTRIES_PER_CHUNK = 2000;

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

/** Gives the bytes of each period in turn, in a decoder's own format. */
export interface FrameWriter {
  /** `bits` are missing where the capture does not hold the frame. */
  entry(index: number, bits: Uint8Array | undefined): Iterable<number>;
  /** A period of which the track has no entry. */
  gap(): Iterable<number>;
}

export async function* writtenChunks(
  open: OpenCapture,
  plan: FramePlan,
  writer: FrameWriter,
): AsyncGenerator<Uint8Array> {
  const { track, firstEntry, slots, frameCount } = plan;
  let written = 0;
  for (let start = 0; start < slots.length; start += ENTRIES_PER_CHUNK) {
    const first = firstEntry + start;
    const end = firstEntry + Math.min(slots.length, start + ENTRIES_PER_CHUNK);
    const rtpFrames = track.tap === 'rtp' ? await readRtpFrames(open, track, first, end) : null;
    const bytes: number[] = [];
    for (let index = first; index < end; index++) {
      for (; written < slots[index - firstEntry]; written++) bytes.push(...writer.gap());
      bytes.push(...writer.entry(index, rtpFrames ? rtpFrames.get(index) : track.detail?.bitsOf(index)));
      written++;
    }
    yield Uint8Array.from(bytes);
  }
  yield Uint8Array.from(Array.from({ length: frameCount - written }, () => [...writer.gap()]).flat());
}
