// Judges a burst by its training sequence and stores its soft bits.
import { BitFormat, BurstType } from '../../../../events/burst-format';
import { SECOND_RUN_START, STORED_BURST, STORED_RUN, TRAINING_BITS, TRAINING_START } from '../../../geometry';
import { TABLES } from '../blocks/tables';
import { PeriodRecord } from '../frames/period-record';
import { VECTOR } from '../memory';
import { Burst } from './burst';

// Limits on the wrong bits among the 26. Noise stays within them once in 2 500 000, 3700 and 26 bursts.
const CERTAIN_ERRORS = 1;
const GOOD_ERRORS = 4;
const USABLE_ERRORS = 8;
/** Another training sequence than the last must fit better, since there are seven of them. */
const OTHER_SEQUENCE_ERRORS = 2;
/** As far as a dummy burst that is received poorly strays; noise stays within it once in 200 bursts. */
const DUMMY_ERRORS = 6;

const SURE_ZERO: i8 = 127;
const TRAINING_MASK = (1 << TRAINING_BITS) - 1;

/** The 26 bits from `start` on, the first lowest. */
function sample(burst: Burst, start: i32): i32 {
  const toTop = burst.format === BitFormat.Hard ? 7 : 0;
  const low = i8x16.bitmask(i16x8.shl(v128.load(burst.bits + start), toTop));
  const high = i8x16.bitmask(i16x8.shl(v128.load(burst.bits + start, VECTOR), toTop));
  return (low | (high << VECTOR)) & TRAINING_MASK;
}

/** Hard bits become 127 and -127, and unsigned ones are turned over. */
// @inline
function signed(bits: v128, format: BitFormat): v128 {
  if (format === BitFormat.Signed) return bits;
  if (format === BitFormat.Unsigned) return v128.xor(bits, i8x16.splat(SURE_ZERO));
  const isOne = i8x16.lt_s(i16x8.shl(bits, 7), i8x16.splat(0));
  return v128.bitselect(i8x16.splat(-SURE_ZERO), i8x16.splat(SURE_ZERO), isOne);
}

function storeSoftBits(burst: Burst, target: usize): void {
  const format = burst.format;
  for (let offset = 0; offset < STORED_RUN; offset += VECTOR) {
    v128.store(target + offset, signed(v128.load(burst.bits + offset), format));
    v128.store(target + offset, signed(v128.load(burst.bits + offset, SECOND_RUN_START), format), STORED_RUN);
  }
}

/** Reads the bursts of one timeslot, and remembers which training sequence it uses. */
@unmanaged
export class BurstReader {
  private training: i32 = TABLES.training.sequences[0];

  /** For a control frame, whose content is not needed. */
  isGood(burst: Burst): bool {
    if (burst.type !== BurstType.Normal) return false;
    return this.trainingErrors(sample(burst, TRAINING_START), true) < GOOD_ERRORS;
  }

  /** A foreign burst is put on record, and its bits are left out. */
  read(burst: Burst, record: PeriodRecord, slot: i32, isForeign: bool): void {
    const bit = 1 << slot;
    record.recorded |= bit;
    record.packets[slot] = burst.packet;
    record.levels[slot] = burst.level;
    record.times[slot] = burst.time;
    if (burst.type === BurstType.Access) record.access |= bit;
    if (burst.type !== BurstType.Normal) return;

    const middle = sample(burst, TRAINING_START);
    const lastTraining = this.training;
    const errors = this.trainingErrors(middle, !isForeign);
    if (errors > GOOD_ERRORS && popcnt(middle ^ TABLES.training.dummyMiddle) <= GOOD_ERRORS) {
      if (popcnt(sample(burst, 0) ^ TABLES.training.dummyHead) <= DUMMY_ERRORS) record.dummy |= bit;
      return;
    }
    record.compared |= bit;
    record.trainingErrors |= errors << (8 * slot);
    if (errors > USABLE_ERRORS || isForeign) return;

    record.usable |= bit;
    if (errors <= GOOD_ERRORS) record.good |= bit;
    if (errors <= CERTAIN_ERRORS && this.training === lastTraining) record.certain |= bit;
    record.loadedPlaces = 0;
    storeSoftBits(burst, record.soft + slot * STORED_BURST);
  }

  /** With `mayChange`, another training sequence that fits becomes the timeslot's. */
  private trainingErrors(middle: i32, mayChange: bool): i32 {
    const errors = popcnt(middle ^ this.training);
    if (!mayChange || errors + OTHER_SEQUENCE_ERRORS < TABLES.training.distance) return errors;
    for (let code = 0; code < TABLES.training.count; code++) {
      const otherErrors = popcnt(middle ^ TABLES.training.sequences[code]);
      if (otherErrors > OTHER_SEQUENCE_ERRORS) continue;
      this.training = TABLES.training.sequences[code];
      return otherErrors;
    }
    return errors;
  }
}
