// One logical channel in one direction: deciphers its periods, has them classified, and reports them.
import type { Cipher } from '../../events';
import { FrameKind, LeadIn, NO_MODE } from '../../frame';
import { type Decipherer, deciphererOf } from '../cipher/decipherer';
import { WINDOW_PERIODS } from '../kernel/trellis';
import { sacchSideOf } from '../multiframe';
import type { AirPeriod, PeriodSink, ReceiverSettings } from '../types';
import type { Channel } from './channel';
import { Effort } from './classifier';
import { CodecSelector } from './codec-selector';
import type { PeriodRecord, PeriodWindow } from './period-record';

/** After this many failures in a row the bursts are probably ciphered or no speech, and most get less effort. */
const FAILURES_BEFORE_LESS_EFFORT = 16;
/** Odd, so that the thorough attempts fall on both in-band phases and on every period of the SID cadence. */
const THOROUGH_INTERVAL = 37;
/** Bursts that do not decode and are this much weaker than the last frame are a receiver's false detections. */
const NOISE_MARGIN_DB = 20;
/** So many periods in a row with stealing flags and no frame may still be one damaged FACCH. */
const DAMAGED_FACCH_PERIODS = 3;

function isSameCipher(a: Cipher | null, b: Cipher | null): boolean {
  if (!a || !b) return a === b;
  return a.algorithm === b.algorithm && a.key.join() === b.key.join();
}

export class ChannelDecoder {
  readonly report: AirPeriod;
  /** The first period that has not been reported. */
  nextPeriod = 0;
  /** The last period that showed the channel to be in use. */
  lastActivePeriod = 0;
  /** Signalling has given its rate. */
  isSignalled = false;

  private readonly classifier: CodecSelector;
  private readonly sacchBit: number;
  private cipher: Cipher | null = null;
  /** What the bursts were last found to need, and what they may change to. Null stands for clear. */
  private decipherer: Decipherer | null = null;
  private otherDecipherer: Decipherer | null = null;
  private failures = 0;
  private level = 0;

  constructor(
    readonly channel: Channel,
    timeslot: number,
  ) {
    this.report = channel.createReport();
    this.classifier = new CodecSelector(channel, this.report);
    this.sacchBit = 1 << sacchSideOf(timeslot, channel.rate, channel.subchannel);
  }

  /** The last period decoded was neither empty nor missing. */
  get holdsFrame(): boolean {
    return this.report.kind !== FrameKind.Idle && this.report.kind !== FrameKind.Unknown;
  }

  configure(settings: ReceiverSettings | null): void {
    this.classifier.configure(settings);
    this.isSignalled = Boolean(settings?.rate);
    this.failures = 0;
    const cipher = settings?.cipher ?? null;
    if (isSameCipher(cipher, this.cipher)) return;
    this.cipher = cipher;
    this.otherDecipherer = deciphererOf(cipher, this.channel.uplink);
  }

  /**
   * Fills in `report` for the window's first period. Returns false if that holds good bursts which are not
   * understood. `leastEffort` is what a period gets at times when nothing has decoded for long.
   */
  decode(window: PeriodWindow, leastEffort: Effort): boolean {
    const { first } = window;
    const { slots } = this.channel;
    const isPatient = this.failures < FAILURES_BEFORE_LESS_EFFORT || this.failures % THOROUGH_INTERVAL === 0;
    const effort = isPatient ? Effort.Thorough : leastEffort;
    if (this.decipherer !== null || window.isDeciphered) this.decipherFrom(0, window, this.decipherer);
    if (this.classifier.classify(window, effort) || (isPatient && this.tryOtherCipher(window))) {
      this.failures = 0;
      if (this.report.kind === FrameKind.Speech) this.level = first.strongestLevel(slots);
      return true;
    }

    this.report.mode = NO_MODE;
    if (this.report.leadIn === LeadIn.None && (!first.hasSignal(slots) || this.isFaint(first))) {
      this.report.kind = first.everySlotReported && !this.isRecorded(first) ? FrameKind.Unknown : FrameKind.Idle;
      return true;
    }
    this.failures++;
    this.report.kind = this.isCutOff(window) || this.isReassigned(first) ? FrameKind.Unknown : FrameKind.SpeechBad;
    return false;
  }

  /** Accepts what `decode` found for this record. A null sink passes it over. */
  deliver(record: PeriodRecord, sink: PeriodSink | null): void {
    const { report, channel } = this;
    this.classifier.advance(record.period);
    if (report.kind === FrameKind.SpeechBad ? record.looksLikeSpeech() : this.holdsFrame)
      this.lastActivePeriod = record.period;
    const errors = this.classifier.current.errors.take(record.period + 1 - this.nextPeriod);
    this.nextPeriod = record.period + 1;
    report.sacchHeard = (record.sacch & this.sacchBit) !== 0;
    if (!sink || ((record.recorded & channel.slots) === 0 && !report.sacchHeard)) return;
    channel.describeBursts(record, errors, report);
    sink.period(report);
  }

  private isRecorded(record: PeriodRecord): boolean {
    return (record.recorded & this.channel.slots) === this.channel.slots;
  }

  /** The records stop, or the transmitter does, before the frame's end. */
  private isCutOff({ first, second, third }: PeriodWindow): boolean {
    if (!this.isSent(first) || !this.isSent(second)) return true;
    return this.channel.rate === 'half' && !this.isSent(third) && this.channel.isStolen(first, second);
  }

  /** With no RSL to say so, only the stealing flags show that the timeslot now holds a packet or control channel. */
  private isReassigned(record: PeriodRecord): boolean {
    const isClean = record.trainingErrorsIn(this.channel.slots) <= 1;
    return !this.isSignalled && this.failures > DAMAGED_FACCH_PERIODS && isClean && !record.looksLikeSpeech();
  }

  private isSent(record: PeriodRecord): boolean {
    return this.isRecorded(record) && (record.dummy & this.channel.slots) === 0;
  }

  private isFaint(record: PeriodRecord): boolean {
    const level = record.strongestLevel(this.channel.slots);
    return level !== 0 && this.level !== 0 && level <= this.level - NOISE_MARGIN_DB;
  }

  /** Applies a key to the window's periods from `start` on, and the one in use to those before. */
  private decipherFrom(start: number, window: PeriodWindow, decipherer: Decipherer | null): void {
    const { slots } = this.channel;
    window.first.decipher(slots, start > 0 ? this.decipherer : decipherer);
    window.second.decipher(slots, start > 1 ? this.decipherer : decipherer);
    if (this.channel.rate === 'half') window.third.decipher(slots, decipherer);
  }

  /** Ciphering starts, or the key changes, at a moment that only the bursts show, perhaps within a frame. */
  private tryOtherCipher(window: PeriodWindow): boolean {
    const other = this.otherDecipherer;
    if (other === this.decipherer || !window.first.hasSignal(this.channel.slots)) return false;
    const framePeriods = this.channel.rate === 'half' ? WINDOW_PERIODS : WINDOW_PERIODS - 1;
    for (let start = 0; start < framePeriods; start++) {
      this.decipherFrom(start, window, other);
      if (!this.classifier.classify(window, Effort.Thorough)) continue;
      // Otherwise the next period will show whether the change lasts.
      if (start === 0) [this.decipherer, this.otherDecipherer] = [other, this.decipherer];
      return true;
    }
    this.decipherFrom(0, window, this.decipherer);
    return this.classifier.classify(window, Effort.ErrorFree);
  }
}
