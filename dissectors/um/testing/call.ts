import { NARROWBAND, SID_NOISE_BITS } from '../../amr/modes';
import type { Rate } from '../../frame';
import { ChannelEncoder, type EncodedBurst } from '../encoder';
import { Random } from './random';

export interface CallOptions {
  readonly rate: Rate;
  readonly subchannel?: number;
  readonly mode?: number;
  readonly start?: number;
}

/** Lays out a call from a word a period, in the form of `transcriptOf`. `speech:3/1` has mode 3 and in-band index 1. */
export class TestCall {
  readonly encoder: ChannelEncoder;
  /** By period: the speech or comfort-noise bits. */
  readonly payloads = new Map<number, Uint8Array>();
  private readonly random: Random;

  constructor(
    script: string,
    private readonly options: CallOptions,
  ) {
    const { rate, subchannel = 0, start = 0 } = options;
    this.random = new Random(start + subchannel);
    this.encoder = new ChannelEncoder({ rate, subchannel, timeslot: 0, trainingSequence: 5 });
    // The second period of a half-rate RATSCCH is laid with the first.
    const words = script.replaceAll('ratscch ratscch', 'ratscch continuation').split(' ');
    words.forEach((word, index) => {
      for (const part of word.replace(/[()]/g, '').split('+')) this.lay(part, start + index);
    });
  }

  bursts(): EncodedBurst[] {
    return this.encoder.bursts();
  }

  private payload(period: number, bits: number): Uint8Array {
    const payload = this.random.packedBits(bits);
    this.payloads.set(period, payload);
    return payload;
  }

  private lay(part: string, period: number): void {
    const { encoder } = this;
    const [name, ...numbers] = part.split(/[:/]/);
    const [mode = this.options.mode ?? 2, index = 0] = numbers.map(Number);
    const actions: Record<string, (() => void) | undefined> = {
      speech: () => encoder.speech(period, mode, this.payload(period, NARROWBAND.frameBits[mode]), index),
      facch: () => encoder.facch(period, [0x01, 0x3f, 0x01]),
      filler: () => encoder.fillerFacch(period),
      zeros: () => encoder.fillerSpeech(period, mode, index),
      sid_first: () => encoder.sidFirst(period, index),
      sid_first_p1: () => encoder.sidFirst(period, index),
      sid_first_p2: () => encoder.sidFirstP2(period, index),
      sid_update: () => encoder.sidUpdate(period, this.payload(period, SID_NOISE_BITS), index, 0),
      onset: () => encoder.onset(period, index),
      sid_first_inh: () => encoder.sidFirstInhibit(period, index),
      sid_update_inh: () => encoder.sidUpdateInhibit(period, index),
      ratscch: () => encoder.ratscch(period),
    };
    actions[name]?.();
  }
}

export function times(count: number, words: string): string {
  return Array<string>(count).fill(words).join(' ');
}
