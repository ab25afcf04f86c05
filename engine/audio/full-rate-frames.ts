// An FR decoder knows only speech. A receiver gives it frames of its own for pauses (TS 46.012) and losses (TS 46.011).
import { isSid } from '../../correlator/kinds';
import type { Track } from '../../correlator/track';
import { readBits, setBit } from '../../dissectors/bytes';
import { FULL_RATE, SIGNATURE_BITS } from '../../dissectors/classic/codecs';
import { FrameKind } from '../../dissectors/frame';
import type { FrameWriter } from './frame-plan';

/** TS 46.010 table 1.1: a frame has 36 bits of filter, then four sub-frames with these fields. */
const SUBFRAME_STARTS = [0, 1, 2, 3].map((subframe) => SIGNATURE_BITS + 36 + 56 * subframe);
const LAG = { at: 0, bits: 7 };
const GAIN = { at: 7, bits: 2 };
const GRID = { at: 9, bits: 2 };
const AMPLITUDE = { at: 11, bits: 6 };
const PULSES = Array.from({ length: 13 }, (_, pulse) => ({ at: 17 + 3 * pulse, bits: 3 }));

/** TS 46.012 §6.1: comfort noise has these lags by turns, and pulses from 1 to 6. */
const NOISE_LAGS = [40, 120];
const NOISE_PULSES = 6;
/** TS 46.011 §6: each further lost frame is this much weaker. */
const MUTING_STEP = 4;
/** The noise fades when a second SID in a row is missing. */
const LONGEST_NOISE_PERIODS = 2 * FULL_RATE.dtx.interval;
/** The least pulse, which at amplitude 0 is as near to nothing as the codec gets. */
const LEAST_PULSE = 4;
/** A flat filter: the signature, and the log-area ratios 32, 32, 20, 11, 8, 5, 3 and 2. */
const FLAT_FILTER = [0xd8, 0x20, 0xa2, 0xe1, 0x5a];

type Field = typeof LAG;

function put(frame: Uint8Array, subframe: number, { at, bits }: Field, value: number): void {
  for (let bit = 0; bit < bits; bit++) setBit(frame, subframe + at + bit, (value >> (bits - 1 - bit)) & 1);
}

export class FullRateWriter implements FrameWriter {
  /** The last good frame, as far as it has been muted. */
  private readonly last = new Uint8Array(FULL_RATE.frameBytes);
  private isInPause = false;
  private periodsSinceGood = 0;
  private randomState = 1;

  constructor(private readonly track: Track) {
    this.last.set(FLAT_FILTER);
  }

  entry(index: number, bits: Uint8Array | undefined): Uint8Array {
    const kind: FrameKind = this.track.kinds[index];
    if (kind === FrameKind.Speech || isSid(kind)) this.isInPause = isSid(kind);
    if (!bits || (kind !== FrameKind.Speech && kind !== FrameKind.Sid)) return this.gap();
    this.last.set(bits.subarray(0, FULL_RATE.frameBytes));
    this.periodsSinceGood = 0;
    return this.isInPause ? this.noise() : this.last;
  }

  gap(): Uint8Array {
    if (++this.periodsSinceGood > (this.isInPause ? LONGEST_NOISE_PERIODS : 1)) this.mute();
    if (SUBFRAME_STARTS.every((start) => this.amplitudeAt(start) === 0) && !this.hasFreshNoise) return this.silence();
    return this.isInPause ? this.noise() : this.last;
  }

  private get hasFreshNoise(): boolean {
    return this.isInPause && this.periodsSinceGood <= LONGEST_NOISE_PERIODS;
  }

  private amplitudeAt(subframe: number): number {
    return readBits(this.last, subframe + AMPLITUDE.at, AMPLITUDE.bits);
  }

  private mute(): void {
    for (const start of SUBFRAME_STARTS) {
      put(this.last, start, AMPLITUDE, Math.max(0, this.amplitudeAt(start) - MUTING_STEP));
      put(this.last, start, GRID, this.random(1 << GRID.bits));
    }
  }

  private noise(): Uint8Array {
    return this.excited(this.last, () => 1 + this.random(NOISE_PULSES));
  }

  private silence(): Uint8Array {
    const flat = new Uint8Array(FULL_RATE.frameBytes);
    flat.set(FLAT_FILTER);
    return this.excited(flat, () => LEAST_PULSE - this.random(2));
  }

  /** The filter and amplitudes of a frame, with new pulses and no pitch. */
  private excited(source: Uint8Array, nextPulse: () => number): Uint8Array {
    const frame = source.slice();
    SUBFRAME_STARTS.forEach((start, subframe) => {
      put(frame, start, LAG, NOISE_LAGS[subframe % NOISE_LAGS.length]);
      put(frame, start, GAIN, 0);
      put(frame, start, GRID, this.random(1 << GRID.bits));
      for (const pulse of PULSES) put(frame, start, pulse, nextPulse());
    });
    return frame;
  }

  /** Repeatable, so that an export is the same each time (Lehmer's generator). */
  private random(limit: number): number {
    this.randomState = (this.randomState * 48271) % 0x7fffffff;
    return this.randomState % limit;
  }
}
