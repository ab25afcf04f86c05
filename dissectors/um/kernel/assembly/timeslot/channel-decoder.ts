// One logical channel in one direction: deciphers its periods, has them classified, and reports them.
import { FrameKind, LeadIn, NO_MODE } from '../../../../frame-kind';
import { WINDOW_PERIODS } from '../../../geometry';
import { RateId } from '../../exchange';
import { Decipherer } from '../cipher/decipherer';
import { KeyRing } from '../cipher/key-ring';
import { Channel } from '../frames/channel';
import { CodecSelector } from '../frames/codec-selector';
import { PeriodRecord, PeriodWindow } from '../frames/period-record';
import { Effort, Verdict } from '../frames/verdict';
import { dispose } from '../memory';
import { Settings } from '../settings';
import { Outbox } from './outbox';

/** After this many failures in a row the bursts are probably ciphered or no speech, and most get less effort. */
const FAILURES_BEFORE_LESS_EFFORT = 16;
/** Odd, so that the thorough attempts fall on both in-band phases and on every period of the SID cadence. */
const THOROUGH_INTERVAL = 37;
/** Bursts that do not decode and are this much weaker than the last frame are a receiver's false detections. */
const NOISE_MARGIN_DB = 20;
/** So many periods in a row with stealing flags and no frame may still be one damaged FACCH. */
const DAMAGED_FACCH_PERIODS = 3;

@unmanaged
export class ChannelDecoder {
  readonly verdict: Verdict;
  /** The decoder of the other half-rate channel on its timeslot. */
  next: ChannelDecoder | null = null;
  /** The first period that has not been reported. */
  nextPeriod: i32 = 0;
  /** The last period that showed the channel to be in use. */
  lastActivePeriod: i32 = 0;
  /** Signalling has given its rate. */
  isSignalled: bool = false;

  private readonly classifier: CodecSelector;
  private readonly sacchBit: i32;
  private readonly keys: KeyRing = new KeyRing();
  private failures: i32 = 0;
  private level: i32 = 0;

  constructor(
    readonly channel: Channel,
    timeslot: i32,
  ) {
    const verdict = new Verdict();
    this.verdict = verdict;
    this.classifier = new CodecSelector(channel, verdict);
    this.sacchBit = 1 << channel.sacchSideOn(timeslot);
  }

  free(): void {
    this.classifier.free();
    this.verdict.free();
    this.keys.free();
    dispose(this);
  }

  /** The last period decoded was neither empty nor missing. */
  get holdsFrame(): bool {
    return this.verdict.kind !== FrameKind.Idle && this.verdict.kind !== FrameKind.Unknown;
  }

  configure(settings: Settings): void {
    this.classifier.configure(settings);
    this.isSignalled = settings.rate !== RateId.Unknown;
    this.failures = 0;
    this.keys.command(settings, this.channel.uplink);
  }

  /**
   * Fills in `verdict` for the window's first period. Returns false if that holds good bursts which are not
   * understood. `leastEffort` is what a period gets at times when nothing has decoded for long.
   */
  decode(window: PeriodWindow, leastEffort: Effort): bool {
    const first = window.first;
    const slots = this.channel.slots;
    const isPatient = this.failures < FAILURES_BEFORE_LESS_EFFORT || this.failures % THOROUGH_INTERVAL === 0;
    const effort = isPatient ? Effort.Thorough : leastEffort;
    if (this.keys.current !== null || window.isDeciphered) this.decipherFrom(0, window, this.keys.current);
    if (this.classifier.classify(window, effort) || (isPatient && this.tryOtherCipher(window))) {
      this.failures = 0;
      if (this.verdict.kind === FrameKind.Speech) this.level = first.strongestLevel(slots);
      return true;
    }

    this.verdict.mode = NO_MODE;
    if (this.verdict.leadIn === LeadIn.None && (!first.hasSignal(slots) || this.isFaint(first))) {
      this.verdict.kind = first.everySlotReported && !this.isRecorded(first) ? FrameKind.Unknown : FrameKind.Idle;
      return true;
    }
    this.failures++;
    this.verdict.kind = this.isCutOff(window) || this.isReassigned(first) ? FrameKind.Unknown : FrameKind.SpeechBad;
    return false;
  }

  /** Accepts what `decode` found for this record. Without an outbox it is passed over. */
  deliver(record: PeriodRecord, outbox: Outbox | null): void {
    const channel = this.channel;
    this.classifier.advance(record.period);
    const isActive = this.verdict.kind === FrameKind.SpeechBad ? record.looksLikeSpeech() : this.holdsFrame;
    if (isActive) this.lastActivePeriod = record.period;
    const errors = this.classifier.errors.take(record.period + 1 - this.nextPeriod);
    this.nextPeriod = record.period + 1;
    const sacchHeard = (record.sacch & this.sacchBit) !== 0;
    if (outbox === null || ((record.recorded & channel.slots) === 0 && !sacchHeard)) return;
    outbox.add(channel.rate, channel, record, this.verdict, errors, sacchHeard);
  }

  private isRecorded(record: PeriodRecord): bool {
    return (record.recorded & this.channel.slots) === this.channel.slots;
  }

  /** The records stop, or the transmitter does, before the frame's end. */
  private isCutOff(window: PeriodWindow): bool {
    if (!this.isSent(window.first) || !this.isSent(window.second)) return true;
    return this.channel.isHalfRate && !this.isSent(window.third) && this.channel.isStolen(window.first, window.second);
  }

  /** With no RSL to say so, only the stealing flags show that the timeslot now holds a packet or control channel. */
  private isReassigned(record: PeriodRecord): bool {
    const isClean = record.trainingErrorsIn(this.channel.slots) <= 1;
    return !this.isSignalled && this.failures > DAMAGED_FACCH_PERIODS && isClean && !record.looksLikeSpeech();
  }

  private isSent(record: PeriodRecord): bool {
    return this.isRecorded(record) && (record.dummy & this.channel.slots) === 0;
  }

  private isFaint(record: PeriodRecord): bool {
    const level = record.strongestLevel(this.channel.slots);
    return level !== 0 && this.level !== 0 && level <= this.level - NOISE_MARGIN_DB;
  }

  /** Applies a key to the window's periods from `start` on, and the one in use to those before. */
  private decipherFrom(start: i32, window: PeriodWindow, decipherer: Decipherer | null): void {
    const slots = this.channel.slots;
    window.first.decipher(slots, start > 0 ? this.keys.current : decipherer);
    window.second.decipher(slots, start > 1 ? this.keys.current : decipherer);
    if (this.channel.isHalfRate) window.third.decipher(slots, decipherer);
  }

  /** Ciphering starts, or the key changes, at a moment that only the bursts show, perhaps within a frame. */
  private tryOtherCipher(window: PeriodWindow): bool {
    const other = this.keys.other;
    if (other === this.keys.current || !window.first.hasSignal(this.channel.slots)) return false;
    const framePeriods = this.channel.isHalfRate ? WINDOW_PERIODS : WINDOW_PERIODS - 1;
    for (let start = 0; start < framePeriods; start++) {
      this.decipherFrom(start, window, other);
      if (!this.classifier.classify(window, Effort.Thorough)) continue;
      // Otherwise the next period will show whether the change lasts.
      if (start === 0) this.keys.swap();
      return true;
    }
    this.decipherFrom(0, window, this.keys.current);
    return this.classifier.classify(window, Effort.ErrorFree);
  }
}
