// The normal burst of TS 45.002 §5.2.3, as far as it can be read without deinterleaving.
import { TRAINING_SEQUENCES } from './um/burst';

export const enum BurstAt {
  FirstData = 3,
  LowerFlag = 60,
  Training = 61,
  UpperFlag = 87,
  SecondData = 88,
  Tail = 145,
}

/** One bit of a burst that has a byte for each. In both soft scales, values from 128 stand for 1. */
export function hardBit(byte: number, isSoft: boolean): number {
  return isSoft ? byte >> 7 : byte & 1;
}

/** How many bits of the burst at `start` differ from a pattern that starts at its bit `from`. */
export function differences(
  bytes: Uint8Array,
  start: number,
  isSoft: boolean,
  pattern: Uint8Array,
  from: number,
): number {
  let count = 0;
  for (let bit = 0; bit < pattern.length; bit++) count += hardBit(bytes[start + from + bit], isSoft) ^ pattern[bit];
  return count;
}

export function trainingErrors(bytes: Uint8Array, start: number, isSoft: boolean, code: number): number {
  return differences(bytes, start, isSoft, TRAINING_SEQUENCES[code], BurstAt.Training);
}

export function nearestTrainingCode(bytes: Uint8Array, start: number, isSoft: boolean): number {
  let best = 0;
  let fewest = Infinity;
  for (let code = 0; code < TRAINING_SEQUENCES.length; code++) {
    const errors = trainingErrors(bytes, start, isSoft, code);
    if (errors >= fewest) continue;
    best = code;
    fewest = errors;
  }
  return best;
}
