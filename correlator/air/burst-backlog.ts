import { viewOf } from '../../dissectors/bytes';
import { emptyBurst } from '../../dissectors/carriers';
import { type Burst, BurstType } from '../../dissectors/events';
import { BURST_BITS } from '../../dissectors/um/burst';

/** 240 ms. Longer gains no more speed, and a live finding must wait this long. */
export const BACKLOG_FRAMES = 52;

const WORD_BYTES = 4;
const BIT_WORDS = BURST_BITS / WORD_BYTES;

/** The words of a burst. Its time takes two, so `Count` must be even to keep it aligned. */
const enum Word {
  Time = 0,
  FrameNumber = 2,
  Packet,
  File,
  Level,
  Type,
  Format,
  EverySlotReported,
  Bits,
  Count = Bits + BIT_WORDS,
}

export interface BurstTaker {
  take(burst: Burst): void;
}

/** Backlogs are emptied one at a time. */
const replayed = emptyBurst();

/**
 * Copies of the latest bursts of one timeslot and direction. A site's bursts come timeslot by timeslot, and hundreds of
 * receivers do not fit the processor's cache. Each works over twice as fast if it gets many bursts in a row.
 */
export class BurstBacklog {
  private readonly words = new Int32Array(BACKLOG_FRAMES * Word.Count);
  private readonly times = new Float64Array(this.words.buffer);
  private readonly bytes = new Uint8Array(this.words.buffer);
  private count = 0;
  private firstFrame = 0;

  /** Returns true if the backlog must be emptied now: it is full, or its first burst has waited long enough. */
  add(burst: Burst): boolean {
    const { words } = this;
    const start = this.count * Word.Count;
    if (this.count++ === 0) this.firstFrame = burst.frameNumber;
    this.times[(start + Word.Time) >> 1] = burst.time;
    words[start + Word.FrameNumber] = burst.frameNumber;
    words[start + Word.Packet] = burst.packet;
    words[start + Word.File] = burst.file;
    words[start + Word.Level] = burst.level;
    words[start + Word.Type] = burst.type;
    words[start + Word.Format] = burst.format;
    words[start + Word.EverySlotReported] = burst.everySlotReported ? 1 : 0;
    if (burst.type === BurstType.Normal) copyBits(viewOf(burst.bytes), burst.start, words, start + Word.Bits);
    return this.count === BACKLOG_FRAMES || Math.abs(burst.frameNumber - this.firstFrame) >= BACKLOG_FRAMES;
  }

  /** The bursts lack their carrier, timeslot and direction, which the taker knows. */
  emptyInto(taker: BurstTaker): void {
    const { words, times } = this;
    const end = this.count * Word.Count;
    this.count = 0;
    replayed.bytes = this.bytes;
    for (let start = 0; start < end; start += Word.Count) {
      replayed.time = times[(start + Word.Time) >> 1];
      replayed.frameNumber = words[start + Word.FrameNumber];
      replayed.packet = words[start + Word.Packet] >>> 0;
      replayed.file = words[start + Word.File];
      replayed.level = words[start + Word.Level];
      replayed.type = words[start + Word.Type];
      replayed.format = words[start + Word.Format];
      replayed.everySlotReported = words[start + Word.EverySlotReported] === 1;
      replayed.start = (start + Word.Bits) * WORD_BYTES;
      taker.take(replayed);
    }
  }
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
