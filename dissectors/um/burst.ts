// The normal burst (TS 45.002 §5.2.3).
import { bitsOf } from './coding/bits';
import { FIRST_SIDE, SECOND_RUN_START, SECOND_SIDE, SIDE_BITS, STORED_RUN } from './geometry';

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

/** Where one of the 114 data bits is stored. */
export function storedPositionOf(dataBit: number): number {
  return dataBit < SIDE_BITS ? FIRST_SIDE + dataBit : SECOND_SIDE + dataBit - SIDE_BITS;
}

/** Where one of a burst's 114 data bits lies among its 148. */
export function burstPositionOf(dataBit: number): number {
  const stored = storedPositionOf(dataBit);
  return stored < STORED_RUN ? stored : stored - STORED_RUN + SECOND_RUN_START;
}
