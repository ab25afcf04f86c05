// The normal burst (TS 45.002 §5.2.3), and how the coder and the decoder keep it in memory.
import { bitsOf } from './coding/bits';
import { FRAMES_PER_PERIOD } from './multiframe';

export const BURST_BITS = 148;
export const DATA_BITS = 114;
export const TRAINING_START = 61;
export const TRAINING_BITS = 26;

/** Set 1, by training sequence code. */
export const TRAINING_SEQUENCES: readonly Uint8Array[] = [
  '00100101110000100010010111',
  '00101101110111100010110111',
  '01000011101110100100001110',
  '01000111101101000100011110',
  '00011010111001000001101011',
  '01001110101100000100111010',
  '10100111110110001010011111',
  '11101111000100101110111100',
].map(bitsOf);

export const DUMMY_BURST = bitsOf(
  '00011111011011101100000101001001110000010010001000000011111000111000101110' +
    '00101110001010111010010100011001100111001111010011111000100101111101010000',
);

/** A stored burst is its first and its last 64 bits, one a byte: all but the middle of the training sequence. */
export const STORED_RUN = 64;
export const STORED_BURST = 2 * STORED_RUN;
export const SECOND_RUN_START = BURST_BITS - STORED_RUN;
/** A stored period is its four frames in a row. */
export const STORED_PERIOD = FRAMES_PER_PERIOD * STORED_BURST;
/** Soft bits are moved four at a time. */
export const STORED_BURST_WORDS = STORED_BURST / 4;
export const STORED_PERIOD_WORDS = STORED_PERIOD / 4;

const TAIL_BITS = 3;
/** Where the stealing flags are stored: `hl` speaks for the odd data bits, `hu` for the even ones. */
export const ODD_FLAG = TRAINING_START - 1;
export const EVEN_FLAG = TRAINING_START + TRAINING_BITS - SECOND_RUN_START + STORED_RUN;

/** Where one of the 114 data bits is stored. */
export function storedPositionOf(dataBit: number): number {
  const perSide = DATA_BITS / 2;
  return dataBit < perSide ? TAIL_BITS + dataBit : EVEN_FLAG + 1 + dataBit - perSide;
}

/** Where one of a burst's 114 data bits lies among its 148. */
export function burstPositionOf(dataBit: number): number {
  const stored = storedPositionOf(dataBit);
  return stored < STORED_RUN ? stored : stored - STORED_RUN + SECOND_RUN_START;
}
