import { EVEN_FLAG, FRAMES_PER_PERIOD, ODD_FLAG, STORED_BURST, STORED_PERIOD, TRAINING_BITS } from '../../../geometry';
import { Reception } from '../../../reception';
import { Decipherer, letGoOf } from '../cipher/decipherer';
import { firstFrameOf } from '../frame-numbers';
import { allocate, dispose, release, Values, VECTOR } from '../memory';
import { countAt, sumOver } from './slot-counts';

/** A set of a period's four frames has bit `slot` for each. */
export const ALL_SLOTS = 0b1111;

export function slotsOfSubchannel(subchannel: i32): i32 {
  return 0b0101 << subchannel;
}

/** A byte for each of a period's frames, the first lowest: the order in which keystreams are quickest to make. */
const SLOTS_BY_PAIRS = 0x03010200;

/** A byte each for 2, 3 and 4 usable bursts: the wrong training bits that noise stays within less than once in a million. */
const SIGNAL_ERRORS = 8 | (17 << 8) | (26 << 16);
/** Two wrong training bits a burst, on average, still leave every marker plain to see. */
const WELL_RECEIVED_ERRORS = 2;

/** Random bits come so many standard deviations close to the training sequence in one period of 100. */
const TRACE_DEVIATIONS = 2.3;

/** The bursts of one timeslot in one period. Records are reused. */
@unmanaged
export class PeriodRecord {
  period: i32 = -1;
  /** The record after it in its queue. */
  next: PeriodRecord | null = null;
  /** Sets of slots: with any record; with soft bits; with a good training sequence; with a nearly perfect one. */
  recorded: i32 = 0;
  usable: i32 = 0;
  good: i32 = 0;
  certain: i32 = 0;
  /** Slots whose training sequence was compared, however it fitted. */
  compared: i32 = 0;
  /** Their wrong training bits. See slot-counts.ts. */
  trainingErrors: i32 = 0;
  dummy: i32 = 0;
  access: i32 = 0;
  /** Slots with bursts for which no channel accounts. */
  unclaimed: i32 = 0;
  /** The unclaimed bursts look like a call's, though nothing decodes. */
  isUndecodableTraffic: bool = false;
  /** Bit 0 or 1: a good burst in the control frame that follows, which is frame 12 or 25 of the multiframe. */
  sacch: i32 = 0;
  sacchLevel: i32 = 0;
  /** The source has a record for every slot, so one that is missing was dropped. */
  everySlotReported: bool = false;
  /** Of the period's first frame, estimated from whichever burst came first. */
  time: f64 = NaN;

  // By slot.
  readonly packets: Values<u32> = Values.of<u32>(FRAMES_PER_PERIOD);
  readonly levels: Values<i32> = Values.of<i32>(FRAMES_PER_PERIOD);
  readonly times: Values<f64> = Values.of<f64>(FRAMES_PER_PERIOD);
  /** A stored period: the soft bits of the usable bursts, a byte each. Positive is 0 and negative is 1. */
  readonly soft: usize = allocate(STORED_PERIOD);
  /** The places of the window that they have been copied to since they last changed. */
  loadedPlaces: i32 = 0;
  /** Slots to which a key has been applied. */
  deciphered: i32 = 0;

  private readonly decipheredBy: Values<Decipherer | null> = Values.of<Decipherer | null>(FRAMES_PER_PERIOD);

  reset(period: i32, time: f64): void {
    this.letGoOfKeys();
    this.period = period;
    this.time = time;
    this.recorded = this.usable = this.good = this.certain = this.dummy = this.access = 0;
    this.compared = this.trainingErrors = this.unclaimed = this.sacch = this.loadedPlaces = 0;
    this.isUndecodableTraffic = false;
  }

  free(): void {
    this.letGoOfKeys();
    this.packets.free(FRAMES_PER_PERIOD);
    this.levels.free(FRAMES_PER_PERIOD);
    this.times.free(FRAMES_PER_PERIOD);
    this.decipheredBy.free(FRAMES_PER_PERIOD);
    release(this.soft, STORED_PERIOD);
    dispose(this);
  }

