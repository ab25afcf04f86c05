// A timeslot on which anything may happen, made from a seed: calls of every codec, keys, noise, gaps and wrong signalling.
import { CLASSIC_CODECS, type ClassicCodec } from '../../classic/codecs';
import { setBit } from '../../bytes';
import { BitFormat, type Burst, BurstType, type Cipher } from '../../events';
import { SPEECH_CODINGS } from '../coding/codes';
import { ChannelEncoder, type EncodedBurst, encipher } from '../encoder';
import { BURST_BITS } from '../geometry';
import { frameNumberOf, TDMA_FRAME_SECONDS } from '../multiframe';
import type { ReceiverSettings } from '../types';
import { createBurst } from './burst';
import { type CallOptions, TestCall, times } from './call';
import { Random } from './random';

export type Step = { burst: Burst } | { subchannel: number; settings: ReceiverSettings | null };

const PAUSES = {
  full: 'facch speech filler speech sid_first idle idle sid_update idle idle',
  half: 'facch continuation speech speech sid_first_p1 sid_first_p2 idle sid_update continuation idle idle idle',
};
const SPURTS = 3;
const SPURT_FRAMES = 20;
const CALL_PERIODS = 120;
const CHANNEL_SETS: Omit<CallOptions, 'mode' | 'start'>[][] = [
  [{ rate: 'full', subchannel: 0 }],
  [{ rate: 'half', subchannel: 1 }],
  [0, 1].map((subchannel) => ({ rate: 'half', subchannel })),
];

export class RoughTimeslot {
  readonly steps: Step[] = [];
  readonly uplink: boolean;
  private readonly random: Random;

  constructor(seed: number, calls: number) {
    this.random = new Random(seed);
    this.uplink = this.pick([true, false]);
    for (let call = 0, start = 0; call < calls; call++, start += CALL_PERIODS + this.pick([0, 0, 12, 600]))
      this.addCalls(start);
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random.next() * choices.length)];
  }

  private addCalls(start: number): void {
    const sent = new Map<number, Uint8Array>();
    for (const channel of this.pick(CHANNEL_SETS)) {
      for (const { frameNumber, bits } of this.addCall({ ...channel, start })) sent.set(frameNumber, bits);
    }
    const noise = this.pick([0, 0, 0.4, 0.6, 0.9]);
    const loss = this.pick([0, 0, 0.05]);
    const gaps = this.pick(['none', 'noise', 'nothing']);
    for (
      let frameNumber = frameNumberOf(start, 'full', 0);
      frameNumber < frameNumberOf(start + CALL_PERIODS, 'full', 0);
      frameNumber++
    ) {
      const bits = sent.get(frameNumber);
      if (this.random.next() < loss || (!bits && gaps === 'none')) continue;
      const bytes = bits ?? this.random.bits(BURST_BITS);
      const burst = createBurst({
        frameNumber,
        packet: this.steps.length + 1,
        time: frameNumber * TDMA_FRAME_SECONDS,
        level: this.pick(bits ? [-60, -61, -65, -70] : [-100, 0]),
        type: !bits && gaps === 'nothing' ? BurstType.Nothing : BurstType.Normal,
        everySlotReported: gaps === 'nothing',
        bytes: noise === 0 ? bytes : this.random.soften(bytes, noise),
        format: noise === 0 ? BitFormat.Hard : BitFormat.Unsigned,
      });
      this.steps.push({ burst });
    }
  }

  private addCall(options: CallOptions): EncodedBurst[] {
    const { rate, subchannel = 0, start = 0 } = options;
    const classic = this.pick([null, this.pick(CLASSIC_CODECS.filter((codec) => codec.rate === rate))]);
    const mode = this.pick([...SPEECH_CODINGS[rate].keys()]);
    const script = times(SPURTS, `onset+speech ${times(SPURT_FRAMES - 1, 'speech')} ${PAUSES[rate]}`);
    const encoder = classic ? this.classicCall(classic, options) : new TestCall(script, { ...options, mode }).encoder;
    for (let period = start; period < start + CALL_PERIODS; period += 24)
      encoder.sacch(frameNumberOf(period, 'full', 0), []);

    const cipher = this.pick([null, null, null, this.cipher()]);
    const multiRate = this.pick([null, { codecSet: [mode], startIndex: 0 }, { codecSet: [0, 2, 4], startIndex: 1 }]);
    const codec = this.pick([null, classic?.name ?? 'AMR']);
    const signalled = {
      rate: this.pick([rate, rate, null]),
      codec,
      multiRate,
      cipher: this.pick([cipher, cipher, cipher, this.cipher()]),
    };
    if (this.pick([true, false])) this.steps.push({ subchannel, settings: null });
    if (this.pick([true, true, false])) this.steps.push({ subchannel, settings: signalled });
    return encoder
      .bursts()
      .map((burst, index) => (cipher && index > 21 ? encipher(burst, cipher, this.uplink) : burst));
  }

  private cipher(): Cipher {
    const algorithm = this.pick([1, 3, 4]);
    return { algorithm, key: this.random.packedBits(algorithm === 4 ? 128 : 64) };
  }

  private classicCall(codec: ClassicCodec, { rate, subchannel = 0, start = 0 }: CallOptions): ChannelEncoder {
    const encoder = new ChannelEncoder({ rate, subchannel, timeslot: 0, trainingSequence: 5 });
    for (let offset = 0; offset < CALL_PERIODS - 2; offset++) {
      const place = offset % (2 * SPURT_FRAMES);
      if (place < SPURT_FRAMES) encoder.classic(start + offset, codec, this.random.packedBits(8 * codec.frameBytes));
      else if (place % 4 === 0)
        encoder.classic(start + offset, codec, this.pick([null, this.sid(codec), this.sid(codec)]));
    }
    return encoder;
  }

  /** With none, a few or many bits of its code word wrong. */
  private sid(codec: ClassicCodec): Uint8Array {
    const frame = this.random.packedBits(8 * codec.frameBytes);
    const { codeWordPositions, sidBit } = this.pick(codec.layouts);
    const wrongShare = this.pick([0, 0.02, 0.15]);
    for (const position of codeWordPositions) setBit(frame, position, sidBit ^ Number(this.random.next() < wrongShare));
    return frame;
  }
}
