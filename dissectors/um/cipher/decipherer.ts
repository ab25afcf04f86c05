import type { Cipher } from '../../events';
import { STORED_BURST_WORDS } from '../burst';
import { copyToKernel, kernel, kernelArray } from '../kernel/wasm';
import { schedulesOf, substitute } from './kasumi';
import { countOf, isSupportedCipher } from './keystream';

/** The kernel makes this many A5/1 key streams at once, one in each bit of a vector. */
const BATCH_FRAMES = 128;
const PLANE_WORDS = (BATCH_FRAMES / 8) * STORED_BURST_WORDS;
const SCHEDULE_WORDS = 2 * 8 * 8;
/** At either rate a period's bursts make pairs this many frames apart, which KASUMI does together. */
const PAIR_DISTANCE = 2;
const LOW_BITS = 0x01010101;

/** One key in one direction. */
export interface Decipherer {
  /** Inverts the soft bits of the stored burst at `words[start]` where the keystream has a one. Twice undoes it. */
  apply(frameNumber: number, words: Int32Array, start: number): void;
}

/** Half of FI is the XOR of a word for its nine bits and a word for its seven. */
function substitutionTables(): number[] {
  const byNine = Array.from({ length: 1 << 9 }, (_, nine) => substitute(nine, 0));
  const bySeven = Array.from({ length: 1 << 7 }, (_, seven) => substitute(0, seven) ^ substitute(0, 0));
  return [...byNine, ...bySeven];
}

/** The kernel's memory that all decipherers share. */
class Workspace {
  readonly key = kernelArray(Uint8Array, 8);
  readonly counts = kernelArray(Int32Array, BATCH_FRAMES);
  readonly planes = kernelArray(Int32Array, PLANE_WORDS);

  readonly tables = copyToKernel(Int16Array, substitutionTables());
  readonly schedules = kernelArray(Uint16Array, SCHEDULE_WORDS);
  readonly masks = kernelArray(Int32Array, 2 * STORED_BURST_WORDS + 1);
  /** Whose schedules and masks these are, and the frame of the second mask. */
  owner: Decipherer | null = null;
  secondFrame = -1;
}

let sharedWorkspace: Workspace | undefined;

/** Makes the keystream of 128 frames at once. */
class A51Decipherer implements Decipherer {
  private readonly planes = new Int32Array(PLANE_WORDS);
  private firstFrame = -Infinity;

  constructor(
    private readonly key: Uint8Array,
    private readonly uplink: boolean,
    private readonly workspace: Workspace,
  ) {}

  apply(frameNumber: number, words: Int32Array, start: number): void {
    if (frameNumber < this.firstFrame || frameNumber >= this.firstFrame + BATCH_FRAMES) this.generateFrom(frameNumber);
    const frame = frameNumber - this.firstFrame;
    const { planes } = this;
    const plane = (frame >> 3) * STORED_BURST_WORDS;
    for (let word = 0; word < STORED_BURST_WORDS; word++) {
      words[start + word] ^= Math.imul((planes[plane + word] >> (frame & 7)) & LOW_BITS, 0xff);
    }
  }

  private generateFrom(frameNumber: number): void {
    const { key, counts, planes } = this.workspace;
    key.set(this.key);
    for (let frame = 0; frame < BATCH_FRAMES; frame++) counts[frame] = countOf(frameNumber + frame);
    kernel().a51Planes(key.byteOffset, counts.byteOffset, Number(this.uplink), planes.byteOffset);
    this.planes.set(planes);
    this.firstFrame = frameNumber;
  }
}

class KasumiDecipherer implements Decipherer {
  private readonly schedules: Uint16Array;

  constructor(
    key: Uint8Array,
    private readonly uplink: boolean,
    private readonly workspace: Workspace,
  ) {
    this.schedules = Uint16Array.from(schedulesOf(key).flat(2));
  }

  apply(frameNumber: number, words: Int32Array, start: number): void {
    const { masks, owner, secondFrame } = this.workspace;
    const isReady = owner === this && secondFrame === frameNumber;
    if (!isReady) this.generateFrom(frameNumber);
    const mask = isReady ? STORED_BURST_WORDS : 0;
    for (let word = 0; word < STORED_BURST_WORDS; word++) words[start + word] ^= masks[mask + word];
  }

  private generateFrom(frameNumber: number): void {
    const { workspace } = this;
    const { tables, schedules, masks } = workspace;
    if (workspace.owner !== this) schedules.set(this.schedules);
    workspace.owner = this;
    workspace.secondFrame = frameNumber + PAIR_DISTANCE;
    const first = countOf(frameNumber);
    const second = countOf(workspace.secondFrame);
    kernel().kasumiMasks(tables, schedules.byteOffset, first, second, Number(this.uplink), masks.byteOffset);
  }
}

/** Null for A5/0, and for a cipher that is not supported. */
export function deciphererOf(cipher: Cipher | null, uplink: boolean): Decipherer | null {
  if (!cipher || !isSupportedCipher(cipher)) return null;
  sharedWorkspace ??= new Workspace();
  const type = cipher.algorithm === 1 ? A51Decipherer : KasumiDecipherer;
  return new type(cipher.key, uplink, sharedWorkspace);
}
