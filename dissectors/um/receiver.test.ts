import { describe, expect, it } from 'vitest';
import { BitFormat, BurstType } from '../events';
import { FrameKind, NO_MODE } from '../frame';
import { burstPositionOf, DUMMY_BURST, TRAINING_SEQUENCES } from './burst';
import { unpackBits } from './coding/bits';
import { SPEECH_CODINGS } from './coding/codes';
import { BURST_BITS, DATA_BITS, TRAINING_START } from './geometry';
import { frameNumberOf, HYPERFRAME, periodOf } from './multiframe';
import { TestCall, times } from './testing/call';
import { Random } from './testing/random';
import { receive, TestReceiver, transcriptOf } from './testing/receive';

const SCRIPTS = {
  full:
    'onset+speech speech speech sid_first idle idle sid_update idle onset+facch sid_first onset+speech ' +
    'sid_first idle idle sid_update onset+speech facch filler speech ratscch speech sid_first',
  half:
    'onset+speech speech sid_first_p1 sid_first_p2 idle sid_update continuation idle onset+facch continuation ' +
    '(sid_first_p1) sid_first_inh+speech sid_first_p1 sid_first_p2 onset+speech sid_first_p1 sid_first_p2 idle ' +
    '(sid_update) sid_update_inh+speech filler continuation speech ratscch ratscch speech sid_first_p1 sid_first_p2',
};
const CHANNELS = [
  { rate: 'full', subchannel: 0 },
  { rate: 'half', subchannel: 0 },
  { rate: 'half', subchannel: 1 },
];
const MODES = CHANNELS.flatMap((channel) => SPEECH_CODINGS[channel.rate].map((_, mode) => ({ ...channel, mode })));

const settingsOf = (rate, codecSet = [2]) => ({ rate, multiRate: { codecSet, startIndex: 0 }, cipher: null });
const transcribe = (script, rate, link = {}) =>
  transcriptOf(
    receive(new TestCall(script, { rate }).bursts(), { settings: settingsOf(rate), gaps: 'nothing', ...link }),
  );
const withoutPeriods = (bursts, ...periods) => bursts.filter((burst) => !periods.includes(periodOf(burst.frameNumber)));

/** Gives the even (0) or odd (1) data bits of a period random values. */
function scramble(bursts, period, parity, random = new Random(7)) {
  for (const { bits } of bursts.filter((burst) => periodOf(burst.frameNumber) === period)) {
    for (let bit = parity; bit < DATA_BITS; bit += 2) bits[burstPositionOf(bit)] = random.bits(1)[0];
  }
  return bursts;
}

describe.each(MODES)('$rate rate, sub-channel $subchannel, mode $mode', (options) => {
  const { rate, subchannel, mode } = options;
  const call = new TestCall(SCRIPTS[rate], options);

  it.each([
    ['signalled', { settings: settingsOf(rate, [mode]), subchannel, gaps: 'nothing' }],
    ['blind', { gaps: 'noise' }],
    ['blind, in noise', { gaps: 'noise', noise: 0.42 }],
  ])('gives back every frame, %s', (_, link) => {
    const periods = receive(call.bursts(), link);
    expect(transcriptOf(periods)).toBe(SCRIPTS[rate]);
    for (const period of periods) {
      expect(period).toMatchObject({ rate, subchannel, indexBeyondSet: false });
      const { frameBits, uncodedBits } = SPEECH_CODINGS[rate][mode];
      const speechBits = link.noise ? frameBits - uncodedBits : frameBits;
      const payload = call.payloads.get(period.period);
      if (!payload) continue;
      const count = period.kind === FrameKind.Speech ? speechBits : 35;
      expect(period.mode).toBe(mode);
      expect(unpackBits(period.bits, count)).toEqual(unpackBits(payload, count));
    }
    expect(periods.some((period) => period.bitErrors > 0)).toBe(Boolean(link.noise));
  });
});

