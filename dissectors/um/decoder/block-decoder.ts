// Decodes and checks the coded blocks: speech, FACCH and comfort noise.
import { SID_NOISE_BITS } from '../../amr/modes';
import { readBits } from '../../amr/payload';
import type { Rate } from '../../frame';
import { reverseOctet } from '../coding/bits';
import { CLASSIC_CODINGS } from '../coding/classic';
import { COMFORT_NOISE_CODE, CONTROL_CODE, SPEECH_CODINGS, type SpeechCoding } from '../coding/codes';
import { interleavingOf } from '../coding/interleaving';
import { COMFORT_NOISE_CRC, CONTROL_OCTETS, FIRE_OCTETS, SPEECH_CRC, writeFireCode } from '../coding/parity';
import { DTX_IN_BAND_BITS, SPEECH_IN_BAND } from '../coding/fixed-patterns';
import { type LoadedTrellis, loadTrellis } from '../kernel/load-trellis';
import { WordSet } from '../kernel/pattern-matcher';
import { loadSpeechLayout, SPEECH_OCTETS } from '../kernel/speech-layout';
import { trellisOf } from '../kernel/trellis';
import { TrellisDecoder } from '../kernel/trellis-decoder';
import { fitsBy } from './evidence';
import { loadedPeriods } from './loaded-periods';
import type { PeriodRecord } from './period-record';

/** The marker beside it has already shown what the block is. */
const COMFORT_NOISE_EVIDENCE = 14;
/** With this many bits to spare, half a speech frame still fits its code in spite of a few errors. */
const CHECKABLE_REDUNDANCY = 60;

let sharedTrellisDecoder: TrellisDecoder | undefined;
const sharedDecoders: Partial<Record<Rate, BlockDecoder>> = {};

export function blockDecoderOf(rate: Rate): BlockDecoder {
  sharedTrellisDecoder ??= new TrellisDecoder(loadedPeriods().address);
  return (sharedDecoders[rate] ??= new BlockDecoder(rate, sharedTrellisDecoder));
}

/**
 * Shared by all channels of a rate, so results must be taken at once. `shift` selects the sub-channel. Without
 * `correct`, only a block without errors is decoded, which costs next to nothing when it fails.
 */
export class BlockDecoder {
  readonly periods = loadedPeriods();
  private readonly inBandWords: WordSet;
  private readonly codings: readonly SpeechCoding[];
  private readonly speechPositions: Uint16Array;
  private readonly speechTrellises: (LoadedTrellis | undefined)[];
  /** By mode: an address in the kernel, or 0 until it is needed. */
  private readonly speechLayouts: Int32Array;
  private classicTrellis: LoadedTrellis | null = null;
  private controlTrellis: LoadedTrellis | null = null;
  private noiseTrellis: LoadedTrellis | null = null;
  private readonly fireCode = new Uint8Array(FIRE_OCTETS);

  constructor(
    private readonly rate: Rate,
    /** Holds the error counts of the last block. */
    readonly result: TrellisDecoder,
  ) {
    this.codings = SPEECH_CODINGS[rate];
    this.speechPositions = interleavingOf(rate).speech;
    this.inBandWords = new WordSet(SPEECH_IN_BAND[rate], this.speechPositions);
    this.speechLayouts = new Int32Array(this.codings.length);
    this.speechTrellises = this.codings.map(() => undefined);
  }

  get modeCount(): number {
    return this.codings.length;
  }

  /** Sets the block's first (0), second or third period. */
  load(index: number, record: PeriodRecord): void {
    this.periods.load(index, record);
  }

  /** The in-band index that leads a speech frame. */
  inBandIndex(shift: number): number {
    return this.inBandWords.closest(this.periods.address + shift);
  }

