import { clearErrors, emit, Outcome, softAt, Trellis } from './trellis';

// @inline
function hardBit(window: usize, positions: usize, output: i32): i32 {
  return (softAt(window, positions, output) >>> 31) << output;
}

// @inline
function followWith(outputs: i32, trellis: Trellis, window: usize, outcome: Outcome): bool {
  const branchMask = (2 << trellis.memory) - 1;
  const steps = trellis.steps;
  const branches = trellis.branches;
  const sentOutputs = trellis.sentOutputs;
  const outputsByState = trellis.outputsByState;
  const data = outcome.data;
  let positions = trellis.positions;
  let register = 0;
  let bits = 0;
  for (let step = 0; step < steps; step++, positions += 2 * outputs) {
    let received = hardBit(window, positions, 0) | hardBit(window, positions, 1);
    if (outputs > 2) received |= hardBit(window, positions, 2);
    if (outputs > 3) received |= hardBit(window, positions, 3);
    if (outputs > 4) received |= hardBit(window, positions, 4);
    // The two branches from a state differ in every output, so one output gives the new bit and the rest check it.
    const sent = i32(load<u8>(sentOutputs + step));
    const deciding = ctz(sent);
    const newBitByState = load<i64>(outputsByState + 8 * deciding) ^ -i64((received >> deciding) & 1);
    register = (register << 1) | (i32(newBitByState >> register) & 1);
    const branch = i32(load<u8>(branches + (register & branchMask)));
    if (((branch ^ received) & sent) !== 0) return false;
    bits = emit(data, step, bits, branch);
  }
  return (register & (branchMask >> 1)) === 0;
}

function followAny(trellis: Trellis, window: usize, outcome: Outcome): bool {
  if (trellis.outputs === 2) return followWith(2, trellis, window, outcome);
  if (trellis.outputs === 3) return followWith(3, trellis, window, outcome);
  if (trellis.outputs === 4) return followWith(4, trellis, window, outcome);
  return followWith(5, trellis, window, outcome);
}

/** Decodes a block that has no error by walking along its hard decisions. Gives up at the first that does not fit. */
export function follow(trellis: Trellis, window: usize, outcome: Outcome): bool {
  if (!followAny(trellis, window, outcome)) return false;
  clearErrors(outcome);
  outcome.observed = trellis.sentBits;
  return true;
}
