// Judges a burst by its training sequence and stores its soft bits, four bytes at a time.
import { countOnes, viewOf } from '../../bytes';
import { BitFormat, type Burst, BurstType } from '../../events';
import {
  DUMMY_BURST,
  SECOND_RUN_START,
  STORED_BURST_WORDS,
  STORED_RUN,
  TRAINING_SEQUENCES,
  TRAINING_START,
} from '../burst';
import type { PeriodRecord } from './period-record';

// Limits on the wrong bits among the 26. Noise stays within them once in 2 500 000, 3700 and 26 bursts.
const CERTAIN_ERRORS = 1;
const GOOD_ERRORS = 4;
const USABLE_ERRORS = 8;
/** Another training sequence than the last must fit better, since there are seven of them. */
const OTHER_SEQUENCE_ERRORS = 2;
/** As far as a dummy burst that is received poorly strays; noise stays within it once in 200 bursts. */
const DUMMY_ERRORS = 6;

const LOW_BITS = 0x01010101;
const SURE_ZEROS = 0x7f7f7f7f;
const RUN_WORDS = STORED_RUN / 4;

/** The 26 bits from `start` on, in an order that is quick to collect. It is done for every burst, so without a loop. */
function sample(view: DataView, start: number, format: BitFormat): number {
  const shift = format === BitFormat.Hard ? 0 : 7;
  return (
    ((view.getInt32(start, true) >> shift) & LOW_BITS) |
    (((view.getInt32(start + 4, true) >> shift) & LOW_BITS) << 1) |
    (((view.getInt32(start + 8, true) >> shift) & LOW_BITS) << 2) |
    (((view.getInt32(start + 12, true) >> shift) & LOW_BITS) << 3) |
    (((view.getInt32(start + 16, true) >> shift) & LOW_BITS) << 4) |
    (((view.getInt32(start + 20, true) >> shift) & LOW_BITS) << 5) |
    (((view.getUint16(start + 24, true) >> shift) & LOW_BITS) << 6)
  );
}

function sampleOf(bits: Uint8Array, start: number): number {
  return sample(new DataView(bits.buffer), start, BitFormat.Hard);
}

const TRAINING_SAMPLES = Int32Array.from(TRAINING_SEQUENCES, (bits) => sampleOf(bits, 0));
/** The fewest bits in which two training sequences differ. A burst that is near one cannot be near another. */
const SEQUENCE_DISTANCE = Math.min(
  ...[...TRAINING_SAMPLES].flatMap((one, code, all) => all.slice(0, code).map((other) => countOnes(one ^ other))),
);
const DUMMY_MIDDLE = sampleOf(DUMMY_BURST, TRAINING_START);
const DUMMY_HEAD = sampleOf(DUMMY_BURST, 0);

/** Stores a burst's bits as signed soft bits: hard ones become 127 and -127, and unsigned ones are turned over. */
function storeSoftBits(view: DataView, start: number, format: BitFormat, words: Int32Array, target: number): void {
  const mask = format === BitFormat.Hard ? LOW_BITS : -1;
  const factor = format === BitFormat.Hard ? 0xfe : 1;
  const flip = format === BitFormat.Signed ? 0 : SURE_ZEROS;
  for (let word = 0; word < RUN_WORDS; word += 2) {
    const at = start + 4 * word;
    const to = target + word;
    words[to] = Math.imul(view.getInt32(at, true) & mask, factor) ^ flip;
    words[to + 1] = Math.imul(view.getInt32(at + 4, true) & mask, factor) ^ flip;
    words[to + RUN_WORDS] = Math.imul(view.getInt32(at + SECOND_RUN_START, true) & mask, factor) ^ flip;
    words[to + RUN_WORDS + 1] = Math.imul(view.getInt32(at + SECOND_RUN_START + 4, true) & mask, factor) ^ flip;
  }
}

/** Reads the bursts of one timeslot, and remembers which training sequence it uses. */
export class BurstReader {
  private training = TRAINING_SAMPLES[0];

  /** For a control frame, whose content is not needed. */
  isGood(burst: Burst): boolean {
    if (burst.type !== BurstType.Normal) return false;
    return (
      this.trainingErrors(sample(viewOf(burst.bytes), burst.start + TRAINING_START, burst.format), true) < GOOD_ERRORS
    );
  }

  /** A foreign burst is put on record, and its bits are left out. */
  read(burst: Burst, record: PeriodRecord, slot: number, isForeign: boolean): void {
    const bit = 1 << slot;
    record.recorded |= bit;
    record.packets[slot] = burst.packet;
    record.levels[slot] = burst.level;
    record.times[slot] = burst.time;
    if (burst.type === BurstType.Access) record.access |= bit;
    if (burst.type !== BurstType.Normal) return;

    const view = viewOf(burst.bytes);
    const { start, format } = burst;
    const middle = sample(view, start + TRAINING_START, format);
    const lastTraining = this.training;
    const errors = this.trainingErrors(middle, !isForeign);
    if (errors > GOOD_ERRORS && countOnes(middle ^ DUMMY_MIDDLE) <= GOOD_ERRORS) {
      if (countOnes(sample(view, start, format) ^ DUMMY_HEAD) <= DUMMY_ERRORS) record.dummy |= bit;
      return;
    }
    record.compared |= bit;
    record.trainingErrors |= errors << (8 * slot);
    if (errors > USABLE_ERRORS || isForeign) return;

    record.usable |= bit;
    if (errors <= GOOD_ERRORS) record.good |= bit;
    if (errors <= CERTAIN_ERRORS && this.training === lastTraining) record.certain |= bit;
    record.loadedPlaces = 0;
    storeSoftBits(view, start, format, record.words, slot * STORED_BURST_WORDS);
  }

  /** With `mayChange`, another training sequence that fits becomes the timeslot's. */
  private trainingErrors(middle: number, mayChange: boolean): number {
    const errors = countOnes(middle ^ this.training);
    if (!mayChange || errors + OTHER_SEQUENCE_ERRORS < SEQUENCE_DISTANCE) return errors;
    for (let code = 0; code < TRAINING_SAMPLES.length; code++) {
      const otherErrors = countOnes(middle ^ TRAINING_SAMPLES[code]);
      if (otherErrors > OTHER_SEQUENCE_ERRORS) continue;
      this.training = TRAINING_SAMPLES[code];
      return otherErrors;
    }
    return errors;
  }
}
