import { Worker } from 'node:worker_threads';
import { afterAll, describe, expect, it } from 'vitest';
import { classicCodecOf } from '../classic/codecs';
import { BurstType } from '../events';
import { FrameKind } from '../frame';
import { BURST_BITS } from './geometry';
import { BACKLOG_FRAMES } from './kernel/burst-backlog';
import { offerDecodingHelper } from './kernel/helper-offer';
import { kernel } from './kernel/wasm';
import { TimeslotReceiver } from './receiver';
import { createBurst } from './testing/burst';
import { TestCall } from './testing/call';
import { transcriptOf } from './testing/receive';
import { RoughTimeslot } from './testing/rough-timeslot';

const TIMESLOTS = Array.from({ length: 80 }, (_, seed) => new RoughTimeslot(seed, 3));
const HELPER = new URL('./kernel/helper.ts', import.meta.url).href;

const atOnce = (receiver, burst) => receiver.push(burst, burst.frameNumber);
const collected = (receiver, burst) => receiver.collect(burst, burst.frameNumber) && receiver.handOver();

/** The timeslots take turns, as on a site. */
function periodsOf(feed, keep = (period) => JSON.stringify(Object.values(period).map(String))) {
  const periods = TIMESLOTS.map(() => []);
  const receivers = TIMESLOTS.map(
    ({ uplink }, index) => new TimeslotReceiver(0, uplink, { period: (period) => periods[index].push(keep(period)) }),
  );
  for (let turn = 0; TIMESLOTS.some(({ steps }) => turn < steps.length); turn++) {
    receivers.forEach((receiver, index) => {
      const step = TIMESLOTS[index].steps[turn];
      if (step?.burst) feed(receiver, step.burst);
      else if (step) receiver.configure(step.subchannel, step.settings);
    });
  }
  for (const receiver of receivers) receiver.finish();
  return periods;
}

describe('timeslots on which anything happens', () => {
  const expected = periodsOf(atOnce);
  let worker;
  afterAll(() => worker?.terminate());

  it('give the same periods if their bursts are collected first', () => {
    expect(expected.flat().length).toBeGreaterThan(10_000);
    expect(periodsOf(collected)).toEqual(expected);
  });

  it('give all their memory back', () => {
    const before = kernel().exports.bytesInUse();
    periodsOf(collected);
    expect(kernel().exports.bytesInUse()).toBe(before);
  });

  it('tell speech from a SID in FR, EFR and HR as is done in RTP', () => {
    const kinds = [FrameKind.Speech, FrameKind.Sid, FrameKind.SidInvalid];
    const frames = periodsOf(atOnce, structuredClone)
      .flat()
      .filter(({ codec, kind }) => codec !== 'AMR' && kinds.includes(kind));
    expect(new Set(frames.map(({ codec, kind }) => `${codec} ${kind}`)).size).toBe(9);
    expect(frames.filter(({ codec, kind, bits }) => classicCodecOf(codec).kindOf(bits, 0) !== kind)).toEqual([]);
  });

  it('give the same periods if a second thread helps', async () => {
    const source = `import('tsx/esm/api').then(({ tsImport }) => tsImport('${HELPER}', '${HELPER}'))
      .then(({ helpToDecode }) => helpToDecode(require('node:worker_threads').workerData))`;
    const differing = [];
    offerDecodingHelper(0, (workerData) => (worker = new Worker(source, { eval: true, workerData })));
    await expect
      .poll(() => {
        const periods = periodsOf(collected);
        if (String(periods) !== String(expected)) differing.push(periods);
        return kernel().exports.jobsHelped(kernel().jobQueue);
      })
      .toBeGreaterThan(1000);
    expect(differing[0] ?? expected).toEqual(expected);
  });
});

describe('collected bursts', () => {
  const receiver = () => new TimeslotReceiver(0, true, { period: () => {} });

  it.each([
    ['there are enough', Array.from({ length: BACKLOG_FRAMES }, (_, frameNumber) => frameNumber)],
    ['only the SACCH is sent', [12, 38]],
  ])('must be handed over when %s', (_, frameNumbers) => {
    const collecting = receiver();
    const answers = frameNumbers.map((number) => collecting.collect(createBurst({ type: BurstType.Nothing }), number));
    expect(answers.indexOf(true)).toBe(frameNumbers.length - 1);
  });

  it('keep their bits and their values, though their packet is gone', () => {
    const call = new TestCall('onset+speech speech sid_first', { rate: 'full' });
    const periods = [];
    const collecting = new TimeslotReceiver(0, true, { period: (period) => periods.push(structuredClone(period)) });
    const bytes = new Uint8Array(3 + BURST_BITS);
    for (const { frameNumber, bits } of call.bursts()) {
      bytes.set(bits, 3);
      const burst = createBurst({ bytes, start: 3, time: 1.25, level: -255, packet: 2 ** 31 + frameNumber });
      expect(collecting.collect(burst, frameNumber)).toBe(false);
    }
    bytes.fill(0);
    collecting.finish();
    expect(transcriptOf(periods)).toBe('onset+speech speech sid_first');
    expect(periods[0]).toMatchObject({ time: 1.25, level: -255 });
    expect(periods[0].burstPackets[0]).toBe(2 ** 31);
    expect(periods[0].bits.subarray(0, call.payloads.get(0).length)).toEqual(call.payloads.get(0));
  });

  it('never reach a receiver whose memory is gone', () => {
    const finished = receiver();
    finished.finish();
    expect(() => finished.collect(createBurst(), 0)).toThrow('finished');
    expect(() => finished.push(createBurst(), 0)).toThrow('finished');
  });
});
