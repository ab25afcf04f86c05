// Has each period classified under the channel's codec, and finds that codec where signalling does not give it.
import { FrameKind, showsCodec } from '../../../../frame-kind';
import { FRAMES_THAT_PROVE_A_CODEC } from '../../../reception';
import { CodecId } from '../../exchange';
import { dispose } from '../memory';
import { Settings } from '../settings';
import { AmrClassifier } from './amr-classifier';
import { BurstErrors } from './burst-errors';
import { Channel } from './channel';
import { ClassicClassifier } from './classic-classifier';
import { PeriodWindow } from './period-record';
import { Effort, Verdict } from './verdict';

@unmanaged
export class CodecSelector {
  private readonly amr: AmrClassifier;
  /** EFR and FR, or HR alone. */
  private readonly firstClassic: ClassicClassifier;
  private readonly secondClassic: ClassicClassifier | null;
  private isSignalled: bool = false;
  private framesDecoded: i32 = 0;
  /** The last period that decoded as FR, and fitted EFR too. */
  private lookalikePeriod: i32 = i32.MIN_VALUE;

  /** The verdict's codec is the one that is selected. */
  constructor(
    private readonly channel: Channel,
    private readonly verdict: Verdict,
  ) {
    const secondCodec = channel.tables.classic.secondCodec;
    this.amr = new AmrClassifier(channel, verdict);
    this.firstClassic = new ClassicClassifier(channel.tables.classic.firstCodec, channel, verdict);
    this.secondClassic = secondCodec ? new ClassicClassifier(secondCodec, channel, verdict) : null;
  }

  free(): void {
    const secondClassic = this.secondClassic;
    this.amr.free();
    this.firstClassic.free();
    if (secondClassic) secondClassic.free();
    dispose(this);
  }

  get errors(): BurstErrors {
    const classic = this.classicFor(this.verdict.codec);
    return classic ? classic.errors : this.amr.errors;
  }

  configure(settings: Settings): void {
    this.amr.frames.modes.signal(settings);
    this.isSignalled = this.carries(settings.codec);
    if (this.isSignalled) this.select(settings.codec);
  }

  /**
   * Fills in the verdict, and says whether the period was understood. If not, its kind is `SpeechBad`, and it may be
   * classified again with other soft bits.
   */
  classify(window: PeriodWindow, effort: Effort): bool {
    const verdict = this.verdict;
    const codec = verdict.codec;
    if (this.isSignalled || !window.first.hasSignal(this.channel.slots)) return this.classifyAs(codec, window, effort);
    const isProven = this.framesDecoded >= FRAMES_THAT_PROVE_A_CODEC;
    // A SID of FR is so sparse that AMR may take it for filler.
    if (codec === CodecId.Amr && this.framesDecoded === 0 && this.tryOthers(window, Effort.ErrorFree)) return true;
    if (this.classifyAs(codec, window, effort)) {
      return this.isEnhancedInstead(window) ? this.classifyAs(CodecId.Enhanced, window, effort) : true;
    }

    const leadIn = verdict.leadIn;
    const bitErrors = verdict.bitErrors;
    if (this.tryOthers(window, isProven ? Effort.ErrorFree : effort)) return true;
    verdict.clear();
    verdict.leadIn = leadIn;
    verdict.bitErrors = bitErrors;
    return false;
  }

  /** Accepts the last verdict, and moves on to the next period. */
  advance(period: i32): void {
    const classic = this.classicFor(this.verdict.codec);
    if (classic) classic.advance(period);
    else this.amr.advance(period);
    if (this.framesDecoded < FRAMES_THAT_PROVE_A_CODEC && showsCodec(this.verdict.kind)) this.framesDecoded++;
  }

  private carries(codec: CodecId): bool {
    return codec === CodecId.Amr || this.classicFor(codec) !== null;
  }

  private classicFor(codec: CodecId): ClassicClassifier | null {
    if (codec === CodecId.Amr) return null;
    if (codec === this.firstClassic.codec.id) return this.firstClassic;
    const second = this.secondClassic;
    return second !== null && codec === second.codec.id ? second : null;
  }

  private classifyAs(codec: CodecId, window: PeriodWindow, effort: Effort): bool {
    const classic = this.classicFor(codec);
    return classic ? classic.classify(window, effort) : this.amr.classify(window, effort);
  }

  /** EFR comes before FR, as each of its frames also passes for one of FR. */
  private tryOthers(window: PeriodWindow, effort: Effort): bool {
    for (let other = CodecId.Amr; other <= CodecId.HalfRate; other++) {
      if (other === this.verdict.codec || !this.carries(other)) continue;
      if (!this.classifyAs(other, window, effort) || !showsCodec(this.verdict.kind)) continue;
      this.select(other);
      return true;
    }
    return false;
  }

  /** Every EFR frame decodes as FR. Two in a row that fit EFR exactly are no chance, and select it. */
  private isEnhancedInstead(window: PeriodWindow): bool {
    if (this.verdict.codec !== CodecId.FullRate || this.verdict.kind !== FrameKind.Speech) return false;
    if (!this.firstClassic.fitsExactly(window)) return false;
    const isSecond = this.lookalikePeriod === window.first.period - 1;
    this.lookalikePeriod = window.first.period;
    if (isSecond) this.select(CodecId.Enhanced);
    return isSecond;
  }

  private select(codec: CodecId): void {
    const before = this.classicFor(this.verdict.codec);
    const after = this.classicFor(codec);
    if (codec !== this.verdict.codec) this.framesDecoded = 0;
    if (before) before.isExpected = false;
    if (after) after.isExpected = true;
    this.verdict.codec = codec;
  }
}
