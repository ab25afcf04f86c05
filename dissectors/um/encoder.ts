// The channel coder of the speech channels (TS 45.003 §3): frames in, normal bursts out.
import type { ClassicCodec } from '../classic/codecs';
import type { Cipher } from '../events';
import type { Rate } from '../frame';
import { burstPositionOf, TRAINING_SEQUENCES } from './burst';
import { countOf, keystreamOf } from './cipher/keystream';
import { everyOtherBit, joinBits, repeatBits } from './coding/bits';
import { codeClassic } from './coding/classic';
import { codeComfortNoise, codeControl, codeSpeech } from './coding/frames';
import { type Interleaving, interleavingOf, sacchInterleaving } from './coding/interleaving';
import {
  DTX_IN_BAND,
  FILL_FRAME_HEADER,
  INVERSE_SID_MARKER,
  RATSCCH_MARKER,
  RATSCCH_MARKER_START,
  SID_MARKER,
} from './coding/fixed-patterns';
import {
  BURST_BITS,
  EVEN_FLAG,
  ODD_FLAG,
  SECOND_RUN_START,
  STORED_BURST,
  STORED_PERIOD,
  STORED_RUN,
  TRAINING_START,
} from './geometry';
import { burstsPerPeriod, frameNumberOf, sacchBlockFrom, slotOf } from './multiframe';

export interface EncoderOptions {
  readonly rate: Rate;
  readonly timeslot: number;
  readonly subchannel: number;
  /** The training sequence code, 0 to 7. */
  readonly trainingSequence: number;
}

export interface EncodedBurst {
  /** Not wrapped. */
  readonly frameNumber: number;
  /** 148 bits, one a byte. */
  readonly bits: Uint8Array;
}

/**
 * One direction of one logical channel. Frames may be laid in any order, and a later one overwrites what it overlaps.
 * A period is transmitted if any of its bits was laid; its other bits are zero. No DTX rule is enforced.
 *
 * `inBand`, `indication` and `request` are indices into the active codec set. `inBand` is the mode indication where
 * `carriesModeIndication(period)`, and the mode request elsewhere.
 */
export class ChannelEncoder {
  private readonly periods = new Map<number, Uint8Array>();
  private readonly sacchBursts = new Map<number, Uint8Array>();
  private readonly layout: Interleaving;

  constructor(private readonly options: EncoderOptions) {
    this.layout = interleavingOf(options.rate);
  }

  /** `frame` holds the bits in RTP order, packed. It ends in the odd half of the next period. */
  speech(period: number, mode: number, frame: Uint8Array, inBand: number): void {
    this.lay(period, this.layout.speech, codeSpeech(this.options.rate, mode, frame, inBand));
  }

  /** Zero speech with an inverted CRC. */
  fillerSpeech(period: number, mode: number, inBand: number): void {
    this.lay(period, this.layout.speech, codeSpeech(this.options.rate, mode, null, inBand));
  }

  /** Speech or a SID of FR, EFR or HR, as RTP carries it. Null is zeros with an inverted CRC. */
  classic(period: number, codec: ClassicCodec, frame: Uint8Array | null): void {
    this.lay(period, this.layout.speech, codeClassic(codec, frame));
  }

  /** Takes the place of one frame, or of two at half rate. */
  facch(period: number, lapdm: ArrayLike<number>): void {
    this.lay(period, this.layout.facch, codeControl(lapdm), true);
  }

  fillerFacch(period: number): void {
    this.facch(period, FILL_FRAME_HEADER);
  }

  /** At half rate this is SID_FIRST_P1, which ends in the odd half of the next period. */
  sidFirst(period: number, inBand: number): void {
    const { evenHalf, speech } = this.layout;
    this.lay(period, this.options.rate === 'full' ? evenHalf : speech, joinBits(DTX_IN_BAND[inBand], SID_MARKER));
  }

  /** `period` is the one after the P1. */
  sidFirstP2(period: number, inBand: number): void {
    this.layRepeated(period, this.layout.evenHalf, inBand);
  }

  /** Fills one period, or two at half rate. `noise` starts with the 35 comfort-noise bits, packed. */
  sidUpdate(period: number, noise: Uint8Array, indication: number, request: number): void {
    const { oddHalf, speech, comfortNoise } = this.layout;
    if (this.options.rate === 'full') this.lay(period, oddHalf, joinBits(DTX_IN_BAND[indication], SID_MARKER));
    else this.lay(period, speech, joinBits(DTX_IN_BAND[indication], INVERSE_SID_MARKER));
    this.lay(period, comfortNoise, codeComfortNoise(noise, request));
  }

  /** Like the inhibits, it fills the odd half of the period in which the speech or FACCH starts. */
  onset(period: number, indication: number): void {
    this.layRepeated(period, this.layout.oddHalf, indication);
  }

