// Judges a burst by its training sequence and stores its soft bits, four bytes at a time.
import { countOnes } from '../../bytes';
import { BitFormat, type Burst, BurstType } from '../../events';
import {
  DUMMY_BURST,
  SECOND_RUN_START,
  STORED_BURST,
  STORED_RUN,
  TRAINING_BITS,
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
const WHOLE_WORDS = TRAINING_BITS >> 2;

/** The 26 bits from `start` on, in an order that is quick to collect. */
function sample(view: DataView, start: number, format: BitFormat): number {
  const shift = format === BitFormat.Hard ? 0 : 7;
  let bits = (view.getUint16(start + 4 * WHOLE_WORDS, true) >> shift) & LOW_BITS;
  for (let word = 0; word < WHOLE_WORDS; word++) {
    bits = (bits << 1) | ((view.getInt32(start + 4 * word, true) >> shift) & LOW_BITS);
  }
  return bits;
}

function sampleOf(bits: Uint8Array, start: number): number {
  return sample(new DataView(bits.buffer), start, BitFormat.Hard);
}

const TRAINING_SAMPLES = Int32Array.from(TRAINING_SEQUENCES, (bits) => sampleOf(bits, 0));
const DUMMY_MIDDLE = sampleOf(DUMMY_BURST, TRAINING_START);
const DUMMY_HEAD = sampleOf(DUMMY_BURST, 0);

/** Four received bits as signed soft bits. */
function soften(word: number, format: BitFormat): number {
  if (format === BitFormat.Hard) return SURE_ZEROS + ((word & LOW_BITS) << 1);
  return format === BitFormat.Unsigned ? word ^ SURE_ZEROS : word;
}

// Bursts come from one large buffer after another, so a view of the last one is kept.
const source = {
  bytes: new Uint8Array(0) as Uint8Array,
  view: new DataView<ArrayBufferLike>(new ArrayBuffer(0)),
  offset: 0,
};

/** Where the burst starts in `source.view`. */
function locate(burst: Burst): number {
  const { bytes } = burst;
  if (bytes !== source.bytes) {
    if (bytes.buffer !== source.view.buffer) source.view = new DataView(bytes.buffer);
    source.bytes = bytes;
    source.offset = bytes.byteOffset;
  }
  return source.offset + burst.start;
}

/** Reads the bursts of one timeslot, and remembers which training sequence it uses. */
export class BurstReader {
  private training = TRAINING_SAMPLES[0];

  /** For a control frame, whose content is not needed. */
  isGood(burst: Burst): boolean {
    if (burst.type !== BurstType.Normal) return false;
    const start = locate(burst);
    return this.trainingErrors(sample(source.view, start + TRAINING_START, burst.format)) < GOOD_ERRORS;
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

    const start = locate(burst);
    const { view } = source;
    const { format } = burst;
    const middle = sample(view, start + TRAINING_START, format);
    const lastTraining = this.training;
    const errors = isForeign ? countOnes(middle ^ lastTraining) : this.trainingErrors(middle);
    if (errors > GOOD_ERRORS && countOnes(middle ^ DUMMY_MIDDLE) <= GOOD_ERRORS) {
      if (countOnes(sample(view, start, format) ^ DUMMY_HEAD) <= DUMMY_ERRORS) record.dummy |= bit;
      return;
    }
    record.compared |= bit;
    record.trainingErrors[slot] = errors;
    if (errors > USABLE_ERRORS || isForeign) return;

    record.usable |= bit;
    if (errors <= GOOD_ERRORS) record.good |= bit;
    if (errors <= CERTAIN_ERRORS && this.training === lastTraining) record.certain |= bit;
    const { words } = record;
    const target = (slot * STORED_BURST) >> 2;
    for (let word = 0; word < RUN_WORDS; word++) {
      words[target + word] = soften(view.getInt32(start + 4 * word, true), format);
      words[target + RUN_WORDS + word] = soften(view.getInt32(start + SECOND_RUN_START + 4 * word, true), format);
    }
  }

  private trainingErrors(middle: number): number {
    const errors = countOnes(middle ^ this.training);
    if (errors <= CERTAIN_ERRORS) return errors;
    for (let code = 0; code < TRAINING_SAMPLES.length; code++) {
      const otherErrors = countOnes(middle ^ TRAINING_SAMPLES[code]);
      if (otherErrors > OTHER_SEQUENCE_ERRORS) continue;
      this.training = TRAINING_SAMPLES[code];
      return otherErrors;
    }
    return errors;
  }
}
