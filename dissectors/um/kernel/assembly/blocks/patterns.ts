// Compares a stored period with fixed patterns. ../../tables/pattern-sets.ts writes these structures.
import { FRAMES_PER_PERIOD, STORED_BURST } from '../../../geometry';
import { NO_INDEX } from '../../exchange';
import { scratch, VECTOR } from '../memory';
import { gather } from './trellis';

/** A stored burst's hard bits take 16 bytes. */
const PACKED_BURST = STORED_BURST / 8;
const PACKED_PERIOD = FRAMES_PER_PERIOD * PACKED_BURST;
/** The expected bits, which of them are compared, and the most wrong bits when 1, 2, 3 and 4 bursts were received. */
const PATTERN_SIZE = 2 * PACKED_PERIOD + 4 * FRAMES_PER_PERIOD;

const PACKED = scratch(PACKED_PERIOD);

@unmanaged
export class PatternSet {
  count: i32;
  patterns: usize;
}

/** Words of up to 16 bits, all sent at the same positions. */
@unmanaged
export class WordSet {
  count: i32;
  positions: usize;
  /** 16 for each word: 1 or -1 as its bit is 0 or 1, and 0 beyond its end. */
  signs: usize;
}

// @inline
function signsAt(soft: usize, vector: i32): u64 {
  return u64(i8x16.bitmask(v128.load(soft + VECTOR * vector))) << (VECTOR * vector);
}

// @inline
function pack(soft: usize): u64 {
  return signsAt(soft, 0) | signsAt(soft, 1) | signsAt(soft, 2) | signsAt(soft, 3);
}

// @inline
function errorsAt(pattern: usize, offset: i32): i32 {
  const wrong = load<u64>(PACKED + offset) ^ load<u64>(pattern + offset);
  return i32(popcnt(wrong & load<u64>(pattern + offset, PACKED_PERIOD)));
}

/** A byte for each burst. */
// @inline
function errorsByBurst(pattern: usize, frames: i32): i32 {
  let errors = 0;
  for (let rest = frames; rest !== 0; rest &= rest - 1) {
    const offset = PACKED_BURST * ctz(rest);
    errors |= (errorsAt(pattern, offset) + errorsAt(pattern, offset + 8)) << (8 * ctz(rest));
  }
  return errors;
}

/**
 * The first of the patterns that fit best, or -1 if none is within its limit. `frames` is the set of bursts that were
 * received. Writes the wrong bits of each burst to the four bytes at `burstErrors`.
 */
export function closestPattern(set: PatternSet, period: usize, frames: i32, burstErrors: usize): i32 {
  for (let rest = frames; rest !== 0; rest &= rest - 1) {
    const burst = period + STORED_BURST * ctz(rest);
    store<u64>(PACKED + PACKED_BURST * ctz(rest), pack(burst));
    store<u64>(PACKED + PACKED_BURST * ctz(rest), pack(burst + STORED_BURST / 2), 8);
  }
  const limit = 2 * PACKED_PERIOD + 4 * (popcnt(frames) - 1);
  let best = NO_INDEX;
  let fewest = i32.MAX_VALUE;
  for (let index = 0; index < set.count; index++) {
    const pattern = set.patterns + PATTERN_SIZE * index;
    const byBurst = errorsByBurst(pattern, frames);
    // A half has 228 bits at most, so the sum fits the top byte.
    const errors = (byBurst * 0x01010101) >>> 24;
    if (errors > load<i32>(pattern + limit) || errors >= fewest) continue;
    best = index;
    fewest = errors;
    store<i32>(burstErrors, byBurst);
  }
  return best;
}

/** The first of the words that agree best with the soft bits, or -1 if none agrees more than it disagrees. */
export function closestWord(set: WordSet, window: usize): i32 {
  const soft = gather(window, set.positions);
  const low = i16x8.extend_low_i8x16_s(soft);
  const high = i16x8.extend_high_i8x16_s(soft);
  let best = NO_INDEX;
  let bestScore = 0;
  for (let index = 0; index < set.count; index++) {
    const signs = set.signs + 2 * VECTOR * index;
    let sums = i32x4.add(i32x4.dot_i16x8_s(low, v128.load(signs)), i32x4.dot_i16x8_s(high, v128.load(signs, VECTOR)));
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    const score = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    best = select(index, best, score > bestScore);
    bestScore = max(score, bestScore);
  }
  return best;
}
