// Combines what the two halves of a period hold, and what the period before left unfinished, into one verdict.
import { FrameKind, LeadIn, NO_MODE } from '../../../../frame-kind';
import { Content, NO_INDEX } from '../../exchange';
import { decoded } from '../blocks/block-decoder';
import { dispose } from '../memory';
import { BurstErrors } from './burst-errors';
import { Channel } from './channel';
import { FrameReader } from './frame-reader';
import { even, nextOdd, odd } from './half';
import { isInhibit, isOpenSid, isTail, isTalk, Pending } from './pending';
import { NO_RECORD, PeriodRecord, PeriodWindow } from './period-record';
import { clearFrame, Effort, Verdict } from './verdict';

/** With more wrong bits than this, one half of a block may be something else. */
const DOUBTFUL_ERROR_SHARE = 1.0 / 8;

/** With more wrong bits a burst in the frame beside it, an ONSET or an inhibit might have been overlooked. */
const WELL_RECEIVED_BURST_ERRORS = 10;

@unmanaged
export class AmrClassifier {
  readonly frames: FrameReader;
  readonly errors: BurstErrors = new BurstErrors();

  private pending: Pending = Pending.Unknown;
  private pendingPeriod: i32 = -1;
  private leaves: Pending = Pending.Unknown;

  constructor(
    private readonly channel: Channel,
    private readonly verdict: Verdict,
  ) {
    this.frames = new FrameReader(channel, verdict);
  }

  free(): void {
    this.frames.free();
    dispose(this.errors);
    dispose(this);
  }

  /** See `CodecSelector`. */
  classify(window: PeriodWindow, effort: Effort): bool {
    const first = window.first;
    if (first.period !== this.pendingPeriod) this.pending = Pending.Unknown;
    this.leaves = Pending.Unknown;
    this.verdict.clear();
    this.errors.clear();

    if (this.continues()) return true;
    if (!isTail(this.pending) && !this.channel.mayHoldFrame(window)) return false;
    if (this.pending === Pending.Tail) odd.clear();
    else odd.classify(this.channel, first);
    const isUnderstood = this.classifyFrame(window, effort);
    this.verdict.leadIn = this.leadInOf(first);
    if (odd.content !== Content.Blank) this.errors.addToFirst(odd.burstErrors);
    return isUnderstood;
  }

  advance(period: i32): void {
    this.pending = this.leaves;
    this.pendingPeriod = period + 1;
  }

  private continues(): bool {
    if (this.pending === Pending.FacchRest) return this.conclude(FrameKind.Continuation, Pending.Tail);
    if (this.pending === Pending.UpdateRest) return this.conclude(FrameKind.Continuation, Pending.Nothing);
    return this.pending === Pending.RatscchData && this.conclude(FrameKind.Ratscch, Pending.Tail);
  }

  private classifyFrame(window: PeriodWindow, effort: Effort): bool {
    const first = window.first;
    if (!this.channel.isHalfRate && odd.content === Content.Marker && this.readFullRateUpdate(first)) return true;
    // On a clean link the next speech frame is quicker to see than the absence of every pattern.
    const isClean = this.pending === Pending.Tail && first.trainingErrorsIn(this.channel.slots) === 0;
    if (isClean && this.readTalk(window, Effort.ErrorFree)) return true;

    switch (even.classify(this.channel, first)) {
      case Content.Marker:
        return this.readSidFirst(first, window.second);
      case Content.InverseMarker:
        return this.readHalfRateUpdate(first, window.second);
      case Content.RepeatedInBand:
        this.takeEvenPattern(this.channel.indicatesModeIn(first.period));
        return this.conclude(FrameKind.SidFirstP2, Pending.Nothing);
      case Content.Ratscch:
        return this.conclude(FrameKind.Ratscch, this.channel.isHalfRate ? Pending.RatscchData : Pending.Tail);
      case Content.Blank:
        return this.readBlank(window);
      default:
        return this.readTalk(window, effort) || this.readWithoutFrame(window);
    }
  }

  private readTalk(window: PeriodWindow, effort: Effort): bool {
    const hasOnset = odd.content === Content.RepeatedInBand;
    const slots = this.channel.slots;
    const isDue =
      (hasOnset || isTail(this.pending)) && (window.first.good & slots) !== 0 && (window.second.good & slots) !== 0;
    if (!this.frames.readTalk(window, effort, hasOnset ? odd.index : NO_INDEX, isDue)) return false;
    const isDoubtful = this.takeBlockErrors();
    if (this.channel.isHalfRate && this.verdict.kind !== FrameKind.Speech) this.leaves = Pending.FacchRest;
    else this.leaves = isDoubtful ? Pending.DoubtfulTail : Pending.Tail;
    return true;
  }

  private readFullRateUpdate(record: PeriodRecord): bool {
    const mode = this.frames.modes.modeOf(odd.index);
    if (!this.frames.readComfortNoise(record, NO_RECORD, mode)) return false;
    this.indicate(odd.index);
    this.verdict.bitErrors += odd.errors;
    this.takeBlockErrors();
    return this.conclude(FrameKind.SidUpdate, Pending.Nothing);
  }

  private readSidFirst(first: PeriodRecord, second: PeriodRecord): bool {
    this.takeEvenPattern(this.channel.indicatesModeIn(first.period));
    if (!this.channel.isHalfRate) return this.conclude(FrameKind.SidFirst, Pending.Nothing);
    this.verdict.inhibited = nextOdd.classify(this.channel, second) === Content.InverseMarker;
    return this.conclude(FrameKind.SidFirstP1, Pending.SidFirstOpen);
  }