describe('a sender that breaks the rules', () => {
  it.each([
    ['full', 'onset+speech unused idle idle sid_update idle absent+speech sid_first'],
    ['full', 'onset+speech sid_first absent+speech sid_first idle onset+unused idle sid_update'],
    ['half', 'onset+speech unused idle sid_update continuation idle absent+speech sid_first_p1 unused'],
    ['half', 'onset+speech sid_first_p1 absent+speech sid_first_p1 onset+speech sid_first_p1 sid_first_p2'],
    ['half', 'sid_update absent+speech sid_first_p1 sid_first_p2 sid_update onset+speech sid_first_p1 sid_first_p2'],
  ])('is reported as it is: %s rate, %s', (rate, script) => {
    expect(transcribe(script, rate)).toBe(script);
  });

  it('may fill unused halves with anything', () => {
    const script = 'onset+speech speech unused idle idle absent+speech sid_first';
    const bursts = scramble(scramble(new TestCall(script, { rate: 'full' }).bursts(), 2, 0), 5, 1);
    expect(transcriptOf(receive(bursts, { gaps: 'noise' }))).toBe(script);
  });

  it.each(['full', 'half'])('has its real mode reported, whatever the phase or the set (%s rate)', (rate) => {
    const call = new TestCall('onset+speech speech:4/1 speech:4/1 speech:0 speech:5/3 speech:2 sid_first', { rate });
    const periods = receive(call.bursts(), { settings: settingsOf(rate, [2, 4]) }).slice(0, 6);
    expect(periods.map((period) => period.mode)).toEqual([2, 4, 4, 0, 5, 2]);
    expect(periods.map((period) => period.indexBeyondSet)).toEqual([false, false, false, false, true, false]);
  });

  it.each([undefined, 0.4])('never has a frame taken for one of the mode before (noise %s)', (noise) => {
    const modes = Array.from({ length: 3000 }, (_, period) => period % 6);
    const call = new TestCall(modes.map((mode) => `speech:${mode}`).join(' '), { rate: 'half' });
    expect(receive(call.bursts(), { noise }).map((period) => period.mode)).toEqual([...modes, NO_MODE]);
  });

  it.each(['full', 'half'])('sends filler as zero speech with an inverted CRC (%s rate)', (rate) => {
    expect(transcribe('onset+speech zeros zeros:2/1 speech sid_first', rate)).toMatch(
      /^onset\+speech filler filler speech sid/,
    );
  });

  it.each(MODES)('is not suspected for zero speech with a true CRC ($rate rate, mode $mode)', ({ rate, mode }) => {
    const { encoder } = new TestCall('idle', { rate });
    for (const period of [0, 1, 2]) encoder.speech(period, mode, new Uint8Array(31), 0);
    expect(transcriptOf(receive(encoder.bursts()))).toBe('absent+speech speech speech unused');
  });
});

describe('damage', () => {
  it.each(['full', 'half'])('tells a bad frame from an empty slot (%s rate)', (rate) => {
    const bursts = new TestCall(`onset+speech ${times(5, 'speech')}`, { rate, mode: rate === 'full' ? 7 : 5 }).bursts();
    const periods = receive(withoutPeriods(scramble(scramble(bursts, 1, 0), 2, 1), 4), { gaps: 'noise' });
    expect(transcriptOf(periods)).toBe('onset+speech speech_bad speech speech_bad idle speech unused');
    expect(periods[1].mode).toBe(NO_MODE);
  });

  it('reports an update whose noise bits are lost', () => {
    const full = scramble(new TestCall('sid_first idle sid_update', { rate: 'full' }).bursts(), 2, 0);
    expect(transcriptOf(receive(full))).toBe('sid_first sid_bad');
    const half = scramble(scramble(new TestCall('sid_update', { rate: 'half' }).bursts(), 0, 1), 1, 0);
    expect(transcriptOf(receive(half, { settings: settingsOf('half') }))).toBe('sid_bad continuation');
  });

  it('does not miss an ONSET that a fade has taken', () => {
    const bursts = new TestCall('sid_first idle idle onset+speech speech speech sid_first', { rate: 'full' }).bursts();
    expect(transcriptOf(receive(withoutPeriods(bursts, 3), { gaps: 'nothing' }))).toBe(
      'sid_first idle idle idle speech speech sid_first',
    );
  });

  it('calls a frame unknown when its records stop', () => {
    const bursts = new TestCall('onset+speech speech speech', { rate: 'full', mode: 7 }).bursts();
    expect(transcriptOf(receive(withoutPeriods(bursts, 3)))).toBe('onset+speech speech unknown');
  });

  it('counts wrong bits by frame and by burst', () => {
    const bursts = new TestCall('onset+speech speech sid_first', { rate: 'full' }).bursts();
    bursts[5].bits[burstPositionOf(41)] ^= 1;
    bursts[6].bits[burstPositionOf(40)] ^= 1;
    bursts[11].bits[burstPositionOf(60)] ^= 1;
    const periods = receive(bursts);
    expect(periods.map((period) => period.bitErrors)).toEqual([1, 1, 1]);
    expect(periods.map((period) => period.burstErrors.join(''))).toEqual(['0000', '0110', '0001']);
    expect([...periods[1].burstPackets]).toEqual([5, 6, 7, 8]);
  });

  it('takes much weaker bursts that do not decode for noise', () => {
    const bursts = scramble(
      scramble(new TestCall('onset+speech sid_first idle sid_update', { rate: 'full' }).bursts(), 3, 0),
      3,
      1,
    );
    const link = new TestReceiver().send(bursts.slice(0, 8), { level: -70 }).send(bursts.slice(8), { level: -108 });
    expect(transcriptOf(link.finish())).toBe('onset+speech sid_first idle');
  });

  it.each(CHANNELS)('never lets random bits pass as a frame ($rate rate, sub-channel $subchannel)', (channel) => {
    const random = new Random(3);
    const bursts = Array.from({ length: 13_000 }, (_, frameNumber) => ({ frameNumber, bits: random.bits(BURST_BITS) }));
    const link = { settings: settingsOf(channel.rate, [0, 2, 4, 5]), subchannel: channel.subchannel };
    expect(new Set(receive(bursts, link).map((period) => period.kind))).toEqual(new Set([FrameKind.Idle]));
    for (const { bits } of bursts) bits.set(TRAINING_SEQUENCES[1], TRAINING_START);
    const kinds = receive(bursts, { ...link, noise: 0.3 }).map((period) => period.kind);
    expect(new Set(kinds)).toEqual(new Set([FrameKind.SpeechBad, FrameKind.Unknown]));
  });
});

