import { EVEN_FLAG, ODD_FLAG, STORED_BURST_WORDS, STORED_PERIOD_WORDS, TRAINING_BITS } from '../burst';
import type { Decipherer } from '../cipher/decipherer';
import { frameNumberOf, FRAMES_PER_PERIOD } from '../multiframe';
import { Reception } from '../types';
import { sizeOf, sumOver } from './slot-counts';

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
  /** The record after it in its queue. */
  next: PeriodRecord;
  /** Sets of slots: with any record; with soft bits; with a good training sequence; with a nearly perfect one. */
  recorded = 0;
  usable = 0;
  good = 0;
  certain = 0;
  /** Slots whose training sequence was compared, however it fitted. */
  compared = 0;
  /** Their wrong training bits. See slot-counts.ts. */
  trainingErrors = 0;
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
  readonly times = [Number.NaN, Number.NaN, Number.NaN, Number.NaN];
  /** The soft bits of the usable bursts, a byte each: positive is 0 and negative is 1. */
  readonly words = new Int32Array(STORED_PERIOD_WORDS);
  /** The places of the kernel's window that they have been copied to since they last changed. */
  loadedPlaces = 0;
  /** Slots to which a key has been applied. */
  deciphered = 0;

  private readonly decipheredBy = new Array<Decipherer | null>(FRAMES_PER_PERIOD).fill(null);
  /** Slots that still hold the soft bits of an earlier period. Most are overwritten before they need clearing. */
  private stale = 0;

  constructor(next?: PeriodRecord) {
    this.next = next ?? this;
  }

  reset(period: number, time: number): void {
    if (this.deciphered !== 0) this.decipheredBy.fill(null);
    this.stale |= this.usable;
    this.period = period;
    this.time = time;
    this.recorded = this.usable = this.good = this.certain = this.dummy = this.access = 0;
    this.compared = this.trainingErrors = this.unclaimed = this.sacch = this.deciphered = 0;
    this.isUndecodableTraffic = false;
  }

  /** Copies the soft bits, with zeros for the bursts that are not usable. */
  copyTo(target: Int32Array, start: number): void {
    const { words } = this;
    const unwanted = this.stale & ~this.usable;
    for (let slot = 0; unwanted >> slot !== 0; slot++) {
      if (!((unwanted >> slot) & 1)) continue;
      for (let word = 0; word < STORED_BURST_WORDS; word++) words[slot * STORED_BURST_WORDS + word] = 0;
    }
    this.stale = 0;
    target.set(words, start);
  }

  /** Noise gives one good training sequence now and then, but hardly two, a perfect one, or a run of fair ones. */
  hasSignal(slots: number): boolean {
    const good = this.good & slots;
    if ((good & (good - 1)) !== 0 || (this.certain & slots) !== 0) return true;
    const usable = sizeOf(this.usable & slots);
    return usable > 1 && this.trainingErrorsIn(slots) <= SIGNAL_ERRORS[usable];
  }

  isWellReceived(slots: number): boolean {
    return (this.good & slots) === slots && this.trainingErrorsIn(slots) <= WELL_RECEIVED_ERRORS * sizeOf(slots);
  }

  receptionIn(slots: number): Reception {
    const certain = this.certain & slots;
    if (certain === slots) return Reception.Clean;
    if (certain !== 0) return certain === (this.good & slots) ? Reception.Torn : Reception.Mixed;
    if (this.hasSignal(slots)) return Reception.Poor;
    const bits = TRAINING_BITS * sizeOf(this.compared & slots);
    const errors = sumOver(this.trainingErrors, slots);
    // Such a source reports a burst only where its own detector found one.
    const isDetected = this.everySlotReported && (this.usable & slots) !== 0;
    return isDetected || bits - 2 * errors > TRACE_DEVIATIONS * Math.sqrt(bits) ? Reception.Trace : Reception.Nothing;
  }

  /** Of the usable bursts. */
  trainingErrorsIn(slots: number): number {
    return sumOver(this.trainingErrors, this.usable & slots);
  }

  /** Of the good bursts, or else the usable ones. In dBm; 0 if unknown. */
  strongestLevel(slots: number): number {
    const usable = this.usable & slots;
    const heard = this.good & slots || usable;
    let strongest = 0;
    for (let slot = 0; heard >> slot !== 0; slot++) {
      const level = this.levels[slot];
      if ((heard >> slot) & 1 && (strongest === 0 || level > strongest)) strongest = level;
    }
    return strongest;
  }

  /** The sum of the stealing flags at `EVEN_FLAG` or `ODD_FLAG`: negative if that half is stolen. */
  flagSum(slots: number, flag: number): number {
    let sum = 0;
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if (((this.usable & slots) >> slot) & 1) sum += this.softAt(slot, flag);
    }
    return sum;
  }

  /** No good burst has a stealing flag. They are never ciphered, and every control and packet channel sets some. */
  looksLikeSpeech(): boolean {
    for (let slot = 0; slot < FRAMES_PER_PERIOD; slot++) {
      if ((this.good >> slot) & 1 && (this.softAt(slot, EVEN_FLAG) | this.softAt(slot, ODD_FLAG)) < 0) return false;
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
      const start = slot * STORED_BURST_WORDS;
      previous?.apply(frameNumber, this.words, start);
      decipherer?.apply(frameNumber, this.words, start);
      this.decipheredBy[slot] = decipherer;
      this.deciphered |= 1 << slot;
      this.loadedPlaces = 0;
    }
  }

  private softAt(slot: number, position: number): number {
    return (this.words[slot * STORED_BURST_WORDS + (position >> 2)] << (24 - 8 * (position & 3))) >> 24;
  }
}

/** Stands for a period of which there is no record. */
export const NO_RECORD = new PeriodRecord();

/** A period and the two after it. */
export class PeriodWindow {
  first = NO_RECORD;
  second = NO_RECORD;
  third = NO_RECORD;

  /** A key has been applied to some of their bursts. */
  get isDeciphered(): boolean {
    return (this.first.deciphered | this.second.deciphered | this.third.deciphered) !== 0;
  }
}
