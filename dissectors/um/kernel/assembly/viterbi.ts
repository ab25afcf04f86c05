// Soft-decision Viterbi decoding, eight butterflies to a vector. ../../testing/plain-viterbi.ts is its reference.
import { clearErrors, emit, Outcome, Trellis } from './trellis';

const MAX_STEPS = 256;
const MAX_OUTPUTS = 5;
const MAX_STATES = 64;
const VECTOR = 16;
const BURST_SHIFT = 7;
/** Further below state 0 than any path can make up before the start state has been shifted out. */
const UNREACHED: i16 = -16000;
/** Metrics are brought back to zero this often, which keeps them within 16 bits. */
const RESCALE_STEPS = 8;

const SOFT = memory.data(2 * MAX_STEPS * MAX_OUTPUTS, VECTOR);
const METRICS = memory.data(2 * 2 * MAX_STATES, VECTOR);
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

/** States `i` and `i + states / 2` lead to `2i` and `2i + 1`. Stores 16 metrics and returns their decisions. */
// @inline
function butterflies(lower: v128, upper: v128, branch: v128, target: usize): i32 {
  const evenFromLower = i16x8.add(lower, branch);
  const evenFromUpper = i16x8.sub(upper, branch);
  const oddFromLower = i16x8.sub(lower, branch);
  const oddFromUpper = i16x8.add(upper, branch);
  const even = i16x8.max_s(evenFromLower, evenFromUpper);
  const odd = i16x8.max_s(oddFromLower, oddFromUpper);
  v128.store(target, v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(target, v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), VECTOR);
  const evenChoice = i16x8.shr_u(i16x8.gt_s(evenFromUpper, evenFromLower), 8);
  const oddChoice = i16x8.shl(i16x8.gt_s(oddFromUpper, oddFromLower), 8);
  return i8x16.bitmask(v128.or(evenChoice, oddChoice));
}

// @inline
function forward(groups: i32, outputs: i32, trellis: Trellis): void {
  const size = 2 * VECTOR * groups;
  const steps = trellis.steps;
  const signs = trellis.signs;
  let before = METRICS;
  let after = METRICS + size;
  for (let offset = 0; offset < size; offset += VECTOR) v128.store(before + offset, i16x8.splat(UNREACHED));
  store<i16>(before, 0);

  for (let step = 0; step < steps; step++) {
    for (let group = 0; group < groups; group++) {
      const lower = v128.load(before + VECTOR * group);
      const upper = v128.load(before + VECTOR * (group + groups));
      const branch = branchMetrics(outputs, SOFT + 2 * outputs * step, signs + VECTOR * outputs * group);
      store<u16>(DECISIONS + 8 * step + 2 * group, butterflies(lower, upper, branch, after + 2 * VECTOR * group));
    }
    if ((step & (RESCALE_STEPS - 1)) === RESCALE_STEPS - 1) rescale(after, size);
    const spare = before;
    before = after;
    after = spare;
  }
}

// @inline
function rescale(metrics: usize, size: i32): void {
  const reference = v128.load16_splat(metrics);
  for (let offset = 0; offset < size; offset += VECTOR) {
    v128.store(metrics + offset, i16x8.sub(v128.load(metrics + offset), reference));
  }
}

/** Constant sizes let the compiler unroll each step. */
function forwardAny(trellis: Trellis): void {
  const outputs = trellis.outputs;
  if (trellis.memory === 4) {
    if (outputs === 2) forward(1, 2, trellis);
    else if (outputs === 3) forward(1, 3, trellis);
    else if (outputs === 4) forward(1, 4, trellis);
    else forward(1, 5, trellis);
  } else if (outputs === 3) forward(4, 3, trellis);
  else if (outputs === 4) forward(4, 4, trellis);
  else forward(4, 5, trellis);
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
  forwardAny(trellis);
  traceBack(trellis);
  reencode(trellis, outcome);
}
