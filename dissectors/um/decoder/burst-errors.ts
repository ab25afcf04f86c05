import { WINDOW_PERIODS } from '../kernel/trellis';
import { FRAMES_PER_PERIOD } from '../multiframe';
import type { Channel } from './channel';

const WINDOW_FRAMES = WINDOW_PERIODS * FRAMES_PER_PERIOD;

/** Adds up each burst's wrong bits over the frames that share it. Bursts are counted as if of sub-channel 0. */
export class BurstErrors {
  /** By frame of the window: what the present verdict has found, and what earlier ones did. */
  private readonly found = new Uint8Array(WINDOW_FRAMES);
  private readonly carried = new Uint8Array(WINDOW_FRAMES);
  private hasFound = false;
  /** Periods until the report and `carried` are all zero again. A clean link never touches either. */
  private dirtyPeriods = 0;

  /** Forgets the present verdict's. */
  clear(): void {
    if (this.hasFound) this.found.fill(0);
    this.hasFound = false;
  }

  add(errors: Uint8Array, frames: number = WINDOW_FRAMES): void {
    for (let frame = 0; frame < frames; frame++) this.found[frame] += errors[frame];
    this.hasFound = true;
  }

  /** Writes those of the window's first period, which is `distance` after the last one written. */
  moveTo(distance: number, channel: Channel, burstErrors: Uint8Array): void {
    if (this.hasFound) this.dirtyPeriods = WINDOW_PERIODS + 1;
    if (this.dirtyPeriods === 0) return;
    this.dirtyPeriods--;
    const { carried, found } = this;
    for (let frame = 0; frame < WINDOW_FRAMES; frame++) {
      const earlier = frame + distance * FRAMES_PER_PERIOD;
      carried[frame] = found[frame] + (earlier < WINDOW_FRAMES ? carried[earlier] : 0);
    }
    for (let burst = 0; burst < channel.bursts; burst++) burstErrors[burst] = carried[burst * channel.slotStep];
  }
}
