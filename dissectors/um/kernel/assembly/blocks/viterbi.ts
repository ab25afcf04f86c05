// Soft-decision Viterbi decoding, eight butterflies to a vector. ../../../testing/plain-viterbi.ts is its reference.
import { scratch, VECTOR } from '../memory';
import { MAX_OUTPUTS, MAX_RUNS, RUN_STEPS, Trellis } from './trellis';

const METRICS_SIZE = 2 * 64;
/** The bytes that the soft bits of one output of one run take. */
const RUN_SOFT = 2 * RUN_STEPS;
/** Further below state 0 than any path can make up before the start state has been shifted out. */
const UNREACHED: i16 = -16000;

/** The input: for each output of each run, its soft bits widened to 16 bits. */
export const SOFT = scratch(RUN_SOFT * MAX_RUNS * MAX_OUTPUTS);
/** The result: for each run, the bits that the best path shifts into the register. */
export const PATH = scratch(2 * MAX_RUNS);

const METRICS = scratch(2 * METRICS_SIZE);
/** A word a step: for each state, whether its best path comes from the upper of its two predecessors. */
const DECISIONS = scratch(8 * MAX_RUNS * RUN_STEPS);

/** Where the soft bit of the first output of a run's first step lies. Those of later steps lie before it. */
// @inline
function softOfRun(outputs: i32, run: i32): usize {
  return SOFT + RUN_SOFT * outputs * run + 2 * (RUN_STEPS - 1);
}

// @inline
function agreement(soft: usize, signs: usize, output: i32): v128 {
  return i16x8.mul(v128.load16_splat(soft + RUN_SOFT * output), v128.load(signs + VECTOR * output));
}

// @inline
function branchMetrics(outputs: i32, soft: usize, signs: usize): v128 {
  let sum = i16x8.add(agreement(soft, signs, 0), agreement(soft, signs, 1));
  if (outputs > 2) sum = i16x8.add(sum, agreement(soft, signs, 2));
  if (outputs > 3) sum = i16x8.add(sum, agreement(soft, signs, 3));
  if (outputs > 4) sum = i16x8.add(sum, agreement(soft, signs, 4));
  return sum;
}

// States `i` and `i + states / 2`, the lower and the upper, lead to `2i` and `2i + 1`, the even and the odd.

// @inline
function evenMetrics(lower: v128, upper: v128, branch: v128): v128 {
  return i16x8.max_s(i16x8.add(lower, branch), i16x8.sub(upper, branch));
}

// @inline
function oddMetrics(lower: v128, upper: v128, branch: v128): v128 {
  return i16x8.max_s(i16x8.sub(lower, branch), i16x8.add(upper, branch));
}

/** A bit for each of the 16 new states. */
// @inline
function decisionsOf(lower: v128, upper: v128, branch: v128): i32 {
  const even = i16x8.gt_s(i16x8.sub(upper, branch), i16x8.add(lower, branch));
  const odd = i16x8.gt_s(i16x8.add(upper, branch), i16x8.sub(lower, branch));
  return i8x16.bitmask(v128.or(i16x8.shr_u(even, 8), i16x8.shl(odd, 8)));
}

// @inline
function firstStates(even: v128, odd: v128): v128 {
  return v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11);
}

// @inline
function lastStates(even: v128, odd: v128): v128 {
  return v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15);
}

// Before each run the metrics are brought back to zero, which keeps them within 16 bits.

/** The metrics of 16 states stay in two registers. */
// @inline
function forward16(outputs: i32, trellis: Trellis): void {
  const signs = trellis.signs;
  let upper = i16x8.splat(UNREACHED);
  let lower = i16x8.replace_lane(upper, 0, 0);
  let decisions = DECISIONS;
  for (let run = 0; run < trellis.runs; run++) {
    const reference = i16x8.splat(i16x8.extract_lane_s(lower, 0));
    lower = i16x8.sub(lower, reference);
    upper = i16x8.sub(upper, reference);
    const end = DECISIONS + 8 * min(trellis.steps, RUN_STEPS * (run + 1));
    for (let soft = softOfRun(outputs, run); decisions < end; soft -= 2, decisions += 8) {
      const branch = branchMetrics(outputs, soft, signs);
      const even = evenMetrics(lower, upper, branch);
      const odd = oddMetrics(lower, upper, branch);
      store<u64>(decisions, decisionsOf(lower, upper, branch));
      lower = firstStates(even, odd);
      upper = lastStates(even, odd);
    }
  }
}

