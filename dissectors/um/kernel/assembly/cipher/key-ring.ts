import { LONGEST_KEY, SettingsWord } from '../../exchange';
import { allocate, dispose, release } from '../memory';
import { Settings } from '../settings';
import { Decipherer, letGoOf } from './decipherer';

/** The words of the settings that tell one cipher from another: the algorithm, the key's length, and the key. */
const CIPHER_SIZE = 4 * (SettingsWord.Key - SettingsWord.Algorithm) + LONGEST_KEY;

/** The two keys of a channel: ciphering starts, or the key changes, some time after the command. Null stands for clear. */
@unmanaged
export class KeyRing {
  /** What the bursts were last found to need, and what they may change to. */
  current: Decipherer | null = null;
  other: Decipherer | null = null;
  private readonly commanded: usize = allocate(CIPHER_SIZE);

  command(settings: Settings, uplink: bool): void {
    const cipher = settings.addressOf(SettingsWord.Algorithm);
    if (memory.compare(cipher, this.commanded, CIPHER_SIZE) === 0) return;
    const unused = this.other;
    this.other = Decipherer.of(settings, uplink);
    letGoOf(unused);
    memory.copy(this.commanded, cipher, CIPHER_SIZE);
  }

  swap(): void {
    const current = this.current;
    this.current = this.other;
    this.other = current;
  }

  free(): void {
    letGoOf(this.current);
    letGoOf(this.other);
    release(this.commanded, CIPHER_SIZE);
    dispose(this);
  }
}
