// Combines what the two halves of a period hold, and what the period before left unfinished, into one verdict.
import { NARROWBAND } from '../../amr/modes';
import { FrameKind, LeadIn, NO_MODE } from '../../frame';
import { carriesModeIndication } from '../multiframe';
import type { AirPeriod } from '../types';
import { BurstErrors } from './burst-errors';
import type { Channel } from './channel';
import { type Classifier, clearVerdict, Effort } from './classifier';
import { FrameReader } from './frame-reader';
import { type Half, halvesOf } from './half';
import { Content, NO_INDEX } from './patterns';
import { isInhibit, isOpenSid, isTail, isTalk, Pending } from './pending';
import { NO_RECORD, type PeriodRecord, type PeriodWindow } from './period-record';

/** With more wrong bits than this, one half of a block may be something else. */
const DOUBTFUL_ERROR_SHARE = 1 / 8;

/** With more wrong bits a burst in the frame beside it, an ONSET or an inhibit might have been overlooked. */
const WELL_RECEIVED_BURST_ERRORS = 10;

export class AmrClassifier implements Classifier {
  readonly codec = NARROWBAND.name;
  readonly frames: FrameReader;
  readonly errors = new BurstErrors();

  private readonly even: Half;
  private readonly odd: Half;
  private readonly nextOdd: Half;
  private readonly isHalfRate: boolean;
  private pending = Pending.Unknown;
  private pendingPeriod = -1;
  private leaves = Pending.Unknown;

  constructor(
    private readonly channel: Channel,
    private readonly report: AirPeriod,
  ) {
    ({ even: this.even, odd: this.odd, nextOdd: this.nextOdd } = halvesOf(channel));
    this.isHalfRate = channel.rate === 'half';
    this.frames = new FrameReader(channel, report);
  }

  classify(window: PeriodWindow, effort: Effort): boolean {
    const { first } = window;
    const { report } = this;
    if (first.period !== this.pendingPeriod) this.pending = Pending.Unknown;
    this.leaves = Pending.Unknown;
    clearVerdict(report);
    this.errors.clear();

    if (this.continues()) return true;
    if (!isTail(this.pending) && !this.channel.mayHoldFrame(window)) return false;
    if (this.pending === Pending.Tail) this.odd.clear();
    else this.odd.classify(first);
    const isUnderstood = this.classifyFrame(window, effort);
    report.leadIn = this.leadInOf(first);
    if (this.odd.content !== Content.Blank) this.odd.addErrorsTo(this.errors);
    return isUnderstood;
  }

  advance(period: number): void {
    this.pending = this.leaves;
    this.pendingPeriod = period + 1;
  }

  private continues(): boolean {
    if (this.pending === Pending.FacchRest) return this.conclude(FrameKind.Continuation, Pending.Tail);
    if (this.pending === Pending.UpdateRest) return this.conclude(FrameKind.Continuation, Pending.Nothing);
    return this.pending === Pending.RatscchData && this.conclude(FrameKind.Ratscch, Pending.Tail);
  }

  private classifyFrame(window: PeriodWindow, effort: Effort): boolean {
    const { first } = window;
    if (!this.isHalfRate && this.odd.content === Content.Marker && this.readFullRateUpdate(first)) return true;
    // On a clean link the next speech frame is quicker to see than the absence of every pattern.
    const isClean = this.pending === Pending.Tail && first.trainingErrorsIn(this.channel.slots) === 0;
    if (isClean && this.readTalk(window, Effort.ErrorFree)) return true;

    switch (this.even.classify(first)) {
      case Content.Marker:
        return this.readSidFirst(window);
      case Content.InverseMarker:
        return this.readHalfRateUpdate(window);
      case Content.RepeatedInBand:
        this.takeEvenPattern(carriesModeIndication(first.period, this.channel.uplink));
        return this.conclude(FrameKind.SidFirstP2, Pending.Nothing);
      case Content.Ratscch:
        return this.conclude(FrameKind.Ratscch, this.isHalfRate ? Pending.RatscchData : Pending.Tail);
      case Content.Blank:
        return this.readBlank(window);
      case Content.Other:
        return this.readTalk(window, effort) || this.readWithoutFrame(window);
    }
  }

  private readTalk(window: PeriodWindow, effort: Effort): boolean {
    const { report, odd } = this;
    const hasOnset = odd.content === Content.RepeatedInBand;
    const { slots } = this.channel;
    const isDue =
      (hasOnset || isTail(this.pending)) && (window.first.good & slots) !== 0 && (window.second.good & slots) !== 0;
    if (!this.frames.readTalk(window, effort, hasOnset ? odd.index : NO_INDEX, isDue)) return false;
    const isDoubtful = this.takeBlockErrors();
    if (this.isHalfRate && report.kind !== FrameKind.Speech) this.leaves = Pending.FacchRest;
    else this.leaves = isDoubtful ? Pending.DoubtfulTail : Pending.Tail;
    return true;
  }

  private readFullRateUpdate(record: PeriodRecord): boolean {
    const mode = this.frames.modes.modeOf(this.odd.index);
    if (!this.frames.readComfortNoise(record, NO_RECORD, mode)) return false;
    this.indicate(this.odd.index);
    this.report.bitErrors += this.odd.errors;
    this.takeBlockErrors();
    return this.conclude(FrameKind.SidUpdate, Pending.Nothing);
  }

