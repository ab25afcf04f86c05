// The periods of TCH/FS, TCH/EFS and TCH/HS. They have no markers: a SID is a speech frame with a code word in it.
import { bitAt, readBits, setBit } from '../../bytes';
import { type ClassicCodec, ONLY_MODE } from '../../classic/codecs';
import type { FrameBits } from '../../classic/frame-bits';
import type { CodecName } from '../../codec';
import { FrameKind } from '../../frame';
import { channelParityOf, CLASSIC_CODINGS, type ClassicCoding, codecParityOf } from '../coding/classic';
import { interleavingOf } from '../coding/interleaving';
import { CLASSIC_CRC } from '../coding/parity';
import type { AirPeriod } from '../types';
import { type BlockDecoder, blockDecoderOf } from './block-decoder';
import { BurstErrors } from './burst-errors';
import type { Channel } from './channel';
import { type Classifier, clearVerdict, Effort, readFacch } from './classifier';
import { NO_RECORD, type PeriodWindow } from './period-record';

/** The evidence, in bits, that a frame needs besides its 3-bit CRC. See evidence.ts. */
const EVIDENCE_IN_KNOWN_CODEC = 12;
const EVIDENCE_IN_ANY_CODEC = 32;
const INVERTED_PARITY = (1 << CLASSIC_CRC.width) - 1;
/** The bits of the longest frame, and of a byte after it. */
const MOST_POSITIONS = 8 * 34;

/** What a period leaves for the next. */
const enum Leaves {
  Unknown,
  /** The second half of a speech frame, or of any other. */
  EndOfSpeech,
  EndOfFrame,
  /** At half rate, the second period of a FACCH. */
  FacchRest,
}

/** By position in the frame: the sum of the soft bits of an uncoded bit, which EFR may send three times. */
const votes = new Int16Array(MOST_POSITIONS);
const trialFrame = new Uint8Array(MOST_POSITIONS / 8);

export class ClassicClassifier implements Classifier {
  readonly codec: CodecName;
  readonly errors = new BurstErrors();
  /** Signalling or earlier frames have shown the channel to have this codec. */
  isExpected = false;

  private readonly blocks: BlockDecoder;
  private readonly coding: ClassicCoding;
  /** Where the uncoded bits are sent: they follow the coded ones. */
  private readonly uncodedPositions: Uint16Array;
  private readonly sentCodedBits: number;
  private pending = Leaves.Unknown;
  private pendingPeriod = -1;
  private leaves = Leaves.Unknown;

  constructor(
    private readonly traits: ClassicCodec,
    private readonly channel: Channel,
    private readonly report: AirPeriod,
  ) {
    const { speech } = interleavingOf(channel.rate);
    const [{ order, codedBits }] = traits.layouts;
    this.codec = traits.name;
    this.blocks = blockDecoderOf(channel.rate);
    this.coding = CLASSIC_CODINGS[channel.rate];
    this.sentCodedBits = speech.length - (order.length - codedBits);
    this.uncodedPositions = speech.subarray(this.sentCodedBits);
  }

  classify(window: PeriodWindow, effort: Effort): boolean {
    const { channel, report } = this;
    const { first, second } = window;
    if (first.period !== this.pendingPeriod) this.pending = Leaves.Unknown;
    this.leaves = Leaves.Unknown;
    clearVerdict(report);
    this.errors.clear();

    if (this.pending === Leaves.FacchRest) return this.conclude(FrameKind.Continuation, Leaves.EndOfFrame);
    if (this.pending === Leaves.Unknown && !channel.mayHoldFrame(window)) return false;
    this.blocks.load(0, first);
    this.blocks.load(1, second);
    const correct = effort !== Effort.ErrorFree;
    // A FACCH/F has the same code as speech, so its first bits would pass for a frame once in 8.
    const isStolen = channel.isStolen(first, second);
    const isWhole = (first.usable & channel.slots) !== 0 && (second.usable & channel.slots) !== 0;
    if (!isStolen && isWhole && this.readFrame(correct)) return true;
    const correctsFacch = isStolen ? correct : effort === Effort.Thorough && isWhole && this.isExpected;
    return this.readSignalling(window, correctsFacch) || this.endsTransmission(window);
  }

  advance(period: number): void {
    this.pending = this.leaves;
    this.pendingPeriod = period + 1;
  }

  /** The frame has no error, passes both CRCs, and its repeated bits agree. The report is not touched. */
  fitsExactly({ first, second }: PeriodWindow): boolean {
    const { blocks, traits } = this;
    blocks.load(0, first);
    blocks.load(1, second);
    return (
      this.countVotes(traits.layouts[0]) &&
      blocks.classic(this.channel.shift, false, null) &&
      this.copyFrame(trialFrame)
    );
  }

  private readSignalling(window: PeriodWindow, correct: boolean): boolean {
    if (!readFacch(this.blocks, this.channel, window, correct, this.report)) return false;
    this.takeBlockErrors();
    this.leaves = this.channel.rate === 'half' ? Leaves.FacchRest : Leaves.EndOfFrame;
    return true;
  }