  /** Copies the soft bits, with zeros for the bursts that are not usable. */
  copyTo(target: usize): void {
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      const mask = i32x4.splat(-((this.usable >> slot) & 1));
      const from = this.soft + slot * STORED_BURST;
      const to = target + slot * STORED_BURST;
      for (let offset = 0; offset < STORED_BURST; offset += 2 * VECTOR) {
        v128.store(to + offset, v128.and(v128.load(from + offset), mask));
        v128.store(to + offset, v128.and(v128.load(from + offset, VECTOR), mask), VECTOR);
      }
    }
  }

  /** Noise gives one good training sequence now and then, but hardly two, a perfect one, or a run of fair ones. */
  hasSignal(slots: i32): bool {
    const good = this.good & slots;
    if ((good & (good - 1)) !== 0 || (this.certain & slots) !== 0) return true;
    const usable = popcnt(this.usable & slots);
    return usable > 1 && this.trainingErrorsIn(slots) <= countAt(SIGNAL_ERRORS, usable - 2);
  }

  isWellReceived(slots: i32): bool {
    return (this.good & slots) === slots && this.trainingErrorsIn(slots) <= WELL_RECEIVED_ERRORS * popcnt(slots);
  }

  receptionIn(slots: i32): Reception {
    const certain = this.certain & slots;
    if (certain === slots) return Reception.Clean;
    if (certain !== 0) return certain === (this.good & slots) ? Reception.Torn : Reception.Mixed;
    if (this.hasSignal(slots)) return Reception.Poor;
    const bits = TRAINING_BITS * popcnt(this.compared & slots);
    const errors = sumOver(this.trainingErrors, slots);
    // Such a source reports a burst only where its own detector found one.
    const isDetected = this.everySlotReported && (this.usable & slots) !== 0;
    return isDetected || f64(bits - 2 * errors) > TRACE_DEVIATIONS * Math.sqrt(bits)
      ? Reception.Trace
      : Reception.Nothing;
  }

  /** Of the usable bursts. */
  trainingErrorsIn(slots: i32): i32 {
    return sumOver(this.trainingErrors, this.usable & slots);
  }

  /** Of the good bursts, or else the usable ones. In dBm; 0 if unknown. */
  strongestLevel(slots: i32): i32 {
    const usable = this.usable & slots;
    const heard = this.good & slots || usable;
    let strongest = 0;
    for (let slot = 0; heard >> slot !== 0; slot++) {
      const level = this.levels[slot];
      if (((heard >> slot) & 1) !== 0 && (strongest === 0 || level > strongest)) strongest = level;
    }
    return strongest;
  }

  /** The sum of the stealing flags at `EVEN_FLAG` or `ODD_FLAG`: negative if that half is stolen. */
  flagSum(slots: i32, flag: i32): i32 {
    let sum = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if (((this.usable & slots) >> slot) & 1) sum += this.softAt(slot, flag);
    }
    return sum;
  }

  /** No good burst has a stealing flag. They are never ciphered, and every control and packet channel sets some. */
  looksLikeSpeech(): bool {
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if (((this.good >> slot) & 1) !== 0 && (this.softAt(slot, EVEN_FLAG) | this.softAt(slot, ODD_FLAG)) < 0)
        return false;
    }
    return true;
  }

  /** Makes the soft bits those that a key gives, or those received for null, whatever was applied before. */
  decipher(slots: i32, decipherer: Decipherer | null): void {
    if (decipherer === null && this.deciphered === 0) return;
    for (let turn = 0; turn < FRAMES_PER_PERIOD; turn++) {
      const slot = countAt(SLOTS_BY_PAIRS, turn);
      const previous = this.decipheredBy[slot];
      if (previous === decipherer || !(((this.usable & slots) >> slot) & 1)) continue;
      const frameNumber = firstFrameOf(this.period) + slot;
      const burst = this.soft + slot * STORED_BURST;
      if (previous) {
        previous.apply(frameNumber, burst);
        previous.letGo();
      }
      if (decipherer) {
        decipherer.apply(frameNumber, burst);
        decipherer.hold();
      }
      this.decipheredBy[slot] = decipherer;
      this.deciphered |= 1 << slot;
      this.loadedPlaces = 0;
    }
  }

  private letGoOfKeys(): void {
    for (; this.deciphered !== 0; this.deciphered &= this.deciphered - 1) {
      letGoOf(this.decipheredBy[ctz(this.deciphered)]);
      this.decipheredBy[ctz(this.deciphered)] = null;
    }
  }

  private softAt(slot: i32, position: i32): i32 {
    return load<i8>(this.soft + slot * STORED_BURST + position);
  }
}

/** Stands for a period of which there is no record. */
export const NO_RECORD = new PeriodRecord();

/** A period and the two after it. */
@unmanaged
export class PeriodWindow {
  first: PeriodRecord = NO_RECORD;
  second: PeriodRecord = NO_RECORD;
  third: PeriodRecord = NO_RECORD;

  /** A key has been applied to some of their bursts. */
  get isDeciphered(): bool {
    return (this.first.deciphered | this.second.deciphered | this.third.deciphered) !== 0;
  }
}
