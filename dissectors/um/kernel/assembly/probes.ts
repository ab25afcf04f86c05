// Lets tests hold single parts of the kernel against plain versions of them, and against outside vectors.
import { STORED_PERIOD } from '../../geometry';
import { RateId } from '../exchange';
import { decoded } from './blocks/block-decoder';
import { Outcome } from './blocks/trellis';
import { Decipherer } from './cipher/decipherer';
import { channelOf } from './frames/channel';
import { even, Half, odd } from './frames/half';
import { forgetLoadedPeriods } from './frames/loaded-periods';
import { ALL_SLOTS, PeriodRecord } from './frames/period-record';
import { Settings } from './settings';

export { follow } from './blocks/follow';
export { countMagnitudes, search, weighMagnitudes } from './blocks/search';

export function lastOutcome(): Outcome {
  return decoded;
}

export function createDecipherer(settings: Settings, uplink: bool): Decipherer | null {
  return Decipherer.of(settings, uplink);
}

export function decipher(decipherer: Decipherer, frameNumber: i32, storedBurst: usize): void {
  decipherer.apply(frameNumber, storedBurst);
}

export function classifyHalf(rate: RateId, isOdd: bool, storedPeriod: usize): Half {
  const half = isOdd ? odd : even;
  const record = new PeriodRecord();
  record.usable = ALL_SLOTS;
  memory.copy(record.soft, storedPeriod, STORED_PERIOD);
  forgetLoadedPeriods();
  half.classify(channelOf(rate, 0, true), record);
  record.free();
  return half;
}

export function errorsOfHalf(half: Half): i32 {
  return half.errors;
}
