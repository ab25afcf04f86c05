import { NO_MODE } from '../../../frame-kind';
import { CodecId, RateId, SETTINGS_SIZE, SettingsWord } from '../exchange';
import { allocate, release } from './memory';

/** What signalling or the user says about a logical channel. */
@unmanaged
export class Settings {
  /** Nothing is known. */
  static blank(): Settings {
    return changetype<Settings>(allocate(SETTINGS_SIZE));
  }

  get rate(): RateId {
    return this.word(SettingsWord.Rate);
  }

  get codec(): CodecId {
    return this.word(SettingsWord.Codec);
  }

  /** 0 if the codec set is unknown. */
  get setSize(): i32 {
    return this.word(SettingsWord.SetSize);
  }

  /** A byte for each in-band index. */
  get setModes(): i32 {
    return this.word(SettingsWord.SetModes);
  }

  isInSet(mode: i32): bool {
    return mode !== NO_MODE && ((this.word(SettingsWord.SetMembers) >> mode) & 1) !== 0;
  }

  word(word: SettingsWord): i32 {
    return load<i32>(this.addressOf(word));
  }

  addressOf(word: SettingsWord): usize {
    return changetype<usize>(this) + 4 * word;
  }

  copy(other: Settings): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), SETTINGS_SIZE);
  }

  clear(): void {
    memory.fill(changetype<usize>(this), 0, SETTINGS_SIZE);
  }

  free(): void {
    release(changetype<usize>(this), SETTINGS_SIZE);
  }
}
