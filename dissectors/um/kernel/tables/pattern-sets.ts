// Fixed patterns and words, as assembly/blocks/patterns.ts compares them with soft bits.
import { FRAMES_PER_PERIOD, STORED_PERIOD } from '../../geometry';
import type { TableWriter } from './table-writer';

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
export function writePatternSet(writer: TableWriter, patterns: readonly BitPattern[], positions: Uint16Array): number {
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
  return writer.object({ count: patterns.length, patterns: writer.table(Int32Array, words) });
}

/** Words of up to 16 bits, of which one is sent at the first positions. */
export function writeWordSet(writer: TableWriter, words: readonly Uint8Array[], positions: Uint16Array): number {
  const signs = new Int16Array(words.length * LONGEST_WORD);
  words.forEach((word, index) => word.forEach((bit, lane) => (signs[index * LONGEST_WORD + lane] = 1 - 2 * bit)));
  return writer.object({
    count: words.length,
    positions: writer.table(Int16Array, positions.subarray(0, LONGEST_WORD)),
    signs: writer.table(Int16Array, signs),
  });
}
