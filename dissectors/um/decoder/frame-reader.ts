// Finds the AMR speech frame, FACCH block or comfort noise that starts in a period.
import { SID_NOISE_BITS } from '../../amr/modes';
import { FrameKind, NO_MODE } from '../../frame';
import { carriesModeIndication } from '../multiframe';
import type { AirPeriod } from '../types';
import { type BlockDecoder, blockDecoderOf } from './block-decoder';
import type { Channel } from './channel';
import { Effort, readFacch } from './classifier';
import { ModeTracker } from './mode-tracker';
import { NO_INDEX } from './patterns';
import type { PeriodRecord, PeriodWindow } from './period-record';

/** The evidence, in bits, that a speech frame needs: the less it is expected, the more. */
const EVIDENCE_IN_TALKSPURT = 4;
const EVIDENCE_IN_ACTIVE_MODE = 18;
const EVIDENCE_IN_ANY_MODE = 32;

const SID_TYPE_BIT = SID_NOISE_BITS;
const SID_MODE_BITS = 3;

/** Writes what it finds to `report`, and leaves its error counts in `blocks.result`. */
export class FrameReader {
  readonly modes = new ModeTracker();
  readonly blocks: BlockDecoder;
  /** Of the frame being read: its in-band index, and the index that announces its mode. */
  private inBand = NO_INDEX;
  private indication = NO_INDEX;
  private period = 0;

  constructor(
    private readonly channel: Channel,
    private readonly report: AirPeriod,
  ) {
    this.blocks = blockDecoderOf(channel.rate);
  }

  /** `announced` is the index in an ONSET beside the frame. `isDue` says that a talk spurt is known to go on. */
  readTalk(window: PeriodWindow, effort: Effort, announced: number, isDue: boolean): boolean {
    const { blocks } = this;
    const { shift, slots, uplink } = this.channel;
    blocks.load(0, window.first);
    blocks.load(1, window.second);
    this.period = window.first.period;
    this.inBand = blocks.inBandIndex(shift);
    this.indication = carriesModeIndication(this.period, uplink) ? this.inBand : announced;

    const isStolen = this.channel.isStolen(window.first, window.second);
    if (isStolen && this.readFacch(window, effort !== Effort.ErrorFree)) return true;
    const indicated = this.modes.modeOf(this.indication);
    const expected = indicated === NO_MODE ? this.modes.current : indicated;
    // On a clean link an exact fit in any mode beats a corrected one in the expected mode.
    const isNoisy = window.first.trainingErrorsIn(slots) + window.second.trainingErrorsIn(slots) > 0;
    if (!isNoisy && effort !== Effort.ErrorFree && this.readSpeech(expected, Effort.ErrorFree)) return true;
    if (this.readSpeech(expected, effort)) return true;
    if (isStolen) return false;
    if (this.readFacch(window, effort === Effort.Thorough)) return true;
    // Only when nothing else fits, and the radio link explains a poor fit, does the sequence vouch for a frame.
    return isDue && isNoisy && effort === Effort.Thorough && this.tryMode(expected, true, EVIDENCE_IN_TALKSPURT);
  }

  /**
   * Given one half of a frame, says that it is certainly neither FACCH nor speech in the current mode. Only the modes
   * with the strongest codes can tell.
   */
  rulesOutTalk(first: PeriodRecord, second: PeriodRecord): boolean {
    const { blocks, modes } = this;
    if (this.channel.isStolen(first, second) || modes.current >= blocks.modeCount) return false;
    blocks.load(0, first);
    blocks.load(1, second);
    return blocks.rulesOutSpeech(modes.current, this.channel.shift);
  }

  /** Writes the SID frame as RTP would carry it. */
  readComfortNoise(first: PeriodRecord, second: PeriodRecord, mode: number): boolean {
    const { blocks } = this;
    blocks.load(0, first);
    blocks.load(1, second);
    if (!blocks.comfortNoise(this.channel.shift)) return false;
    const { bits } = this.report;
    const last = SID_NOISE_BITS >> 3;
    bits.fill(0);
    for (let octet = 0; octet <= last; octet++) bits[octet] = blocks.result.data[octet];
    bits[last] = (bits[last] & (0xff00 >> (SID_NOISE_BITS & 7))) | (0x80 >> (SID_TYPE_BIT & 7));
    for (let bit = 0; bit < SID_MODE_BITS && mode !== NO_MODE; bit++) {
      bits[last] |= ((mode >> bit) & 1) << (6 - (SID_TYPE_BIT & 7) - bit);
    }
    return true;
  }

  private readFacch(window: PeriodWindow, correct: boolean): boolean {
    return readFacch(this.blocks, this.channel, window, correct, this.report);
  }

  /** The in-band signalling only sets the order of the search: a frame is what it decodes as. */
  private readSpeech(expected: number, effort: Effort): boolean {
    const { modes } = this;
    const { modeCount } = this.blocks;
    if (this.tryMode(expected, effort !== Effort.ErrorFree, EVIDENCE_IN_ACTIVE_MODE)) return true;

    for (let mode = 0; mode < modeCount; mode++) {
      if (mode !== expected && this.tryMode(mode, false, EVIDENCE_IN_ANY_MODE)) return true;
    }
    if (effort !== Effort.Thorough) return false;
    for (let mode = 0; mode < modeCount; mode++) {
      if (mode !== expected && modes.isActive(mode) && this.tryMode(mode, true, EVIDENCE_IN_ACTIVE_MODE)) return true;
    }
    for (let mode = 0; mode < modeCount; mode++) {
      if (!modes.isActive(mode) && this.tryMode(mode, true, EVIDENCE_IN_ANY_MODE)) return true;
    }
    return false;
  }

  private tryMode(mode: number, correct: boolean, evidence: number): boolean {
    const { blocks, modes, report } = this;
    if (mode >= blocks.modeCount || !blocks.speech(mode, this.channel.shift, correct, evidence)) return false;
    blocks.copySpeech(mode, this.channel.shift, report.bits);
    modes.use(mode, this.indication, blocks.result.errors);
    report.kind = FrameKind.Speech;
    report.mode = mode;
    report.indexBeyondSet = modes.isBeyondSet(this.inBand, this.period);
    return true;
  }
}
