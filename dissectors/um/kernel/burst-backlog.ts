import { viewOf } from '../../bytes';
import { type Burst, BurstType } from '../../events';
import { BURST_BITS } from '../geometry';
import { BURST_SIZE, BurstWord } from './exchange';
import type { Kernel } from './wasm';

/** 120 ms. Longer gains no more speed, and a live finding must wait twice this long. */
export const BACKLOG_FRAMES = 26;

const WORD_BYTES = 4;
const BIT_WORDS = BURST_BITS / WORD_BYTES;
const BACKLOG_BYTES = BACKLOG_FRAMES * BURST_SIZE;

/**
 * Copies of the latest bursts of one timeslot and direction, in the kernel's memory. A site's bursts come timeslot by
 * timeslot, and hundreds of receivers do not fit the processor's cache. Each works faster if it gets many in a row.
 */
export class BurstBacklog {
  readonly address: number;
  count = 0;
  private firstFrame = 0;

  constructor(private readonly kernel: Kernel) {
    this.address = kernel.allocate(BACKLOG_BYTES);
  }

  /** Returns true if the backlog must be emptied now: it is full, or its first burst has waited long enough. */
  add(burst: Burst, frameNumber: number): boolean {
    writeBurst(this.kernel, this.address + this.count * BURST_SIZE, burst, frameNumber);
    if (this.count++ === 0) this.firstFrame = frameNumber;
    return this.count === BACKLOG_FRAMES || frameNumber - this.firstFrame >= BACKLOG_FRAMES;
  }

  free(): void {
    this.kernel.exports.release(this.address, BACKLOG_BYTES);
  }
}

export function writeBurst({ words, doubles }: Kernel, address: number, burst: Burst, frameNumber: number): void {
  const start = address >> 2;
  doubles[(start + BurstWord.Time) >> 1] = burst.time;
  doubles[(start + BurstWord.FrameNumber) >> 1] = frameNumber;
  words[start + BurstWord.Packet] = burst.packet;
  words[start + BurstWord.Level] = burst.level;
  words[start + BurstWord.Type] = burst.type;
  words[start + BurstWord.Format] = burst.format;
  words[start + BurstWord.EverySlotReported] = burst.everySlotReported ? 1 : 0;
  if (burst.type === BurstType.Normal) copyBits(viewOf(burst.bytes), burst.start, words, start + BurstWord.Bits);
}

/** Four words a turn, and the last one alone: the loop itself costs as much as a word. */
function copyBits(source: DataView, from: number, target: Int32Array, to: number): void {
  const last = BIT_WORDS - 1;
  for (let word = 0; word < last; word += 4) {
    const at = from + word * WORD_BYTES;
    target[to + word] = source.getInt32(at, true);
    target[to + word + 1] = source.getInt32(at + 4, true);
    target[to + word + 2] = source.getInt32(at + 8, true);
    target[to + word + 3] = source.getInt32(at + 12, true);
  }
  target[to + last] = source.getInt32(from + last * WORD_BYTES, true);
}
