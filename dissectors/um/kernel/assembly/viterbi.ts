// Soft-decision Viterbi decoding, eight butterflies to a vector. ../../testing/plain-viterbi.ts is its reference.
import { clearErrors, emit, Outcome, Trellis } from './trellis';

/** The longest block, a 12.2 frame with its CRC and tail, has 254 bits. */
const MAX_STEPS = 256;
/** The lowest code rate is 1/5. */
const MAX_OUTPUTS = 5;
const METRICS_SIZE = 2 * 64;
const VECTOR = 16;
const BURST_SHIFT = 7;
/** Further below state 0 than any path can make up before the start state has been shifted out. */
const UNREACHED: i16 = -16000;
/** Metrics are brought back to zero this often, which keeps them within 16 bits. */
const RESCALE_STEPS = 8;

const SOFT = memory.data(2 * MAX_STEPS * MAX_OUTPUTS, VECTOR);
const METRICS = memory.data(2 * METRICS_SIZE, VECTOR);
/** A word a step: for each state, whether its best path comes from the upper of its two predecessors. */
const DECISIONS = memory.data(8 * MAX_STEPS, VECTOR);
/** A byte a step: the branch that the best path takes. */
const PATH = memory.data(MAX_STEPS);

/** Deinterleaves and depunctures. Returns the number of bits that were received. */
function gather(trellis: Trellis, window: usize): i32 {
  const positions = trellis.positions;
  const end = 2 * trellis.steps * trellis.outputs;
  let observed = 0;
  for (let offset = 0; offset < end; offset += 2) {
    const soft = i32(load<i8>(window + load<u16>(positions + offset)));
    store<i16>(SOFT + offset, soft);
    observed += i32(soft !== 0);
  }
  return observed;
}

// @inline
function agreement(soft: usize, signs: usize, output: i32): v128 {
  return i16x8.mul(v128.load16_splat(soft + 2 * output), v128.load(signs + VECTOR * output));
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

// @inline
function isRescaleDue(step: i32): bool {
  return (step & (RESCALE_STEPS - 1)) === 0;
}

/** The metrics of 16 states stay in two registers. */
// @inline
function forward16(outputs: i32, trellis: Trellis): void {
  const steps = trellis.steps;
  const signs = trellis.signs;
  let upper = i16x8.splat(UNREACHED);
  let lower = i16x8.replace_lane(upper, 0, 0);
  for (let step = 0; step < steps; step++) {
    if (isRescaleDue(step)) {
      const reference = i16x8.splat(i16x8.extract_lane_s(lower, 0));
      lower = i16x8.sub(lower, reference);
      upper = i16x8.sub(upper, reference);
    }
    const branch = branchMetrics(outputs, SOFT + 2 * outputs * step, signs);
    const even = evenMetrics(lower, upper, branch);
    const odd = oddMetrics(lower, upper, branch);
    store<u16>(DECISIONS + 8 * step, decisionsOf(lower, upper, branch));
    lower = firstStates(even, odd);
    upper = lastStates(even, odd);
  }
}

/** One of the four groups of eight butterflies. */
// @inline
function advanceGroup(group: i32, outputs: i32, step: i32, signs: usize, before: usize, after: usize): void {
  const lower = v128.load(before + VECTOR * group);
  const upper = v128.load(before + VECTOR * group, METRICS_SIZE / 2);
  const branch = branchMetrics(outputs, SOFT + 2 * outputs * step, signs + VECTOR * outputs * group);
  const even = evenMetrics(lower, upper, branch);
  const odd = oddMetrics(lower, upper, branch);
  store<u16>(DECISIONS + 8 * step + 2 * group, decisionsOf(lower, upper, branch));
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
  const steps = trellis.steps;
  const signs = trellis.signs;
  for (let offset = 0; offset < METRICS_SIZE; offset += VECTOR) v128.store(METRICS + offset, i16x8.splat(UNREACHED));
  store<i16>(METRICS, 0);
  for (let step = 0; step < steps; step++) {
    const before = METRICS + METRICS_SIZE * (step & 1);
    const after = METRICS + METRICS_SIZE * (~step & 1);
    if (isRescaleDue(step)) rescale(before);
    advanceGroup(0, outputs, step, signs, before, after);
    advanceGroup(1, outputs, step, signs, before, after);
    advanceGroup(2, outputs, step, signs, before, after);
    advanceGroup(3, outputs, step, signs, before, after);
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

function traceBack(trellis: Trellis): void {
  const memory = trellis.memory;
  const branches = trellis.branches;
  let state = 0;
  for (let step = trellis.steps - 1; step >= 0; step--) {
    const register = state | ((i32(load<u64>(DECISIONS + 8 * step) >> state) & 1) << memory);
    store<u8>(PATH + step, load<u8>(branches + register));
    state = register >> 1;
  }
}

/** Writes the path's input bits, and counts where its outputs differ from what was received. */
function reencode(trellis: Trellis, outcome: Outcome): void {
  const outputs = trellis.outputs;
  const steps = trellis.steps;
  const data = outcome.data;
  const outputMask = (1 << outputs) - 1;
  let bits = 0;
  clearErrors(outcome);
  for (let step = 0; step < steps; step++) {
    const branch = i32(load<u8>(PATH + step));
    const soft = v128.load(SOFT + 2 * outputs * step);
    const positive = i16x8.bitmask(i16x8.neg(soft));
    bits = emit(data, step, bits, branch);
    let wrong = ((positive & branch) | (i16x8.bitmask(soft) & ~branch)) & outputMask;
    for (; wrong !== 0; wrong &= wrong - 1) {
      const offset = 2 * (outputs * step + ctz(wrong));
      const counter = outcome.burstErrors + (load<u16>(trellis.positions + offset) >> BURST_SHIFT);
      store<u8>(counter, load<u8>(counter) + 1);
      outcome.errors++;
      outcome.errorWeight += abs(i32(load<i16>(SOFT + offset)));
    }
  }
}

/** Finds the code word that agrees best with the soft bits. */
export function search(trellis: Trellis, window: usize, outcome: Outcome): void {
  outcome.observed = gather(trellis, window);
  forward(trellis);
  traceBack(trellis);
  reencode(trellis, outcome);
}
