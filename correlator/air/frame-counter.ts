import { HYPERFRAME } from '../../dissectors/um/multiframe';

/** A step back of less than this is a copy or a straggler; a larger one is a restart. */
const STRAGGLER_FRAMES = 208;
/** Keeps periods within 32 bits: some 3000 restarts, or 14 months. */
const LAST_FRAME = 3000 * HYPERFRAME;

/** Unwraps the frame numbers of one timeslot and direction, so that they only ever rise. */
export class FrameCounter {
  private onWire = -1;
  private unwrapped = -1;

  /** Returns -1 for a frame that is not later than the last. */
  advance(frameNumber: number): number {
    let step = frameNumber - this.onWire;
    if (step < 0) step += HYPERFRAME;
    const isBehind = this.onWire >= 0 && (step === 0 || step > HYPERFRAME - STRAGGLER_FRAMES);
    if (isBehind || this.unwrapped > LAST_FRAME) return -1;
    this.onWire = frameNumber;
    this.unwrapped += step;
    return this.unwrapped;
  }
}
