import { FRAMES_PER_MULTIFRAME } from '../multiframe';

/** About two seconds of SACCH bursts, among which a fading link shows how low it goes. */
const REMEMBERED_BURSTS = 16;
/** Rayleigh fading takes fewer than 1 in 1000 bursts so far below the weakest of 16. */
export const FOREIGN_MARGIN_DB = 20;
/** After a whole SACCH block without a burst, the sender has left or its level is no longer known. */
const STALE_FRAMES = 4 * FRAMES_PER_MULTIFRAME;

/** The level of a channel's own sender, from its SACCH bursts, which DTX never switches off. */
export class OwnLevel {
  private readonly levels = new Int8Array(REMEMBERED_BURSTS);
  private next = 0;
  private foreignLevel = 0;
  private knownUntil = -1;

  /** `level` is in dBm, and 0 if unknown. */
  add(level: number, frameNumber: number): void {
    if (level === 0) return;
    const { levels } = this;
    if (frameNumber > this.knownUntil) levels.fill(level);
    levels[this.next] = level;
    this.next = (this.next + 1) % REMEMBERED_BURSTS;
    let weakest = level;
    for (let index = 0; index < REMEMBERED_BURSTS; index++) weakest = Math.min(weakest, levels[index]);
    this.foreignLevel = weakest - FOREIGN_MARGIN_DB;
    this.knownUntil = frameNumber + STALE_FRAMES;
  }

  forget(): void {
    this.knownUntil = -1;
  }

  /** A burst so weak is noise, or another cell's call that shows in the pauses. */
  isForeign(level: number, frameNumber: number): boolean {
    return level <= this.foreignLevel && level !== 0 && frameNumber <= this.knownUntil;
  }
}