  private readHalfRateUpdate(first: PeriodRecord, second: PeriodRecord): bool {
    const frames = this.frames;
    const verdict = this.verdict;
    this.takeEvenPattern(true);
    const ending = nextOdd.classify(this.channel, second);
    verdict.inhibited = ending === Content.Marker;
    if (!verdict.inhibited && frames.readComfortNoise(first, second, verdict.mode) && !this.isBlockDoubtful()) {
      this.takeBlockErrors();
      const isComplete = (second.usable & this.channel.slots) !== 0;
      return this.conclude(FrameKind.SidUpdate, isComplete ? Pending.UpdateRest : Pending.UpdateOpen);
    }
    // The first period alone holds enough of the code, should something else have taken the second.
    const hasNoise =
      frames.readComfortNoise(first, NO_RECORD, verdict.mode) || frames.readComfortNoise(first, second, verdict.mode);
    if (!hasNoise) clearFrame(verdict.bits);
    const isCutShort =
      verdict.inhibited || (ending !== Content.InverseMarker && second.isWellReceived(this.channel.slots));
    return this.conclude(hasNoise || isCutShort ? FrameKind.SidUpdate : FrameKind.SidBad, Pending.UpdateOpen);
  }

  /** Zero speech with an inverted CRC is coded as nothing but zeros. */
  private readBlank(window: PeriodWindow): bool {
    if (even.errors > 0 && this.readTalk(window, Effort.ErrorFree)) return true;
    if (nextOdd.classify(this.channel, window.second) === Content.Blank) {
      return this.conclude(FrameKind.Filler, Pending.DoubtfulTail);
    }
    return this.conclude(FrameKind.Unused, Pending.Nothing);
  }

  /** The even half is neither a pattern nor a frame that decodes. The odd half may still tell what it is. */
  private readWithoutFrame(window: PeriodWindow): bool {
    const content = odd.content;
    if (!this.channel.isHalfRate && content === Content.Marker) {
      this.verdict.mode = this.frames.modes.modeOf(odd.index);
      return this.conclude(FrameKind.SidBad, Pending.Nothing);
    }
    if (isInhibit(this.pending, content)) return false;
    const endsUpdate =
      content === Content.InverseMarker && (this.pending === Pending.UpdateOpen || !this.mayGoOn(window.second));
    if (endsUpdate) return this.conclude(FrameKind.Continuation, Pending.Nothing);
    return this.isUnused(window) && this.conclude(FrameKind.Unused, Pending.Nothing);
  }

  /** The period only ends what came before, and its even half was filled with anything. */
  private isUnused(window: PeriodWindow): bool {
    const first = window.first;
    if (!first.isWellReceived(this.channel.slots) || this.mayGoOn(window.second)) return false;
    if (odd.content === Content.Marker) return true;
    return this.pending === Pending.Tail && this.frames.rulesOutTalk(first, NO_RECORD);
  }

  /** The next period may hold the end of a frame. */
  private mayGoOn(second: PeriodRecord): bool {
    return second.hasSignal(this.channel.slots) && nextOdd.classify(this.channel, second) === Content.Other;
  }

  private leadInOf(record: PeriodRecord): LeadIn {
    const pending = this.pending;
    const content = odd.content;
    if (content === Content.RepeatedInBand) return LeadIn.Onset;
    const startsTalk = isTalk(this.verdict.kind);
    if (this.channel.isHalfRate && (isOpenSid(pending) ? isInhibit(pending, content) : startsTalk)) {
      if (content === Content.InverseMarker) return LeadIn.SidFirstInh;
      if (content === Content.Marker) return LeadIn.SidUpdateInh;
    }
    if (!startsTalk || isTail(pending) || !record.isWellReceived(this.channel.slots)) return LeadIn.None;
    if (this.verdict.bitErrors > this.channel.bursts * WELL_RECEIVED_BURST_ERRORS) return LeadIn.None;
    // After a period that was lost, coded bits may well end a frame that started in it.
    const mayBeTail = pending === Pending.Unknown && content === Content.Other;
    return mayBeTail && !this.frames.rulesOutTalk(NO_RECORD, record) ? LeadIn.None : LeadIn.Absent;
  }

  private takeEvenPattern(hasIndication: bool): void {
    if (hasIndication) this.indicate(even.index);
    else this.verdict.mode = this.frames.modes.current;
    this.verdict.bitErrors += even.errors;
    this.errors.addToFirst(even.burstErrors);
  }

  private indicate(index: i32): void {
    const modes = this.frames.modes;
    this.verdict.mode = modes.modeOf(index);
    if (this.verdict.mode !== NO_MODE) modes.current = this.verdict.mode;
  }

  private isBlockDoubtful(): bool {
    return f64(decoded.errors) > DOUBTFUL_ERROR_SHARE * decoded.observed;
  }

  /** Says whether they are so many that the block is doubtful. */
  private takeBlockErrors(): bool {
    if (decoded.errors === 0) return false;
    this.verdict.bitErrors += decoded.errors;
    this.errors.addDecoded();
    return this.isBlockDoubtful();
  }

  private conclude(kind: FrameKind, leaves: Pending): bool {
    this.verdict.kind = kind;
    this.leaves = leaves;
    return true;
  }
}
