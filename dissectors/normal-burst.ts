// The normal burst of TS 45.002 §5.2.3, as far as it can be read without deinterleaving.

export const enum BurstAt {
  FirstData = 3,
  LowerFlag = 60,
  Training = 61,
  UpperFlag = 87,
  SecondData = 88,
  Tail = 145,
}

export const TRAINING_BITS = BurstAt.UpperFlag - BurstAt.Training;

/** Set 1, by training sequence code. */
const TRAINING_SEQUENCES = [0x0970897, 0x0b778b7, 0x10ee90e, 0x11ed11e, 0x06b906b, 0x13ac13a, 0x29f629f, 0x3bc4bbc];

/** The bits at `start`, one a byte, as a number. In both soft scales, values from 128 stand for 1. */
export function hardDecisions(bytes: Uint8Array, start: number, count: number, isSoft: boolean): number {
  let word = 0;
  for (let at = start; at < start + count; at++) word = (word << 1) | (isSoft ? bytes[at] >> 7 : bytes[at] & 1);
  return word;
}

export function trainingErrors(word: number, code: number): number {
  let errors = 0;
  for (let difference = word ^ TRAINING_SEQUENCES[code]; difference !== 0; difference &= difference - 1) errors++;
  return errors;
}

export function nearestTrainingCode(word: number): number {
  let best = 0;
  for (let code = 1; code < TRAINING_SEQUENCES.length; code++) {
    if (trainingErrors(word, code) < trainingErrors(word, best)) best = code;
  }
  return best;
}
