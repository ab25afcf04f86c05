import { framesBetween, HYPERFRAME, REORDERED_FRAMES, TDMA_FRAME_SECONDS } from '../frame-clock';
import type { LogLine } from './prefixes';
import type { Dating } from './stamps';

/** Gives each line a time: frame numbers move the clock on, as far as the line's stamp allows. */
export class LogClock {
  /** That of the first stamp. Stamps of another kind are from another clock, and are passed over. */
  readonly dating: Dating;
  private time: number;
  private frameNumber: number | null = null;

  /** A stamp in whole seconds does not tell where in its second the log starts. The turn of the next one does. */
  constructor(firstLines: readonly LogLine[]) {
    const first = firstLines.find(({ stamp }) => stamp)?.stamp;
    this.dating = first?.dating ?? 'none';
    this.time = first?.seconds ?? 0;
    if (!first) return;

    let start = first.seconds;
    let elapsed = 0;
    for (const { stamp, frameNumber } of firstLines) {
      elapsed += this.advanceTo(frameNumber);
      const isUsable = stamp?.dating === this.dating && frameNumber !== null;
      if (isUsable && stamp.seconds - elapsed < first.seconds + first.resolution) {
        start = Math.max(start, stamp.seconds - elapsed);
      }
    }
    this.time = start;
    this.frameNumber = null;
  }

  /** In seconds since 1970. */
  timeOf({ stamp, frameNumber }: LogLine): number {
    const before = this.time;
    this.time += this.advanceTo(frameNumber);
    if (stamp?.dating !== this.dating) return this.time;
    // A line without a frame number takes the stamp's time, which the next frame number must not count again.
    if (frameNumber === null) return clamp(before, stamp.seconds, stamp.resolution);
    this.time = clamp(this.time, stamp.seconds, stamp.resolution);
    return this.time;
  }

  /** Seconds since the latest frame so far. */
  private advanceTo(frameNumber: number | null): number {
    if (frameNumber === null || frameNumber >= HYPERFRAME) return 0;
    const step = framesBetween(this.frameNumber ?? frameNumber, frameNumber);
    // A long step back is a restart of the BTS, while time goes on.
    if (step >= 0 || step < -REORDERED_FRAMES) this.frameNumber = frameNumber;
    return Math.max(0, step) * TDMA_FRAME_SECONDS;
  }
}

function clamp(time: number, earliest: number, range: number): number {
  return Math.min(Math.max(time, earliest), earliest + range);
}
