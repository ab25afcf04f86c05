// Has each period classified under the channel's codec, and finds that codec where signalling does not give it.
import { CLASSIC_CODECS } from '../../classic/codecs';
import { FrameKind, showsCodec } from '../../frame';
import type { AirPeriod, ReceiverSettings } from '../types';
import { AmrClassifier } from './amr-classifier';
import type { Channel } from './channel';
import { ClassicClassifier } from './classic-classifier';
import { type Classifier, clearVerdict, Effort } from './classifier';
import type { PeriodWindow } from './period-record';

/** One frame of FR in 256 passes for EFR, so a codec is taken as found only after several. */
export const FRAMES_THAT_PROVE_A_CODEC = 4;

export class CodecSelector {
  current: Classifier;
  private readonly amr: AmrClassifier;
  private readonly classic: readonly ClassicClassifier[];
  private readonly all: readonly Classifier[];
  private isSignalled = false;
  private framesDecoded = 0;
  /** The last period that decoded as FR, and fitted EFR too. */
  private lookalikePeriod = -Infinity;

  constructor(
    private readonly channel: Channel,
    private readonly report: AirPeriod,
  ) {
    this.current = this.amr = new AmrClassifier(channel, report);
    this.classic = CLASSIC_CODECS.filter(({ rate }) => rate === channel.rate).map(
      (codec) => new ClassicClassifier(codec, channel, report),
    );
    this.all = [this.amr, ...this.classic];
  }

  configure(settings: ReceiverSettings | null): void {
    this.amr.frames.modes.signal(settings?.multiRate ?? null);
    const signalled = this.all.find(({ codec }) => codec === settings?.codec);
    this.isSignalled = signalled !== undefined;
    if (signalled) this.select(signalled);
  }

  /** See `Classifier`. */
  classify(window: PeriodWindow, effort: Effort): boolean {
    if (this.isSignalled || !window.first.hasSignal(this.channel.slots)) return this.current.classify(window, effort);
    const isProven = this.framesDecoded >= FRAMES_THAT_PROVE_A_CODEC;
    // A SID of FR is so sparse that AMR may take it for filler.
    if (this.current === this.amr && this.framesDecoded === 0 && this.tryOthers(window, Effort.ErrorFree)) return true;
    if (this.current.classify(window, effort))
      return this.isEnhancedInstead(window) ? this.current.classify(window, effort) : true;

    const { report } = this;
    const { leadIn, bitErrors } = report;
    if (this.tryOthers(window, isProven ? Effort.ErrorFree : effort)) return true;
    clearVerdict(report);
    report.leadIn = leadIn;
    report.bitErrors = bitErrors;
    return false;
  }

  advance(period: number): void {
    this.current.advance(period);
    if (this.framesDecoded < FRAMES_THAT_PROVE_A_CODEC && showsCodec(this.report.kind)) this.framesDecoded++;
  }

  private tryOthers(window: PeriodWindow, effort: Effort): boolean {
    for (const other of this.all) {
      if (other === this.current || !other.classify(window, effort) || !showsCodec(this.report.kind)) continue;
      this.select(other);
      return true;
    }
    return false;
  }

  /** Every EFR frame decodes as FR. Two in a row that fit EFR exactly are no chance, and select it. */
  private isEnhancedInstead(window: PeriodWindow): boolean {
    if (this.current === this.amr || this.report.kind !== FrameKind.Speech) return false;
    const [enhanced, fullRate] = this.classic;
    if (this.current !== fullRate || !enhanced.fitsExactly(window)) return false;
    const isSecond = this.lookalikePeriod === window.first.period - 1;
    this.lookalikePeriod = window.first.period;
    if (isSecond) this.select(enhanced);
    return isSecond;
  }

  private select(classifier: Classifier): void {
    if (classifier !== this.current) this.framesDecoded = 0;
    this.current = classifier;
    this.report.codec = classifier.codec;
    for (const each of this.classic) each.isExpected = each === classifier;
  }
}
