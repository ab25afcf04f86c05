// Reads a block that has no error off its hard decisions.
import { scratch, VECTOR } from '../memory';
import { emit, encodeRun, gather, Outcome, RUN_POSITIONS, RUN_STEPS, Trellis } from './trellis';

const SOLUTION_SIZE = 4 * VECTOR;

/** A word for each output of the present run. */
const RECEIVED = scratch(VECTOR);
const EXPECTED = scratch(VECTOR);

/** Of the bits that eight steps depend on: leaves their parity in that of each lane's low byte. */
// @inline
function foldedTerms(solution: usize, deciding: v128, earlier: v128): v128 {
  const terms = v128.xor(v128.and(deciding, v128.load(solution)), v128.and(earlier, v128.load(solution, 2 * VECTOR)));
  return i16x8.shr_u(v128.xor(terms, i16x8.shl(terms, 8)), 8);
}

/** The bits that a run shifts into the register. Each is the parity of some deciding bits and some of the run before. */
// @inline
function solve(solution: usize, decidingBits: i32, register: i32): i32 {
  const deciding = i16x8.splat(i16(decidingBits));
  const earlier = i16x8.splat(i16(register));
  let terms = i8x16.narrow_i16x8_u(
    foldedTerms(solution, deciding, earlier),
    foldedTerms(solution + VECTOR, deciding, earlier),
  );
  // What these shifts carry into the next byte never reaches its top bit.
  terms = v128.xor(terms, i16x8.shl(terms, 4));
  terms = v128.xor(terms, i16x8.shl(terms, 2));
  return i8x16.bitmask(v128.xor(terms, i16x8.shl(terms, 1)));
}

/** One output of each step gives the new bit, and the rest check it. Gives up at the first run that does not fit. */
export function follow(trellis: Trellis, window: usize, outcome: Outcome): bool {
  const wordsSize = 2 * trellis.outputs;
  let positions = trellis.positions;
  let register = 0;
  for (let run = 0; run < trellis.runs; run++) {
    const deciding = trellis.deciding + wordsSize * run;
    let decidingBits = 0;
    for (let word = 0; word < wordsSize; word += 2, positions += RUN_POSITIONS) {
      const received = i8x16.bitmask(gather(window, positions));
      store<u16>(RECEIVED + word, received);
      decidingBits |= received & load<u16>(deciding + word);
    }
    register = (register << RUN_STEPS) | solve(trellis.solutions + SOLUTION_SIZE * run, decidingBits, register);
    const expected = encodeRun(trellis, register);
    v128.store(EXPECTED, expected);

    const sent = trellis.sent + wordsSize * run;
    let wrong = 0;
    for (let word = 0; word < wordsSize; word += 2) {
      wrong |= (load<u16>(RECEIVED + word) ^ load<u16>(EXPECTED + word)) & load<u16>(sent + word);
    }
    if (wrong !== 0) return false;
    emit(outcome, run, expected);
  }
  outcome.observed = trellis.sentBits;
  outcome.errors = 0;
  outcome.errorWeight = 0;
  v128.store(outcome.burstErrors, i8x16.splat(0));
  return true;
}
