import { viewOf } from '../../dissectors/bytes';
import { emptyBurst } from '../../dissectors/carriers';
import { type Burst, BurstType } from '../../dissectors/events';
import { BURST_BITS } from '../../dissectors/um/burst';

/** 240 ms. Longer gains no more speed, and a live finding must wait this long. */
export const BACKLOG_FRAMES = 52;

const enum At {
  Time = 0,
  FrameNumber = 8,
  Packet = 12,
  File = 16,
  Level = 20,
  Type = 22,
  Format = 23,
  EverySlotReported = 24,
  Bits = 28,
  End = Bits + BURST_BITS,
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
  private readonly bytes = new Uint8Array(BACKLOG_FRAMES * At.End);
  private readonly view = viewOf(this.bytes);
  private count = 0;
  private firstFrame = 0;

  /** Returns true if the backlog must be emptied now: it is full, or its first burst has waited long enough. */
  add(burst: Burst): boolean {
    const { view } = this;
    const start = this.count * At.End;
    if (this.count++ === 0) this.firstFrame = burst.frameNumber;
    view.setFloat64(start + At.Time, burst.time, true);
    view.setInt32(start + At.FrameNumber, burst.frameNumber, true);
    view.setUint32(start + At.Packet, burst.packet, true);
    view.setInt32(start + At.File, burst.file, true);
    view.setInt16(start + At.Level, burst.level, true);
    view.setUint8(start + At.Type, burst.type);
    view.setUint8(start + At.Format, burst.format);
    view.setUint8(start + At.EverySlotReported, burst.everySlotReported ? 1 : 0);
    if (burst.type === BurstType.Normal) copyBits(viewOf(burst.bytes), burst.start, view, start + At.Bits);
    return this.count === BACKLOG_FRAMES || Math.abs(burst.frameNumber - this.firstFrame) >= BACKLOG_FRAMES;
  }

  /** The bursts lack their carrier, timeslot and direction, which the taker knows. */
  emptyInto(taker: BurstTaker): void {
    const { view } = this;
    const end = this.count * At.End;
    this.count = 0;
    replayed.bytes = this.bytes;
    for (let start = 0; start < end; start += At.End) {
      replayed.time = view.getFloat64(start + At.Time, true);
      replayed.frameNumber = view.getInt32(start + At.FrameNumber, true);
      replayed.packet = view.getUint32(start + At.Packet, true);
      replayed.file = view.getInt32(start + At.File, true);
      replayed.level = view.getInt16(start + At.Level, true);
      replayed.type = view.getUint8(start + At.Type);
      replayed.format = view.getUint8(start + At.Format);
      replayed.everySlotReported = view.getUint8(start + At.EverySlotReported) === 1;
      replayed.start = start + At.Bits;
      taker.take(replayed);
    }
  }
}

/** Four words a turn, and the last one alone: the loop itself costs as much as a word. */
function copyBits(source: DataView, from: number, target: DataView, to: number): void {
  const last = BURST_BITS - 4;
  for (let at = 0; at < last; at += 16) {
    target.setInt32(to + at, source.getInt32(from + at, true), true);
    target.setInt32(to + at + 4, source.getInt32(from + at + 4, true), true);
    target.setInt32(to + at + 8, source.getInt32(from + at + 8, true), true);
    target.setInt32(to + at + 12, source.getInt32(from + at + 12, true), true);
  }
  target.setInt32(to + last, source.getInt32(from + last, true), true);
}
