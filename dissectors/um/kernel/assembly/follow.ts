import { clearErrors, emit, Outcome, softAt, Trellis } from './trellis';

/** An output's hard decision in the low octet, and in the next whether there is one. */
// @inline
function decide(window: usize, positions: usize, output: i32): i32 {
  const soft = softAt(window, positions, output);
  return ((soft >>> 31) | (i32(soft !== 0) << 8)) << output;
}

// @inline
function followWith(outputs: i32, trellis: Trellis, window: usize, outcome: Outcome): bool {
  const stateMask = (1 << trellis.memory) - 1;
  const steps = trellis.steps;
  const branches = trellis.branches;
  const data = outcome.data;
  let positions = trellis.positions;
  let state = 0;
  let bits = 0;
  let observed = 0;
  for (let step = 0; step < steps; step++, positions += 2 * outputs) {
    let received = decide(window, positions, 0) | decide(window, positions, 1);
    if (outputs > 2) received |= decide(window, positions, 2);
    if (outputs > 3) received |= decide(window, positions, 3);
    if (outputs > 4) received |= decide(window, positions, 4);
    const known = received >> 8;
    // The two branches from a state differ in every output and in the input.
    const branch = i32(load<u8>(branches + 2 * state));
    const difference = (received ^ branch) & known;
    const newBit = i32(difference !== 0);
    if (i32(known === 0) | i32(difference !== (known & -newBit))) return false;
    state = ((state << 1) | newBit) & stateMask;
    bits = emit(data, step, bits, branch ^ (-newBit & 0xff));
    observed += popcnt(known);
  }
  clearErrors(outcome);
  outcome.observed = observed;
  return state === 0;
}

/** Decodes a block that has no error by walking along its hard decisions. Gives up at the first that does not fit. */
export function follow(trellis: Trellis, window: usize, outcome: Outcome): bool {
  if (trellis.outputs === 2) return followWith(2, trellis, window, outcome);
  if (trellis.outputs === 3) return followWith(3, trellis, window, outcome);
  if (trellis.outputs === 4) return followWith(4, trellis, window, outcome);
  return followWith(5, trellis, window, outcome);
}