  /** Lay it after the P1 of `period - 1`, whose end it replaces. */
  sidFirstInhibit(period: number, inBand: number): void {
    this.lay(period, this.layout.oddHalf, everyOtherBit(joinBits(DTX_IN_BAND[inBand], INVERSE_SID_MARKER), 1));
  }

  /** Lay it, and the speech beside it, after the SID_UPDATE of `period - 1`. */
  sidUpdateInhibit(period: number, indication: number): void {
    this.lay(period, this.layout.oddHalf, everyOtherBit(joinBits(DTX_IN_BAND[indication], SID_MARKER), 1));
  }

  /** A RATSCCH marker with an empty message. Takes the place of one frame, or of two at half rate. */
  ratscch(period: number): void {
    const { rate } = this.options;
    const { speech } = this.layout;
    const bits = new Uint8Array(speech.length);
    bits.set(RATSCCH_MARKER, RATSCCH_MARKER_START[rate]);
    this.lay(period, speech, bits);
    if (rate === 'half') this.lay(period + 1, speech, codeComfortNoise(new Uint8Array(5), 0));
  }

  /** Transmits a period even if nothing is laid in it. */
  transmit(period: number): void {
    this.storedPeriod(period);
  }

  /** Takes back all that was laid in a period. */
  suppress(period: number): void {
    this.periods.delete(period);
  }

  /** Lays the channel's first SACCH block from a frame on, and returns the frame after its last burst. */
  sacch(fromFrameNumber: number, block: ArrayLike<number>): number {
    const { timeslot, rate, subchannel } = this.options;
    const stored = new Uint8Array(STORED_PERIOD);
    const bits = codeControl(block);
    sacchInterleaving().forEach((position, index) => (stored[position] = bits[index]));
    const frameNumbers = sacchBlockFrom(fromFrameNumber, timeslot, rate, subchannel);
    frameNumbers.forEach((frameNumber, slot) => {
      stored[slot * STORED_BURST + EVEN_FLAG] = stored[slot * STORED_BURST + ODD_FLAG] = 1;
      this.sacchBursts.set(frameNumber, this.normalBurst(stored, slot));
    });
    return Math.max(...frameNumbers) + 1;
  }

  /** All that is transmitted, SACCH included, by rising frame number. */
  bursts(): EncodedBurst[] {
    const { rate, subchannel } = this.options;
    const bursts = [...this.sacchBursts].map(([frameNumber, bits]) => ({ frameNumber, bits }));
    for (const [period, stored] of this.periods) {
      for (let burst = 0; burst < burstsPerPeriod(rate); burst++) {
        const bits = this.normalBurst(stored, slotOf(rate, subchannel, burst));
        bursts.push({ frameNumber: frameNumberOf(period, rate, subchannel, burst), bits });
      }
    }
    return bursts.sort((a, b) => a.frameNumber - b.frameNumber);
  }

  private layRepeated(period: number, half: Uint16Array, inBand: number): void {
    this.lay(period, half, repeatBits(DTX_IN_BAND[inBand], half.length));
  }

  private lay(period: number, positions: Uint16Array, bits: Uint8Array, stolen: boolean = false): void {
    const shift = slotOf(this.options.rate, this.options.subchannel, 0) * STORED_BURST;
    positions.forEach((position, index) => {
      const stored = this.storedPeriod(period + Math.floor(position / STORED_PERIOD));
      const inBurst = position % STORED_BURST;
      const burstStart = shift + (position % STORED_PERIOD) - inBurst;
      stored[burstStart + inBurst] = bits[index];
      // Data bit 0 is stored at 3 and data bit 57 at 68, so even data bits lie at odd positions.
      stored[burstStart + (inBurst & 1 ? EVEN_FLAG : ODD_FLAG)] = Number(stolen);
    });
  }

  private storedPeriod(period: number): Uint8Array {
    let stored = this.periods.get(period);
    if (!stored) this.periods.set(period, (stored = new Uint8Array(STORED_PERIOD)));
    return stored;
  }

  private normalBurst(stored: Uint8Array, slot: number): Uint8Array {
    const start = slot * STORED_BURST;
    const bits = new Uint8Array(BURST_BITS);
    bits.set(stored.subarray(start, start + STORED_RUN));
    bits.set(stored.subarray(start + STORED_RUN, start + STORED_BURST), SECOND_RUN_START);
    bits.set(TRAINING_SEQUENCES[this.options.trainingSequence], TRAINING_START);
    return bits;
  }
}

/** A burst enciphered, or deciphered, with A5/1, A5/3 or A5/4. A5/0 leaves it as it is. */
export function encipher(burst: EncodedBurst, cipher: Cipher, uplink: boolean): EncodedBurst {
  if (cipher.algorithm === 0) return burst;
  const bits = burst.bits.slice();
  keystreamOf(cipher, countOf(burst.frameNumber), uplink).forEach((bit, index) => {
    bits[burstPositionOf(index)] ^= bit;
  });
  return { frameNumber: burst.frameNumber, bits };
}
