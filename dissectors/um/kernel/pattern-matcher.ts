// Fixed patterns and words, as assembly/patterns.ts compares them with soft bits in the kernel's memory.
import { STORED_PERIOD } from '../burst';
import { FRAMES_PER_PERIOD } from '../multiframe';
import { copyToKernel, kernel, kernelArray } from './wasm';

export const NO_MATCH = -1;

const PACKED_WORDS = STORED_PERIOD / 32;
const PATTERN_WORDS = 2 * PACKED_WORDS + FRAMES_PER_PERIOD;
const LONGEST_WORD = 16;

export interface BitPattern {
  /** What is expected at the first positions. Those before `from` are not compared. */
  readonly bits: Uint8Array;
  readonly from: number;
  /** The most bits that may be wrong if one burst was received, if two were, and so on. */
  readonly limits: readonly number[];
}

/** Patterns that one stored period may hold at the same positions. */
export class PatternSet {
  private readonly outcome = kernelArray(Int32Array, 1);
  private readonly outcomeAddress = this.outcome.byteOffset;
  private readonly kernel = kernel();
  private readonly address: number;

  constructor(patterns: readonly BitPattern[], positions: Uint16Array) {
    const words = new Int32Array(patterns.length * PATTERN_WORDS);
    patterns.forEach(({ bits, from, limits }, index) => {
      const start = index * PATTERN_WORDS;
      for (let bit = from; bit < bits.length; bit++) {
        const position = positions[bit];
        words[start + (position >> 5)] |= bits[bit] << (position & 31);
        words[start + PACKED_WORDS + (position >> 5)] |= 1 << (position & 31);
      }
      words.set(limits, start + 2 * PACKED_WORDS);
    });
    this.address = copyToKernel(Int32Array, [patterns.length, copyToKernel(Int32Array, words)]);
  }

  /** The wrong bits of the last match: a byte for each frame of the period. */
  get burstErrors(): number {
    return this.outcome[0];
  }

  /** The index of the best fit within its limit. `frames` is the set of bursts that were received, and is not empty. */
  closest(periodAddress: number, frames: number): number {
    return this.kernel.closestPattern(this.address, periodAddress, frames, this.outcomeAddress);
  }
}

/** Words of up to 16 bits, of which one is sent at the first positions. */
export class WordSet {
  private readonly kernel = kernel();
  private readonly address: number;

  constructor(words: readonly Uint8Array[], positions: Uint16Array) {
    const signs = new Int16Array(words.length * LONGEST_WORD);
    words.forEach((word, index) => word.forEach((bit, lane) => (signs[index * LONGEST_WORD + lane] = 1 - 2 * bit)));
    const tables = [positions.subarray(0, LONGEST_WORD), signs].map((table) => copyToKernel(Int16Array, table));
    this.address = copyToKernel(Int32Array, [words.length, ...tables]);
  }

  /** The index of the word that agrees best with the soft bits. */
  closest(windowAddress: number): number {
    return this.kernel.closestWord(this.address, windowAddress);
  }
}
