// The periods of TCH/FS, TCH/EFS and TCH/HS. They have no markers: a SID is a speech frame with a code word in it.
import { FrameKind } from '../../../../frame-kind';
import { FRAME_OCTETS } from '../../exchange';
import { readBits } from '../bits';
import { classicFitsBy, decodeClassic, decoded } from '../blocks/block-decoder';
import { ClassicCodec } from '../blocks/classic';
import { TABLES } from '../blocks/tables';
import { dispose, Values } from '../memory';
import { BurstErrors } from './burst-errors';
import { Channel } from './channel';
import { copyClassicFrame, countVotes } from './classic-frame';
import { loadPeriod, loadPeriods } from './loaded-periods';
import { NO_RECORD, PeriodRecord, PeriodWindow } from './period-record';
import { Effort, readFacch, Verdict } from './verdict';

/** The evidence, in bits, that a frame needs besides its 3-bit CRC. See ../blocks/evidence.ts. */
const EVIDENCE_IN_KNOWN_CODEC = 12;
const EVIDENCE_IN_ANY_CODEC = 32;
/** The mode of every speech frame. */
const ONLY_MODE = 0;

/** What a period leaves for the next. */
const enum Leaves {
  Unknown,
  /** The second half of a speech frame, or of any other. */
  EndOfSpeech,
  EndOfFrame,
  /** At half rate, the second period of a FACCH. */
  FacchRest,
}

const TRIAL_FRAME = Values.of<u8>(FRAME_OCTETS);

@unmanaged
export class ClassicClassifier {
  readonly errors: BurstErrors = new BurstErrors();
  /** Signalling or earlier frames have shown the channel to have this codec. */
  isExpected: bool = false;

  private pending: Leaves = Leaves.Unknown;
  private pendingPeriod: i32 = -1;
  private leaves: Leaves = Leaves.Unknown;

  constructor(
    readonly codec: ClassicCodec,
    private readonly channel: Channel,
    private readonly verdict: Verdict,
  ) {}

  free(): void {
    dispose(this.errors);
    dispose(this);
  }

  /** See `CodecSelector`. */
  classify(window: PeriodWindow, effort: Effort): bool {
    const channel = this.channel;
    const first = window.first;
    const second = window.second;
    if (first.period !== this.pendingPeriod) this.pending = Leaves.Unknown;
    this.leaves = Leaves.Unknown;
    this.verdict.clear();
    this.errors.clear();

    if (this.pending === Leaves.FacchRest) return this.conclude(FrameKind.Continuation, Leaves.EndOfFrame);
    if (this.pending === Leaves.Unknown && !channel.mayHoldFrame(window)) return false;
    loadPeriods(first, second);
    const correct = effort !== Effort.ErrorFree;
    // A FACCH/F has the same code as speech, so its first bits would pass for a frame once in 8.
    const isStolen = channel.isStolen(first, second);
    const isWhole = (first.usable & channel.slots) !== 0 && (second.usable & channel.slots) !== 0;
    if (!isStolen && isWhole && this.readFrame(correct)) return true;
    const correctsFacch = isStolen ? correct : effort === Effort.Thorough && isWhole && this.isExpected;
    return this.readSignalling(window, correctsFacch) || this.endsTransmission(first, second);
  }

  advance(period: i32): void {
    this.pending = this.leaves;
    this.pendingPeriod = period + 1;
  }

  /** The frame has no error, passes both CRCs, and its repeated bits agree. The verdict is not touched. */
  fitsExactly(window: PeriodWindow): bool {
    loadPeriods(window.first, window.second);
    return (
      countVotes(this.codec, this.codec.voiced, this.channel) &&
      decodeClassic(this.channel.tables.classic, this.channel.soft, false) &&
      copyClassicFrame(TRIAL_FRAME, this.codec, this.channel)
    );
  }

  private readSignalling(window: PeriodWindow, correct: bool): bool {
    if (!readFacch(this.channel, window, correct, this.verdict)) return false;
    this.takeBlockErrors();
    this.leaves = this.channel.isHalfRate ? Leaves.FacchRest : Leaves.EndOfFrame;
    return true;
  }

  private readFrame(correct: bool): bool {
    const coding = this.channel.tables.classic;
    const verdict = this.verdict;
    const evidence = this.isExpected ? EVIDENCE_IN_KNOWN_CODEC : EVIDENCE_IN_ANY_CODEC;
    if (!decodeClassic(coding, this.channel.soft, correct) || !classicFitsBy(coding, evidence)) return false;
    const crc = TABLES.classicCrc;
    const sentParity = readBits(decoded.data, coding.parityPlace, crc.width);
    const wrongParity = crc.ofScattered(decoded.data, coding.checkedPlaces) ^ sentParity;
    const isFiller = popcnt(wrongParity) === crc.width && (decoded.errors === 0 || this.isBlank());
    if (!isFiller && (wrongParity !== 0 || !copyClassicFrame(verdict.bits, this.codec, this.channel))) return false;
    this.takeBlockErrors();
    // Half of the bits that were not received are guessed wrong.
    verdict.bitErrors += (this.codec.sentCodedBits - decoded.observed) >> 1;
    if (isFiller) return this.conclude(FrameKind.Filler, Leaves.EndOfFrame);

    const kind = this.codec.kindOf(verdict.bits);
    if (kind === FrameKind.Speech) verdict.mode = ONLY_MODE;
    else verdict.bitErrors += this.uncodedCodeWordErrors();
    return this.conclude(kind, kind === FrameKind.Speech ? Leaves.EndOfSpeech : Leaves.EndOfFrame);
  }

  /** Where the coded part of a code word is whole, or nearly, its other wrong bits are the link's. */
  private uncodedCodeWordErrors(): i32 {
    const coded = this.codec.codedCodeWordErrors(this.verdict.bits);
    return coded > 1 ? 0 : this.codec.codeWordErrors(this.verdict.bits) - coded;
  }

  /**
   * The last period of a transmission ends a frame, and its other half starts one that is not sent. After speech that
   * half must be of a SID, or blank: a sender does not stop within a speech frame, but a link may fade there.
   */
  private endsTransmission(first: PeriodRecord, second: PeriodRecord): bool {
    const slots = this.channel.slots;
    if (this.pending === Leaves.Unknown || second.hasSignal(slots) || !first.hasSignal(slots)) return false;
    if (this.pending === Leaves.EndOfSpeech) {
      loadPeriod(1, NO_RECORD);
      decodeClassic(this.channel.tables.classic, this.channel.soft, true);
      copyClassicFrame(TRIAL_FRAME, this.codec, this.channel);
      if (this.codec.kindOf(TRIAL_FRAME) === FrameKind.Speech && !this.isBlank()) return false;
    }
    return this.conclude(FrameKind.Unused, Leaves.Unknown);
  }

  private isBlank(): bool {
    const octets = this.channel.tables.classic.inputBits >> 3;
    for (let octet = 0; octet < octets; octet++) if (decoded.data[octet] !== 0) return false;
    return true;
  }

  private takeBlockErrors(): void {
    this.verdict.bitErrors += decoded.errors;
    this.errors.addDecoded();
  }

  private conclude(kind: FrameKind, leaves: Leaves): bool {
    this.verdict.kind = kind;
    this.leaves = leaves;
    return true;
  }
}
