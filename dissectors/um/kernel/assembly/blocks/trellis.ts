// A block is worked on in runs of 16 steps. A run's soft bits are a vector for each output, and its hard bits a word.
// As in the shift register, the newest step is the lowest lane or bit.
import { Octets } from '../bits';
import { scratch, VECTOR } from '../memory';

export const RUN_STEPS = 16;
/** The longest block, a 12.2 frame with its CRC and tail, has 254 bits. */
export const MAX_RUNS = 16;
/** The lowest code rate is 1/5. */
export const MAX_OUTPUTS = 5;
/** The bytes that the positions of one output of one run take. */
export const RUN_POSITIONS = 2 * RUN_STEPS;
/** The longest block, with room to read whole words at its end. */
const DATA_OCTETS = 40;
const INPUT_LANE: u8 = 7;

/** A code and its interleaving. ../../tables/runs.ts explains the tables, and writes them. */
@unmanaged
export class Trellis {
  memory: i32;
  outputs: i32;
  steps: i32;
  runs: i32;
  sentBits: i32;
  positions: usize;
  taps: usize;
  signs: usize;
  sent: usize;
  deciding: usize;
  solutions: usize;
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
  readonly data: Octets = changetype<Octets>(scratch(DATA_OCTETS));
  /** Sixteen bytes, one for each burst of the window. */
  readonly burstErrors: usize = scratch(VECTOR);
}

// @inline
function addressOf(window: usize, positions: usize, lane: i32): usize {
  return window + load<u16>(positions + 2 * lane);
}

/** Deinterleaves and depunctures: the soft bits at 16 positions. A lane must be a constant, so there is no loop. */
// @inline
export function gather(window: usize, positions: usize): v128 {
  let soft = v128.load8_splat(addressOf(window, positions, 0));
  soft = v128.load8_lane(addressOf(window, positions, 1), soft, 1);
  soft = v128.load8_lane(addressOf(window, positions, 2), soft, 2);
  soft = v128.load8_lane(addressOf(window, positions, 3), soft, 3);
  soft = v128.load8_lane(addressOf(window, positions, 4), soft, 4);
  soft = v128.load8_lane(addressOf(window, positions, 5), soft, 5);
  soft = v128.load8_lane(addressOf(window, positions, 6), soft, 6);
  soft = v128.load8_lane(addressOf(window, positions, 7), soft, 7);
  soft = v128.load8_lane(addressOf(window, positions, 8), soft, 8);
  soft = v128.load8_lane(addressOf(window, positions, 9), soft, 9);
  soft = v128.load8_lane(addressOf(window, positions, 10), soft, 10);
  soft = v128.load8_lane(addressOf(window, positions, 11), soft, 11);
  soft = v128.load8_lane(addressOf(window, positions, 12), soft, 12);
  soft = v128.load8_lane(addressOf(window, positions, 13), soft, 13);
  soft = v128.load8_lane(addressOf(window, positions, 14), soft, 14);
  return v128.load8_lane(addressOf(window, positions, 15), soft, 15);
}

// @inline
function tapped(taps: usize, register: i32, delay: i32): v128 {
  return v128.and(i16x8.splat(i16(register >>> delay)), v128.load(taps + VECTOR * delay));
}

/** The words that a run sends, a lane for each output, and its input. `register` has the run before in its top half. */
// @inline
export function encodeRun(trellis: Trellis, register: i32): v128 {
  const taps = trellis.taps;
  const near = v128.xor(tapped(taps, register, 0), v128.xor(tapped(taps, register, 1), tapped(taps, register, 2)));
  const words = v128.xor(near, v128.xor(tapped(taps, register, 3), tapped(taps, register, 4)));
  if (trellis.memory === 4) return words;
  return v128.xor(words, v128.xor(tapped(taps, register, 5), tapped(taps, register, 6)));
}

/** Stores the input among a run's words as two octets. */
// @inline
export function emit(outcome: Outcome, run: i32, words: v128): void {
  store<u16>(outcome.data.address + 2 * run, bswap<u16>(i16x8.extract_lane_u(words, INPUT_LANE)));
}
