import { NO_MODE } from '../../../../frame-kind';
import { IN_BAND_INDICES, NO_INDEX, SettingsWord } from '../../exchange';
import { Settings } from '../settings';

/** After this many frames in a row without a bit error, an in-band word is taken at face value. */
const CLEAN_FRAMES = 8;
/** Before that, an odd index must come this often in a row. */
const REPEATS = 4;

/** Follows a channel's speech mode, and learns which mode each in-band index stands for. */
@unmanaged
export class ModeTracker {
  /** The mode last used or indicated. */
  current: i32 = NO_MODE;
  /** A byte for each in-band index. */
  private modeByIndex: i32 = NO_MODE * 0x01010101;
  /** 0 if the codec set is not signalled. */
  private setSize: i32 = 0;
  private cleanFrames: i32 = CLEAN_FRAMES;
  /** By in-band phase. */
  private evenBeyondSetRun: i32 = 0;
  private oddBeyondSetRun: i32 = 0;

  signal(settings: Settings): void {
    this.setSize = settings.setSize;
    if (this.setSize === 0) return;
    this.modeByIndex = settings.setModes;
    if (!settings.isInSet(this.current)) this.current = this.modeOf(settings.word(SettingsWord.StartIndex));
  }

  modeOf(index: i32): i32 {
    return index === NO_INDEX || index >= IN_BAND_INDICES ? NO_MODE : (this.modeByIndex >> (8 * index)) & 0xff;
  }

  /** The mode is in the signalled set, or has been seen. */
  isActive(mode: i32): bool {
    for (let index = 0; index < IN_BAND_INDICES; index++) if (this.modeOf(index) === mode) return true;
    return mode === this.current;
  }

  /** A speech frame was decoded. `indication` is the index that announced it, if one did. */
  use(mode: i32, indication: i32, bitErrors: i32): void {
    this.current = mode;
    this.cleanFrames = bitErrors === 0 ? min(this.cleanFrames + 1, CLEAN_FRAMES) : 0;
    if (indication === NO_INDEX || this.setSize !== 0) return;
    this.modeByIndex = (this.modeByIndex & ~(0xff << (8 * indication))) | (mode << (8 * indication));
  }

  /** Call after `use`. Two bit errors can turn one half-rate index into another, so noise must not be believed. */
  isBeyondSet(index: i32, period: i32): bool {
    if (this.setSize === 0) return false;
    const isOdd = (period & 1) === 1;
    const isBeyond = index >= this.setSize;
    const run = isBeyond ? min((isOdd ? this.oddBeyondSetRun : this.evenBeyondSetRun) + 1, REPEATS) : 0;
    if (isOdd) this.oddBeyondSetRun = run;
    else this.evenBeyondSetRun = run;
    return isBeyond && (this.cleanFrames === CLEAN_FRAMES || run === REPEATS);
  }
}