  private readFrame(correct: boolean): boolean {
    const { blocks, coding, report, traits } = this;
    const evidence = this.isExpected ? EVIDENCE_IN_KNOWN_CODEC : EVIDENCE_IN_ANY_CODEC;
    if (!blocks.classic(this.channel.shift, correct, evidence)) return false;
    const { data, errors, observed } = blocks.result;
    const wrongParity = channelParityOf(coding, data) ^ readBits(data, coding.parityPlace, CLASSIC_CRC.width);
    const isFiller = wrongParity === INVERTED_PARITY && (errors === 0 || this.isBlank());
    if (!isFiller && (wrongParity !== 0 || !this.copyFrame(report.bits))) return false;
    this.takeBlockErrors();
    // Half of the bits that were not received are guessed wrong.
    report.bitErrors += (this.sentCodedBits - observed) >> 1;
    if (isFiller) return this.conclude(FrameKind.Filler, Leaves.EndOfFrame);

    const kind = traits.kindOf(report.bits, 0);
    if (kind === FrameKind.Speech) report.mode = ONLY_MODE;
    else report.bitErrors += this.uncodedCodeWordErrors();
    return this.conclude(kind, kind === FrameKind.Speech ? Leaves.EndOfSpeech : Leaves.EndOfFrame);
  }

  /** Where the coded part of a code word is whole, or nearly, its other wrong bits are the link's. */
  private uncodedCodeWordErrors(): number {
    const { bits } = this.report;
    const layout = this.traits.layoutOf(bits, 0);
    const coded = layout.codedCodeWordErrors(bits, 0);
    return coded > 1 ? 0 : layout.codeWordErrors(bits, 0) - coded;
  }

  /**
   * The last period of a transmission ends a frame, and its other half starts one that is not sent. After speech that
   * half must be of a SID, or blank: a sender does not stop within a speech frame, but a link may fade there.
   */
  private endsTransmission({ first, second }: PeriodWindow): boolean {
    const { slots, shift } = this.channel;
    if (this.pending === Leaves.Unknown || second.hasSignal(slots) || !first.hasSignal(slots)) return false;
    if (this.pending === Leaves.EndOfSpeech) {
      this.blocks.load(1, NO_RECORD);
      this.blocks.classic(shift, true, null);
      this.copyFrame(trialFrame);
      if (this.traits.kindOf(trialFrame, 0) === FrameKind.Speech && !this.isBlank()) return false;
    }
    return this.conclude(FrameKind.Unused, Leaves.Unknown);
  }

  private isBlank(): boolean {
    const { data } = this.blocks.result;
    for (let byte = 0; byte < this.coding.code.inputBits >> 3; byte++) if (data[byte] !== 0) return false;
    return true;
  }

  /** Writes the frame that was just decoded as RTP carries it, and says whether it passes the codec's own CRC. */
  private copyFrame(frame: Uint8Array): boolean {
    const { traits } = this;
    this.sortInto(frame, traits.layouts[0]);
    // The bits that tell the layout have the same place in each.
    const layout = traits.layoutOf(frame, 0);
    if (layout !== traits.layouts[0]) this.sortInto(frame, layout);
    frame[0] |= (traits.signature ?? 0) << 4;
    const parity = frame[traits.frameBytes];
    frame[traits.frameBytes] = 0;
    return parity === codecParityOf(traits, frame);
  }

  private sortInto(frame: Uint8Array, layout: FrameBits): void {
    const { order, codedBits, sidBit } = layout;
    const { data } = this.blocks.result;
    const { places } = this.coding;
    frame.fill(0);
    for (let bit = 0; bit < codedBits; bit++) setBit(frame, order[bit], bitAt(data, places[bit]));
    this.countVotes(layout);
    for (let bit = codedBits; bit < order.length; bit++) {
      const vote = votes[order[bit]];
      // A bit that was not received must not spoil a SID.
      setBit(frame, order[bit], vote === 0 ? sidBit : Number(vote < 0));
    }
  }

  /** Says whether the copies of each bit agree. */
  private countVotes({ order, codedBits }: FrameBits): boolean {
    const window = this.blocks.periods.soft;
    let agree = true;
    votes.fill(0);
    for (let bit = codedBits; bit < order.length; bit++) {
      const soft = window[this.uncodedPositions[bit - codedBits] + this.channel.shift];
      agree &&= votes[order[bit]] * soft >= 0;
      votes[order[bit]] += soft;
    }
    return agree;
  }

  private takeBlockErrors(): void {
    const { errors, burstErrors } = this.blocks.result;
    this.report.bitErrors += errors;
    if (errors > 0) this.errors.add(burstErrors);
  }

  private conclude(kind: FrameKind, leaves: Leaves): true {
    this.report.kind = kind;
    this.leaves = leaves;
    return true;
  }
}
