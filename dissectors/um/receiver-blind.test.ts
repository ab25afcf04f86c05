import { describe, expect, it } from 'vitest';
import { FrameKind } from '../frame';
import { DUMMY_BURST } from './burst';
import { ChannelEncoder, encipher } from './encoder';
import { BURST_BITS, TRAINING_BITS, TRAINING_START } from './geometry';
import { frameNumberOf } from './multiframe';
import { TestCall, times } from './testing/call';
import { Random } from './testing/random';
import { receive, transcriptOf } from './testing/receive';

const KEY = { algorithm: 3, key: new Uint8Array(8).fill(9) };
const spurt = (length, frame = 'speech') => `onset+${frame} ${times(length - 1, frame)} sid_first`;
const speechOf = (periods) => periods.filter((period) => period.kind === FrameKind.Speech);

/** The four bursts of a block that is coded as BCCH, SDCCH and CS-1 are. */
function controlBlock(octets) {
  const encoder = new ChannelEncoder({ rate: 'full', timeslot: 0, subchannel: 0, trainingSequence: 2 });
  encoder.sacch(0, octets);
  return encoder.bursts().map((burst) => burst.bits);
}

function packetChannel(blockOf) {
  return Array.from({ length: 400 }, (_, period) =>
    blockOf().map((bits, burst) => ({ frameNumber: frameNumberOf(period, 'full', 0, burst), bits })),
  ).flat();
}

describe('without signalling', () => {
  it('replays what came before the frame that showed the channel', () => {
    const script = `absent+filler ${times(100, 'filler')} speech speech sid_first`;
    expect(transcriptOf(receive(new TestCall(script, { rate: 'full' }).bursts()))).toBe(script);
  });

  it('learns modes that turn up later, and what their indices mean in a SID', () => {
    const script = `onset+speech ${times(39, 'speech')} speech:7/1 speech:7 sid_first:7/1 idle idle sid_update:7/1`;
    const periods = receive(new TestCall(script, { rate: 'full' }).bursts(), { noise: 0.5 });
    expect(periods.slice(39).map((period) => period.mode)).toEqual([2, 7, 7, 7, 7]);
  });

  it('follows one call after another, each with its own rate and mode', () => {
    const calls = [
      { rate: 'full', subchannel: 0, mode: 7, start: 0 },
      { rate: 'half', subchannel: 1, mode: 0, start: 40 },
      { rate: 'half', subchannel: 0, mode: 4, start: 46 },
      { rate: 'full', subchannel: 0, mode: 1, start: 90 },
      { rate: 'full', subchannel: 0, mode: 6, start: 2000 },
    ];
    const periods = receive(
      calls.flatMap((call) => new TestCall(spurt(20), call).bursts()),
      { gaps: 'noise', noise: 0.4 },
    );
    for (const { rate, subchannel, mode } of calls) {
      const frames = speechOf(periods).filter((period) => period.mode === mode);
      expect(frames).toMatchObject(Array(20).fill({ rate, subchannel }));
    }
    expect(transcriptOf(periods)).not.toContain('bad');
    expect(periods.length).toBeLessThan(800);
  });

  it('lets a call end when its timeslot turns to packet data', () => {
    const random = new Random(2);
    const packets = packetChannel(() => controlBlock(random.packedBits(184))).slice(4 * 21);
    const periods = receive([...new TestCall(spurt(20), { rate: 'full' }).bursts(), ...packets]);
    expect(periods.filter((period) => period.kind === FrameKind.SpeechBad).length).toBeLessThan(4);
  });

  it('reports a ciphered call as bad frames of unknown rate', () => {
    const call = new TestCall(`${spurt(200)} ${times(20, 'idle idle sid_update idle')}`, { rate: 'full' });
    const periods = receive(
      call.bursts().map((burst) => encipher(burst, KEY, true)),
      { gaps: 'noise' },
    );
    expect(periods).toMatchObject(Array(221).fill({ kind: FrameKind.SpeechBad, rate: null }));
  });

  it('reports a ciphered call beside a clear one', () => {
    const [clear, ciphered] = [0, 1].map((subchannel) =>
      new TestCall(spurt(30), { rate: 'half', subchannel }).bursts(),
    );
    const periods = receive([...clear, ...ciphered.map((burst) => encipher(burst, KEY, true))]);
    expect(speechOf(periods)).toHaveLength(30);
    const other = periods.filter((period) => period.subchannel === 1);
    expect(other).toMatchObject(Array(32).fill({ kind: FrameKind.SpeechBad, rate: 'half' }));
  });
});

describe('a timeslot without a call gives no period', () => {
  const random = new Random(5);
  const everyFrame = (bitsOf) =>
    Array.from({ length: 5000 }, (_, frameNumber) => ({ frameNumber, bits: bitsOf(frameNumber) }));
  const fill = controlBlock([0x03, 0x03, 0x01]);
  const withFlags = (flags) => () =>
    controlBlock(random.packedBits(184)).map((bits, burst) => {
      bits[TRAINING_START - 1] = Number(flags[2 * burst]);
      bits[TRAINING_START + TRAINING_BITS] = Number(flags[2 * burst + 1]);
      return bits;
    });

  it.each([
    ['noise', () => everyFrame(() => random.bits(BURST_BITS))],
    ['dummy bursts', () => everyFrame(() => DUMMY_BURST)],
    ['fill frames on SDCCH', () => everyFrame((frameNumber) => fill[(frameNumber % 51) % 4])],
    ['one CS-1 block, repeated', () => packetChannel(() => controlBlock([0x47, 0x94]))],
    ['the flags of CS-2', () => packetChannel(withFlags('11001000'))],
    ['the flags of CS-3', () => packetChannel(withFlags('00100001'))],
    ['the flags of CS-4', () => packetChannel(withFlags('00010110'))],
  ])('%s', (_, bursts) => {
    expect(receive(bursts(), { uplink: false, noise: 0.4 })).toEqual([]);
  });
});