/** One of the four groups of eight butterflies. */
// @inline
function advanceGroup(group: i32, branch: v128, decisions: usize, before: usize, after: usize): void {
  const lower = v128.load(before + VECTOR * group);
  const upper = v128.load(before + VECTOR * group, METRICS_SIZE / 2);
  const even = evenMetrics(lower, upper, branch);
  const odd = oddMetrics(lower, upper, branch);
  store<u16>(decisions + 2 * group, decisionsOf(lower, upper, branch));
  v128.store(after + 2 * VECTOR * group, firstStates(even, odd));
  v128.store(after + 2 * VECTOR * group, lastStates(even, odd), VECTOR);
}

function rescale(metrics: usize): void {
  const reference = v128.load16_splat(metrics);
  for (let offset = 0; offset < METRICS_SIZE; offset += VECTOR) {
    v128.store(metrics + offset, i16x8.sub(v128.load(metrics + offset), reference));
  }
}

/** The metrics of 64 states go back and forth between two buffers. */
// @inline
function forward64(outputs: i32, trellis: Trellis): void {
  const signs = trellis.signs;
  for (let offset = 0; offset < METRICS_SIZE; offset += VECTOR) v128.store(METRICS + offset, i16x8.splat(UNREACHED));
  store<i16>(METRICS, 0);
  let before = METRICS;
  let decisions = DECISIONS;
  for (let run = 0; run < trellis.runs; run++) {
    rescale(before);
    const end = DECISIONS + 8 * min(trellis.steps, RUN_STEPS * (run + 1));
    for (let soft = softOfRun(outputs, run); decisions < end; soft -= 2, decisions += 8) {
      const after = before === METRICS ? METRICS + METRICS_SIZE : METRICS;
      advanceGroup(0, branchMetrics(outputs, soft, signs), decisions, before, after);
      advanceGroup(1, branchMetrics(outputs, soft, signs + VECTOR * outputs), decisions, before, after);
      advanceGroup(2, branchMetrics(outputs, soft, signs + 2 * VECTOR * outputs), decisions, before, after);
      advanceGroup(3, branchMetrics(outputs, soft, signs + 3 * VECTOR * outputs), decisions, before, after);
      before = after;
    }
  }
}

/** A constant number of outputs lets the compiler unroll each step. */
function forward(trellis: Trellis): void {
  const outputs = trellis.outputs;
  if (trellis.memory === 4) {
    if (outputs === 2) forward16(2, trellis);
    else if (outputs === 3) forward16(3, trellis);
    else if (outputs === 4) forward16(4, trellis);
    else forward16(5, trellis);
  } else if (outputs === 3) forward64(3, trellis);
  else if (outputs === 4) forward64(4, trellis);
  else forward64(5, trellis);
}

// @inline
function traceBack(memory: i32, trellis: Trellis): void {
  let decisions = DECISIONS + 8 * trellis.steps;
  let state: u64 = 0;
  for (let run = trellis.runs - 1; run >= 0; run--) {
    const start = DECISIONS + 8 * RUN_STEPS * run;
    let bits: u64 = 0;
    while (decisions > start) {
      decisions -= 8;
      bits = (bits >> 1) | (state << 63);
      // The oldest bit of the state before is what the decision gives.
      const oldest = rotr<u64>(rotl<u64>(load<u64>(decisions), memory - 1), state) & (1 << (memory - 1));
      state = oldest | (state >> 1);
    }
    store<u16>(PATH + 2 * run, bits >> (64 - RUN_STEPS));
  }
}

/** From `SOFT` to `PATH`. */
export function findBestPath(trellis: Trellis): void {
  forward(trellis);
  if (trellis.memory === 4) traceBack(4, trellis);
  else traceBack(6, trellis);
}
