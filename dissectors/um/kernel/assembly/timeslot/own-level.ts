import { FRAMES_PER_MULTIFRAME } from '../../../geometry';
import { FOREIGN_MARGIN_DB } from '../../../reception';
import { dispose, Values } from '../memory';

/** About two seconds of SACCH bursts, among which a fading link shows how low it goes. */
const REMEMBERED_BURSTS = 16;
/** After a whole SACCH block without a burst, the sender has left or its level is no longer known. */
const STALE_FRAMES = 4 * FRAMES_PER_MULTIFRAME;

/** The level of a channel's own sender, from its SACCH bursts, which DTX never switches off. */
@unmanaged
export class OwnLevel {
  private readonly levels: Values<i8> = Values.of<i8>(REMEMBERED_BURSTS);
  private next: i32 = 0;
  private foreignLevel: i32 = 0;
  private knownUntil: i64 = -1;

  /** `level` is in dBm, and 0 if unknown. */
  add(level: i32, frameNumber: i64): void {
    if (level === 0) return;
    const levels = this.levels;
    if (frameNumber > this.knownUntil) memory.fill(levels.address, u8(level), REMEMBERED_BURSTS);
    levels[this.next] = i8(level);
    this.next = (this.next + 1) % REMEMBERED_BURSTS;
    let weakest = level;
    for (let index = 0; index < REMEMBERED_BURSTS; index++) weakest = min<i32>(weakest, levels[index]);
    this.foreignLevel = weakest - FOREIGN_MARGIN_DB;
    this.knownUntil = frameNumber + STALE_FRAMES;
  }

  free(): void {
    this.levels.free(REMEMBERED_BURSTS);
    dispose(this);
  }

  forget(): void {
    this.knownUntil = -1;
  }

  /** A burst so weak is noise, or another cell's call that shows in the pauses. */
  isForeign(level: i32, frameNumber: i64): bool {
    return level <= this.foreignLevel && level !== 0 && frameNumber <= this.knownUntil;
  }
}