  speech(mode: number, shift: number, correct: boolean, evidence: number): boolean {
    const { protectedBits, code } = this.codings[mode];
    const trellis = this.speechTrellis(mode);
    if (!this.decode(trellis, shift, correct)) return false;
    const { data } = this.result;
    if (SPEECH_CRC.of(data, protectedBits) !== readBits(data, protectedBits, SPEECH_CRC.width)) return false;
    return fitsBy(code.inputBits - SPEECH_CRC.width + evidence, this.result, trellis);
  }

  /** Enough bits were received to check the code by, and they do not fit it. */
  rulesOutSpeech(mode: number, shift: number): boolean {
    const { inputBits } = this.codings[mode].code;
    const trellis = this.speechTrellis(mode);
    this.result.search(trellis, shift);
    return this.result.observed >= inputBits + CHECKABLE_REDUNDANCY && !fitsBy(inputBits, this.result, trellis);
  }

  /** Writes the speech frame that was just decoded, in RTP order. */
  copySpeech(mode: number, shift: number, frame: Uint8Array): void {
    const layout = (this.speechLayouts[mode] ||= loadSpeechLayout(this.codings[mode], this.speechPositions));
    frame.set(this.result.assembleSpeech(layout, shift));
    for (let octet = SPEECH_OCTETS; octet < frame.length; octet++) frame[octet] = 0;
  }

  /** The class 1 bits of FR, EFR or HR, left in `result.data`. Without `evidence`, the best fit does however poor it is. */
  classic(shift: number, correct: boolean, evidence: number | null): boolean {
    const { code, places } = CLASSIC_CODINGS[this.rate];
    const trellis = (this.classicTrellis ??= loadTrellis(trellisOf(code, this.speechPositions)));
    if (!this.decode(trellis, shift, correct)) return false;
    return evidence === null || fitsBy(places.length + evidence, this.result, trellis);
  }

  /** Its 40 parity bits need no further evidence. */
  facch(shift: number, correct: boolean): boolean {
    this.controlTrellis ??= loadTrellis(trellisOf(CONTROL_CODE, interleavingOf(this.rate).facch));
    if (!this.decode(this.controlTrellis, shift, correct)) return false;
    const { data } = this.result;
    writeFireCode(data, this.fireCode);
    for (let index = 0; index < FIRE_OCTETS; index++) {
      if (this.fireCode[index] !== data[CONTROL_OCTETS + index]) return false;
    }
    return true;
  }

  /** Writes the LAPDm frame that was just decoded. */
  copyFacch(frame: Uint8Array): void {
    for (let index = 0; index < CONTROL_OCTETS; index++) frame[index] = reverseOctet(this.result.data[index]);
  }

  /** Leaves the noise bits at the start of `result.data`. */
  comfortNoise(shift: number): boolean {
    const trellis = (this.noiseTrellis ??= loadTrellis(
      trellisOf(COMFORT_NOISE_CODE, interleavingOf(this.rate).comfortNoise.subarray(DTX_IN_BAND_BITS)),
    ));
    this.decode(trellis, shift, true);
    const { data } = this.result;
    const lowBits = COMFORT_NOISE_CRC.width - 8;
    const parity = (readBits(data, SID_NOISE_BITS, 8) << lowBits) | readBits(data, SID_NOISE_BITS + 8, lowBits);
    if (COMFORT_NOISE_CRC.of(data, SID_NOISE_BITS) !== parity) return false;
    return fitsBy(SID_NOISE_BITS + COMFORT_NOISE_EVIDENCE, this.result, trellis);
  }

  private speechTrellis(mode: number): LoadedTrellis {
    return (this.speechTrellises[mode] ??= loadTrellis(
      trellisOf(this.codings[mode].code, this.speechPositions.subarray(SPEECH_IN_BAND[this.rate][0].length)),
    ));
  }

  private decode(trellis: LoadedTrellis, shift: number, correct: boolean): boolean {
    if (this.result.follow(trellis, shift)) return true;
    if (correct) this.result.search(trellis, shift);
    return correct;
  }
}
