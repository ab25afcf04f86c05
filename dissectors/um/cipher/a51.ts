// A5/1, one frame at a time. The kernel's version does 128 frames at once.
import { parityOf } from '../coding/bits';
import { DATA_BITS } from '../geometry';

const REGISTERS = [
  { length: 19, taps: 0x072000, clockBit: 8 },
  { length: 22, taps: 0x300000, clockBit: 10 },
  { length: 23, taps: 0x700080, clockBit: 10 },
];
const KEY_BITS = 64;
const COUNT_BITS = 22;
const MIXING_CLOCKS = 100;

/** The 228 bits of a frame, one a byte: the downlink's, then the uplink's. */
export function a51Blocks(key: Uint8Array, count: number): Uint8Array {
  const state = new Int32Array(REGISTERS.length);
  const shift = (index: number, input: number): void => {
    state[index] = (state[index] << 1) | (parityOf(state[index] & REGISTERS[index].taps) ^ input);
  };
  const load = (input: number): void => REGISTERS.forEach((_, index) => shift(index, input));
  const clockBitOf = (index: number): number => (state[index] >> REGISTERS[index].clockBit) & 1;
  const clock = (): number => {
    const majority = (clockBitOf(0) + clockBitOf(1) + clockBitOf(2)) >> 1;
    let output = 0;
    for (let index = 0; index < REGISTERS.length; index++) {
      if (clockBitOf(index) === majority) shift(index, 0);
      output ^= state[index] >> (REGISTERS[index].length - 1);
    }
    return output & 1;
  };

  for (let bit = 0; bit < KEY_BITS; bit++) load((key[7 - (bit >> 3)] >> (bit & 7)) & 1);
  for (let bit = 0; bit < COUNT_BITS; bit++) load((count >> bit) & 1);
  for (let step = 0; step < MIXING_CLOCKS; step++) clock();
  return new Uint8Array(2 * DATA_BITS).map(clock);
}
