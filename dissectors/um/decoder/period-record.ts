import { countOnes } from '../../bytes';
import { EVEN_FLAG, ODD_FLAG, STORED_BURST, STORED_PERIOD, TRAINING_BITS } from '../burst';
import type { Decipherer } from '../cipher/decipherer';
import { frameNumberOf, FRAMES_PER_PERIOD } from '../multiframe';
import { Reception } from '../types';

/** A set of a period's four frames has bit `slot` for each. */
export const ALL_SLOTS = 0b1111;
export const SUBCHANNEL_SLOTS = [0b0101, 0b1010];

/** The order in which keystreams are quickest to make. */
const SLOTS_BY_PAIRS = [0, 2, 1, 3];

/** By the number of usable bursts: the wrong training bits that noise stays within less than once in a million. */
const SIGNAL_ERRORS = [-1, -1, 8, 17, 26];
/** Two wrong training bits a burst, on average, still leave every marker plain to see. */
const WELL_RECEIVED_ERRORS = 2;

/** Random bits come so many standard deviations close to the training sequence in one period of 100. */
const TRACE_DEVIATIONS = 2.3;

/** The bursts of one timeslot in one period. Records are reused. */
export class PeriodRecord {
  period = -1;
  /** Sets of slots: with any record; with soft bits; with a good training sequence; with a nearly perfect one. */
  recorded = 0;
  usable = 0;
  good = 0;
  certain = 0;
  /** Slots whose training sequence was compared, however it fitted. */
  compared = 0;
  dummy = 0;
  access = 0;
  /** Slots with bursts for which no channel accounts. */
  unclaimed = 0;
  /** The unclaimed bursts look like a call's, though nothing decodes. */
  isUndecodableTraffic = false;
  /** Bit 0 or 1: a good burst in the control frame that follows, which is frame 12 or 25 of the multiframe. */
  sacch = 0;
  sacchLevel = 0;
  /** The source has a record for every slot, so one that is missing was dropped. */
  everySlotReported = false;
  /** Of the period's first frame, estimated from whichever burst came first. */
  time = Number.NaN;

  // By slot. Plain arrays take far less of the cache than small typed ones, which counts with hundreds of timeslots.
  readonly packets = [0, 0, 0, 0];
  readonly levels = [0, 0, 0, 0];
  readonly trainingErrors = [0, 0, 0, 0];
  readonly times = [Number.NaN, Number.NaN, Number.NaN, Number.NaN];
  /** Positive is 0 and negative is 1. Bursts that are not usable are zero. */
  readonly soft = new Int8Array(STORED_PERIOD);
  readonly words = new Int32Array(this.soft.buffer);

  private readonly decipheredBy = new Array<Decipherer | null>(FRAMES_PER_PERIOD).fill(null);
  private deciphered = 0;

  reset(period: number, time: number): void {
    if (this.usable !== 0) this.words.fill(0);
    if (this.deciphered !== 0) this.decipheredBy.fill(null);
    this.period = period;
    this.time = time;
    this.recorded = this.usable = this.good = this.certain = this.dummy = this.access = 0;
    this.compared = this.unclaimed = this.sacch = this.deciphered = 0;
    this.isUndecodableTraffic = false;
  }

  /** Noise gives one good training sequence now and then, but hardly two, a perfect one, or a run of fair ones. */
  hasSignal(slots: number): boolean {
    const good = this.good & slots;
    if ((good & (good - 1)) !== 0 || (this.certain & slots) !== 0) return true;
    const usable = countOnes(this.usable & slots);
    return usable > 1 && this.trainingErrorsIn(slots) <= SIGNAL_ERRORS[usable];
  }

  isWellReceived(slots: number): boolean {
    return (this.good & slots) === slots && this.trainingErrorsIn(slots) <= WELL_RECEIVED_ERRORS * countOnes(slots);
  }

  receptionIn(slots: number): Reception {
    const certain = this.certain & slots;
    if (certain === slots) return Reception.Clean;
    if (certain !== 0) return certain === (this.good & slots) ? Reception.Torn : Reception.Mixed;
    if (this.hasSignal(slots)) return Reception.Poor;
    let bits = 0;
    let errors = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if (!(((this.compared & slots) >> slot) & 1)) continue;
      bits += TRAINING_BITS;
      errors += this.trainingErrors[slot];
    }
    // Such a source reports a burst only where its own detector found one.
    const isDetected = this.everySlotReported && (this.usable & slots) !== 0;
    return isDetected || bits - 2 * errors > TRACE_DEVIATIONS * Math.sqrt(bits) ? Reception.Trace : Reception.Nothing;
  }

  /** Of the usable bursts. */
  trainingErrorsIn(slots: number): number {
    let errors = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if (((this.usable & slots) >> slot) & 1) errors += this.trainingErrors[slot];
    }
    return errors;
  }

  /** Of the good bursts, or else the usable ones. In dBm; 0 if unknown. */
  strongestLevel(slots: number): number {
    const heard = this.good & slots || this.usable & slots;
    let strongest = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      const level = this.levels[slot];
      if ((heard >> slot) & 1 && (strongest === 0 || level > strongest)) strongest = level;
    }
    return strongest;
  }

  /** The sum of the stealing flags at `EVEN_FLAG` or `ODD_FLAG`: negative if that half is stolen. */
  flagSum(slots: number, flag: number): number {
    let sum = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if ((slots >> slot) & 1) sum += this.soft[slot * STORED_BURST + flag];
    }
    return sum;
  }

  /** No good burst has a stealing flag. They are never ciphered, and every control and packet channel sets some. */
  looksLikeSpeech(): boolean {
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      const start = slot * STORED_BURST;
      if ((this.good >> slot) & 1 && (this.soft[start + EVEN_FLAG] | this.soft[start + ODD_FLAG]) < 0) return false;
    }
    return true;
  }

  /** Makes the soft bits those that a key gives, or those received for null, whatever was applied before. */
  decipher(slots: number, decipherer: Decipherer | null): void {
    if (decipherer === null && this.deciphered === 0) return;
    for (const slot of SLOTS_BY_PAIRS) {
      const previous = this.decipheredBy[slot];
      if (previous === decipherer || !(((this.usable & slots) >> slot) & 1)) continue;
      const frameNumber = frameNumberOf(this.period, 'full', 0, slot);
      const start = (slot * STORED_BURST) / this.words.BYTES_PER_ELEMENT;
      previous?.apply(frameNumber, this.words, start);
      decipherer?.apply(frameNumber, this.words, start);
      this.decipheredBy[slot] = decipherer;
      this.deciphered |= 1 << slot;
    }
  }
}

/** Stands for a period of which there is no record. */
export const NO_RECORD = new PeriodRecord();

/** A period and the two after it. */
export class PeriodWindow {
  first = NO_RECORD;
  second = NO_RECORD;
  third = NO_RECORD;
}
