/** A code and its interleaving. ../trellis.ts explains the fields, and ../trellis-decoder.ts writes them. */
@unmanaged
export class Trellis {
  memory: i32;
  outputs: i32;
  steps: i32;
  positions: usize;
  branches: usize;
  /** For each eight butterflies and each output: 1 or -1, as the branch with no new bit sends 0 or 1. */
  signs: usize;
  /** For each output, 64 bits: what each state sends with no new bit. Fewer states are repeated to fill them. */
  outputsByState: usize;
  /** A byte a step: the outputs that are not punctured. There is always one. */
  sentOutputs: usize;
  sentBits: i32;
}

/** What a decoding leaves behind. */
@unmanaged
export class Outcome {
  /** Coded bits that were received at all. */
  observed: i32;
  errors: i32;
  /** The summed magnitude of the wrong soft bits. */
  errorWeight: i32;
  /** The decoded bits, packed. */
  data: usize;
  /** Sixteen bytes, one for each burst of the window. */
  burstErrors: usize;
}

export const INPUT_SHIFT = 7;

// @inline
export function softAt(window: usize, positions: usize, output: i32): i32 {
  return load<i8>(window + load<u16>(positions + 2 * output));
}

/** Appends a branch's input bit to those before it, and stores the octet that they belong to. */
// @inline
export function emit(data: usize, step: i32, earlier: i32, branch: i32): i32 {
  const bits = (earlier << 1) | (branch >> INPUT_SHIFT);
  store<u8>(data + (step >> 3), bits << (~step & 7));
  return bits;
}

export function clearErrors(outcome: Outcome): void {
  outcome.errors = 0;
  outcome.errorWeight = 0;
  v128.store(outcome.burstErrors, i8x16.splat(0));
}