  private readSidFirst({ first, second }: PeriodWindow): boolean {
    this.takeEvenPattern(carriesModeIndication(first.period, this.channel.uplink));
    if (!this.isHalfRate) return this.conclude(FrameKind.SidFirst, Pending.Nothing);
    this.report.inhibited = this.nextOdd.classify(second) === Content.InverseMarker;
    return this.conclude(FrameKind.SidFirstP1, Pending.SidFirstOpen);
  }

  private readHalfRateUpdate({ first, second }: PeriodWindow): boolean {
    const { frames, report } = this;
    this.takeEvenPattern(true);
    const ending = this.nextOdd.classify(second);
    report.inhibited = ending === Content.Marker;
    if (!report.inhibited && frames.readComfortNoise(first, second, report.mode) && !this.isBlockDoubtful()) {
      this.takeBlockErrors();
      const isComplete = (second.usable & this.channel.slots) !== 0;
      return this.conclude(FrameKind.SidUpdate, isComplete ? Pending.UpdateRest : Pending.UpdateOpen);
    }
    // The first period alone holds enough of the code, should something else have taken the second.
    const hasNoise =
      frames.readComfortNoise(first, NO_RECORD, report.mode) || frames.readComfortNoise(first, second, report.mode);
    if (!hasNoise) report.bits.fill(0);
    const isCutShort =
      report.inhibited || (ending !== Content.InverseMarker && second.isWellReceived(this.channel.slots));
    return this.conclude(hasNoise || isCutShort ? FrameKind.SidUpdate : FrameKind.SidBad, Pending.UpdateOpen);
  }

  /** Zero speech with an inverted CRC is coded as nothing but zeros. */
  private readBlank(window: PeriodWindow): boolean {
    if (this.even.errors > 0 && this.readTalk(window, Effort.ErrorFree)) return true;
    if (this.nextOdd.classify(window.second) === Content.Blank) {
      return this.conclude(FrameKind.Filler, Pending.DoubtfulTail);
    }
    return this.conclude(FrameKind.Unused, Pending.Nothing);
  }

  /** The even half is neither a pattern nor a frame that decodes. The odd half may still tell what it is. */
  private readWithoutFrame(window: PeriodWindow): boolean {
    const { content, index } = this.odd;
    if (!this.isHalfRate && content === Content.Marker) {
      this.report.mode = this.frames.modes.modeOf(index);
      return this.conclude(FrameKind.SidBad, Pending.Nothing);
    }
    if (isInhibit(this.pending, content)) return false;
    const endsUpdate =
      content === Content.InverseMarker && (this.pending === Pending.UpdateOpen || !this.mayGoOn(window));
    if (endsUpdate) return this.conclude(FrameKind.Continuation, Pending.Nothing);
    return this.isUnused(window) && this.conclude(FrameKind.Unused, Pending.Nothing);
  }

  /** The period only ends what came before, and its even half was filled with anything. */
  private isUnused(window: PeriodWindow): boolean {
    const { first } = window;
    if (!first.isWellReceived(this.channel.slots) || this.mayGoOn(window)) return false;
    if (this.odd.content === Content.Marker) return true;
    return this.pending === Pending.Tail && this.frames.rulesOutTalk(first, NO_RECORD);
  }

  /** The next period may hold the end of a frame. */
  private mayGoOn({ second }: PeriodWindow): boolean {
    return second.hasSignal(this.channel.slots) && this.nextOdd.classify(second) === Content.Other;
  }

  private leadInOf(record: PeriodRecord): LeadIn {
    const { pending } = this;
    const { content } = this.odd;
    if (content === Content.RepeatedInBand) return LeadIn.Onset;
    const startsTalk = isTalk(this.report.kind);
    if (this.isHalfRate && (isOpenSid(pending) ? isInhibit(pending, content) : startsTalk)) {
      if (content === Content.InverseMarker) return LeadIn.SidFirstInh;
      if (content === Content.Marker) return LeadIn.SidUpdateInh;
    }
    const { slots, bursts } = this.channel;
    if (!startsTalk || isTail(pending) || !record.isWellReceived(slots)) return LeadIn.None;
    if (this.report.bitErrors > bursts * WELL_RECEIVED_BURST_ERRORS) return LeadIn.None;
    // After a period that was lost, coded bits may well end a frame that started in it.
    const mayBeTail = pending === Pending.Unknown && content === Content.Other;
    return mayBeTail && !this.frames.rulesOutTalk(NO_RECORD, record) ? LeadIn.None : LeadIn.Absent;
  }

  private takeEvenPattern(hasIndication: boolean): void {
    if (hasIndication) this.indicate(this.even.index);
    else this.report.mode = this.frames.modes.current;
    this.report.bitErrors += this.even.errors;
    this.even.addErrorsTo(this.errors);
  }

  private indicate(index: number): void {
    const { modes } = this.frames;
    this.report.mode = modes.modeOf(index);
    if (this.report.mode !== NO_MODE) modes.current = this.report.mode;
  }

  private isBlockDoubtful(): boolean {
    const { errors, observed } = this.frames.blocks.result;
    return errors > DOUBTFUL_ERROR_SHARE * observed;
  }

  /** Says whether they are so many that the block is doubtful. */
  private takeBlockErrors(): boolean {
    const { errors, burstErrors } = this.frames.blocks.result;
    if (errors === 0) return false;
    this.report.bitErrors += errors;
    this.errors.add(burstErrors);
    return this.isBlockDoubtful();
  }

  private conclude(kind: FrameKind, leaves: Pending): true {
    this.report.kind = kind;
    this.leaves = leaves;
    return true;
  }
}