describe('what is reported beside frames', () => {
  it('reports a SACCH burst even where the source omits empty slots', () => {
    const call = new TestCall('sid_first', { rate: 'full' });
    call.encoder.sacch(0, [0x0f, 0x00]);
    const periods = receive(call.bursts()).slice(1);
    expect(periods.map((period) => period.period)).toEqual([2, 8, 14, 20]);
    for (const period of periods) {
      expect(period).toMatchObject({ kind: FrameKind.Idle, sacchHeard: true, burstPackets: new Uint32Array(4) });
      expect(period.time).toBeCloseTo(0.02 * period.period, 2);
    }
  });

  it('counts dummy bursts, and sees access bursts', () => {
    const dummies = [0, 1, 2, 3].map((frameNumber) => ({ frameNumber, bits: DUMMY_BURST }));
    const link = new TestReceiver({ settings: settingsOf('full') }).send(dummies);
    expect(link.send([{ frameNumber: 4, bits: DUMMY_BURST }], { type: BurstType.Access }).finish()).toMatchObject([
      { kind: FrameKind.Idle, dummyBursts: 4, accessBurst: false },
      { kind: FrameKind.Idle, dummyBursts: 0, accessBurst: true },
    ]);
  });

  it('reads signed soft bits, and frame numbers beyond the hyperframe', () => {
    const start = periodOf(2000 * HYPERFRAME) - 4;
    const bursts = new TestCall(SCRIPTS.half, { rate: 'half', start }).bursts();
    const signed = bursts.map((burst) => ({ ...burst, bits: burst.bits.map((bit) => (bit ? -40 : 40)) }));
    const periods = receive(signed, { format: BitFormat.Signed, gaps: 'nothing' });
    expect(transcriptOf(periods)).toBe(SCRIPTS.half);
    expect(periods[0].period).toBe(start);
  });
});

describe('configure', () => {
  it('flushes one sub-channel at its release, and leaves the other alone', () => {
    const script = `onset+speech ${times(9, 'speech')} sid_first_p1 sid_first_p2`;
    const bursts = [0, 1].flatMap((subchannel) => new TestCall(script, { rate: 'half', subchannel, mode: 5 }).bursts());
    const release = frameNumberOf(4, 'half', 0);
    const link = new TestReceiver({ settings: settingsOf('half', [5]) });
    link.send(bursts.filter((burst) => burst.frameNumber < release)).receiver.configure(0, null);
    const ofSubchannel = (subchannel) => link.periods.filter((period) => period.subchannel === subchannel);
    expect(transcriptOf(ofSubchannel(0))).toBe('onset+speech speech speech unknown');
    link.send(bursts.filter((burst) => burst.frameNumber >= release && (burst.frameNumber % 13) % 2 === 1)).finish();
    expect(ofSubchannel(0)).toHaveLength(4);
    expect(transcriptOf(ofSubchannel(1))).toBe(script);
  });

  it('changes the rate', () => {
    const link = new TestReceiver({ settings: settingsOf('half'), subchannel: 1 });
    link.send(new TestCall('onset+speech sid_first_p1 sid_first_p2', { rate: 'half', subchannel: 1 }).bursts());
    link.receiver.configure(0, settingsOf('full'));
    link.send(new TestCall('onset+speech sid_first', { rate: 'full', start: 4 }).bursts());
    expect(transcriptOf(link.finish())).toBe('onset+speech sid_first_p1 sid_first_p2 onset+speech sid_first');
  });
});
