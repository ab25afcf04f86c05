import { STORED_BURST } from '../../../geometry';
import { KASUMI_SCHEDULE_BYTES, LONGEST_KEY, SettingsWord } from '../../exchange';
import { TABLES } from '../blocks/tables';
import { countOf } from '../frame-numbers';
import { allocate, dispose, release, scratch, VECTOR } from '../memory';
import { Settings } from '../settings';
import { a51Planes, FRAMES as BATCH_FRAMES } from './a51';
import { kasumiMasks } from './kasumi';

const PLANES_SIZE = (BATCH_FRAMES / 8) * STORED_BURST;
/** Two stored bursts, and the bytes that `kasumiMasks` writes beyond them. */
const MASKS_SIZE = 2 * STORED_BURST + 4;
/** At either rate a period's bursts make pairs this many frames apart, which KASUMI does together. */
const PAIR_DISTANCE = 2;

const COUNTS = scratch(4 * BATCH_FRAMES);

/** One key in one direction. A record that it was applied to may outlive its channel, so it counts who holds it. */
@unmanaged
export class Decipherer {
  private holders: i32 = 1;
  /** A5/1: the key. A5/3 and A5/4: its schedules. */
  private readonly key: usize = allocate(KASUMI_SCHEDULE_BYTES);
  /** What has been made of the keystream, from `firstFrame` on. */
  private readonly keystream: usize;
  private firstFrame: i64 = -BATCH_FRAMES;

  /** Null for A5/0, and for a cipher that is not supported. */
  static of(settings: Settings, uplink: bool): Decipherer | null {
    if (settings.word(SettingsWord.IsCipherSupported) === 0) return null;
    const isA51 = settings.word(SettingsWord.Algorithm) === 1;
    const decipherer = new Decipherer(isA51, uplink);
    if (isA51) memory.copy(decipherer.key, settings.addressOf(SettingsWord.Key), LONGEST_KEY);
    else memory.copy(decipherer.key, settings.addressOf(SettingsWord.KasumiSchedules), KASUMI_SCHEDULE_BYTES);
    return decipherer;
  }

  private constructor(
    private readonly isA51: bool,
    private readonly uplink: bool,
  ) {
    this.keystream = allocate(isA51 ? PLANES_SIZE : MASKS_SIZE);
  }

  /** Inverts the soft bits of a stored burst where the keystream has a one. Twice undoes it. */
  apply(frameNumber: i64, burst: usize): void {
    if (this.isA51) this.applyA51(frameNumber, burst);
    else this.applyKasumi(frameNumber, burst);
  }

  hold(): void {
    this.holders++;
  }

  letGo(): void {
    if (--this.holders > 0) return;
    release(this.key, KASUMI_SCHEDULE_BYTES);
    release(this.keystream, this.isA51 ? PLANES_SIZE : MASKS_SIZE);
    dispose(this);
  }

  private applyA51(frameNumber: i64, burst: usize): void {
    if (frameNumber < this.firstFrame || frameNumber >= this.firstFrame + BATCH_FRAMES) {
      for (let frame = 0; frame < BATCH_FRAMES; frame++) store<i32>(COUNTS + 4 * frame, countOf(frameNumber + frame));
      a51Planes(this.key, COUNTS, this.uplink, this.keystream);
      this.firstFrame = frameNumber;
    }
    const frame = i32(frameNumber - this.firstFrame);
    const plane = this.keystream + (frame >> 3) * STORED_BURST;
    const bit = i8x16.shl(i8x16.splat(1), frame & 7);
    for (let offset = 0; offset < STORED_BURST; offset += VECTOR) {
      invert(burst + offset, i8x16.eq(v128.and(v128.load(plane + offset), bit), bit));
    }
  }

  private applyKasumi(frameNumber: i64, burst: usize): void {
    const isSecond = frameNumber === this.firstFrame + PAIR_DISTANCE;
    if (!isSecond) {
      const second = countOf(frameNumber + PAIR_DISTANCE);
      kasumiMasks(TABLES.substitutions, this.key, countOf(frameNumber), second, this.uplink, this.keystream);
      this.firstFrame = frameNumber;
    }
    const mask = this.keystream + (isSecond ? STORED_BURST : 0);
    for (let offset = 0; offset < STORED_BURST; offset += VECTOR) invert(burst + offset, v128.load(mask + offset));
  }
}

function invert(soft: usize, mask: v128): void {
  v128.store(soft, v128.xor(v128.load(soft), mask));
}

export function letGoOf(decipherer: Decipherer | null): void {
  if (decipherer) decipherer.letGo();
}
