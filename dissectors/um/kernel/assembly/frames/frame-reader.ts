// Finds the AMR speech frame, FACCH block or comfort noise that starts in a period.
import { FrameKind, NO_MODE } from '../../../../frame-kind';
import { NO_INDEX } from '../../exchange';
import { bitAt, setBit } from '../bits';
import { copySpeech, decodeComfortNoise, decoded, decodeSpeech, rulesOutSpeech } from '../blocks/block-decoder';
import { closestWord } from '../blocks/patterns';
import { TABLES } from '../blocks/tables';
import { dispose } from '../memory';
import { Channel } from './channel';
import { loadPeriods } from './loaded-periods';
import { ModeTracker } from './mode-tracker';
import { PeriodRecord, PeriodWindow } from './period-record';
import { clearFrame, Effort, readFacch, Verdict } from './verdict';

/** The evidence, in bits, that a speech frame needs: the less it is expected, the more. */
const EVIDENCE_IN_TALKSPURT = 4;
const EVIDENCE_IN_ACTIVE_MODE = 18;
const EVIDENCE_IN_ANY_MODE = 32;

const SID_MODE_BITS = 3;

/** Writes what it finds to the verdict, and leaves its error counts in `decoded`. */
@unmanaged
export class FrameReader {
  readonly modes: ModeTracker = new ModeTracker();
  /** Of the frame being read: its in-band index, and the index that announces its mode. */
  private inBand: i32 = NO_INDEX;
  private indication: i32 = NO_INDEX;
  private period: i32 = 0;

  constructor(
    private readonly channel: Channel,
    private readonly verdict: Verdict,
  ) {}

  free(): void {
    dispose(this.modes);
    dispose(this);
  }

  /** `announced` is the index in an ONSET beside the frame. `isDue` says that a talk spurt is known to go on. */
  readTalk(window: PeriodWindow, effort: Effort, announced: i32, isDue: bool): bool {
    const channel = this.channel;
    const slots = channel.slots;
    loadPeriods(window.first, window.second);
    this.period = window.first.period;
    this.inBand = closestWord(channel.tables.inBand, channel.soft);
    this.indication = channel.indicatesModeIn(this.period) ? this.inBand : announced;

    const isStolen = channel.isStolen(window.first, window.second);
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
  rulesOutTalk(first: PeriodRecord, second: PeriodRecord): bool {
    const channel = this.channel;
    const mode = this.modes.current;
    if (channel.isStolen(first, second) || mode >= channel.tables.modeCount) return false;
    loadPeriods(first, second);
    return rulesOutSpeech(channel.tables.modes[mode], channel.soft);
  }

  /** Writes the SID frame as RTP would carry it. */
  readComfortNoise(first: PeriodRecord, second: PeriodRecord, mode: i32): bool {
    loadPeriods(first, second);
    if (!decodeComfortNoise(this.channel.tables, this.channel.soft)) return false;
    const bits = this.verdict.bits;
    const typeBit = TABLES.noiseBits;
    clearFrame(bits);
    for (let bit = 0; bit < typeBit; bit++) setBit(bits, bit, bitAt(decoded.data, bit));
    setBit(bits, typeBit, 1);
    for (let bit = 0; bit < SID_MODE_BITS && mode !== NO_MODE; bit++)
      setBit(bits, typeBit + 1 + bit, (mode >> bit) & 1);
    return true;
  }

  private readFacch(window: PeriodWindow, correct: bool): bool {
    return readFacch(this.channel, window, correct, this.verdict);
  }

  /** The in-band signalling only sets the order of the search: a frame is what it decodes as. */
  private readSpeech(expected: i32, effort: Effort): bool {
    const modes = this.modes;
    const modeCount = this.channel.tables.modeCount;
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

  private tryMode(mode: i32, correct: bool, evidence: i32): bool {
    const channel = this.channel;
    if (mode >= channel.tables.modeCount) return false;
    const coding = channel.tables.modes[mode];
    if (!decodeSpeech(coding, channel.soft, correct, evidence)) return false;
    const verdict = this.verdict;
    copySpeech(coding, channel.soft, verdict.bits);
    this.modes.use(mode, this.indication, decoded.errors);
    verdict.kind = FrameKind.Speech;
    verdict.mode = mode;
    verdict.indexBeyondSet = this.modes.isBeyondSet(this.inBand, this.period);
    return true;
  }
}
