// Decodes a block with errors, and measures how well the result fits.
import { MAGNITUDES } from '../../exchange';
import { scratch, VECTOR } from '../memory';
import { emit, encodeRun, gather, MAX_OUTPUTS, MAX_RUNS, Outcome, RUN_POSITIONS, RUN_STEPS, Trellis } from './trellis';
import { findBestPath, PATH, SOFT } from './viterbi';

const BURST_SHIFT = 7;

// A word for each output of each run, with room for a whole vector to be stored at the last.
const WORDS_SIZE = 2 * MAX_RUNS * MAX_OUTPUTS + VECTOR;
const NEGATIVE = scratch(WORDS_SIZE);
const OBSERVED = scratch(WORDS_SIZE);
const EXPECTED = scratch(WORDS_SIZE);
const HISTOGRAM = scratch(4 * MAGNITUDES);

/** Returns the number of bits that were received. */
function gatherBlock(trellis: Trellis, window: usize): i32 {
  const words = trellis.runs * trellis.outputs;
  const positions = trellis.positions;
  let count = 0;
  for (let word = 0; word < words; word++) {
    const soft = gather(window, positions + RUN_POSITIONS * word);
    const observed = i8x16.bitmask(i8x16.eq(soft, i8x16.splat(0))) ^ 0xffff;
    v128.store(SOFT + 2 * VECTOR * word, i16x8.extend_low_i8x16_s(soft));
    v128.store(SOFT + 2 * VECTOR * word, i16x8.extend_high_i8x16_s(soft), VECTOR);
    store<u16>(NEGATIVE + 2 * word, i8x16.bitmask(soft));
    store<u16>(OBSERVED + 2 * word, observed);
    count += popcnt(observed);
  }
  store<u64>(OBSERVED + 2 * words, 0);
  return count;
}

function reencode(trellis: Trellis, outcome: Outcome): void {
  let register = 0;
  for (let run = 0; run < trellis.runs; run++) {
    register = (register << RUN_STEPS) | load<u16>(PATH + 2 * run);
    const words = encodeRun(trellis, register);
    v128.store(EXPECTED + 2 * trellis.outputs * run, words);
    emit(outcome, run, words);
  }
}

function countErrors(trellis: Trellis, outcome: Outcome): void {
  const wordsSize = 2 * trellis.runs * trellis.outputs;
  const positions = trellis.positions;
  const burstErrors = outcome.burstErrors;
  let errors = 0;
  let weight = 0;
  v128.store(burstErrors, i8x16.splat(0));
  for (let start = 0; start < wordsSize; start += 8) {
    let wrong = (load<u64>(EXPECTED + start) ^ load<u64>(NEGATIVE + start)) & load<u64>(OBSERVED + start);
    errors += i32(popcnt(wrong));
    for (; wrong !== 0; wrong &= wrong - 1) {
      const offset = 2 * (8 * start + i32(ctz(wrong)));
      const counter = burstErrors + (load<u16>(positions + offset) >> BURST_SHIFT);
      store<u8>(counter, load<u8>(counter) + 1);
      weight += abs(i32(load<i16>(SOFT + offset)));
    }
  }
  outcome.errors = errors;
  outcome.errorWeight = weight;
}

/** Finds the code word that agrees best with the soft bits. */
export function search(trellis: Trellis, window: usize, outcome: Outcome): void {
  outcome.observed = gatherBlock(trellis, window);
  findBestPath(trellis);
  reencode(trellis, outcome);
  countErrors(trellis, outcome);
}

/** Counts the soft bits of the last search by their magnitude, for `weighMagnitudes`. */
export function countMagnitudes(trellis: Trellis): void {
  memory.fill(HISTOGRAM, 0, 4 * MAGNITUDES);
  const end = 2 * trellis.runs * trellis.outputs * RUN_STEPS;
  for (let offset = 0; offset < end; offset += 2) {
    const counter = HISTOGRAM + 4 * abs(i32(load<i16>(SOFT + offset)));
    store<i32>(counter, load<i32>(counter) + 1);
  }
}

/** The sum of what the soft bits are worth, given a double for each magnitude. */
export function weighMagnitudes(worths: usize): f64 {
  let sums = f64x2.splat(0);
  for (let magnitude = 0; magnitude < MAGNITUDES; magnitude += 2) {
    const counts = f64x2.convert_low_i32x4_s(v128.load64_zero(HISTOGRAM + 4 * magnitude));
    sums = f64x2.add(sums, f64x2.mul(counts, v128.load(worths + 8 * magnitude)));
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}
