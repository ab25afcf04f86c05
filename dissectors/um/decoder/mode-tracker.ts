import type { MultiRate } from '../../events';
import { NO_MODE } from '../../frame';
import { SPEECH_IN_BAND } from '../coding/fixed-patterns';
import { NO_INDEX } from './patterns';

/** After this many frames in a row without a bit error, an in-band word is taken at face value. */
const CLEAN_FRAMES = 8;
/** Before that, an odd index must come this often in a row. */
const REPEATS = 4;

/** Follows a channel's speech mode, and learns which mode each in-band index stands for. */
export class ModeTracker {
  /** The mode last used or indicated. */
  current = NO_MODE;
  private modeByIndex = SPEECH_IN_BAND.full.map(() => NO_MODE);
  private signalled: readonly number[] | null = null;
  private cleanFrames = CLEAN_FRAMES;
  /** By in-band phase. */
  private readonly beyondSetRuns = [0, 0];

  signal(multiRate: MultiRate | null): void {
    this.signalled = multiRate?.codecSet ?? null;
    if (!multiRate) return;
    this.modeByIndex = this.modeByIndex.map((_, index) => multiRate.codecSet.at(index) ?? NO_MODE);
    if (!multiRate.codecSet.includes(this.current)) this.current = this.modeOf(multiRate.startIndex);
  }

  modeOf(index: number): number {
    return index === NO_INDEX ? NO_MODE : (this.modeByIndex[index] ?? NO_MODE);
  }

  /** The mode is in the signalled set, or has been seen. */
  isActive(mode: number): boolean {
    return mode === this.current || this.modeByIndex.includes(mode);
  }

  /** A speech frame was decoded. `indication` is the index that announced it, if one did. */
  use(mode: number, indication: number, bitErrors: number): void {
    this.current = mode;
    this.cleanFrames = bitErrors === 0 ? Math.min(this.cleanFrames + 1, CLEAN_FRAMES) : 0;
    if (indication !== NO_INDEX && !this.signalled) this.modeByIndex[indication] = mode;
  }

  /** Call after `use`. Two bit errors can turn one half-rate index into another, so noise must not be believed. */
  isBeyondSet(index: number, period: number): boolean {
    if (!this.signalled) return false;
    const phase = period & 1;
    const isBeyond = index >= this.signalled.length;
    this.beyondSetRuns[phase] = isBeyond ? Math.min(this.beyondSetRuns[phase] + 1, REPEATS) : 0;
    return isBeyond && (this.cleanFrames === CLEAN_FRAMES || this.beyondSetRuns[phase] === REPEATS);
  }
}
