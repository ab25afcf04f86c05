import { describe, expect, it } from 'vitest';
import { sampleBytes } from '../capture/testing/captures';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import type { TimedFrame } from '../samples/builder/call';
import { setMarker } from '../samples/builder/faults';
import samples from '../samples/index.json';
import { LiveCapture } from './live-capture';
import { mixedSizes, reportOfFile, watchInPieces } from './testing/pieces';

const PCAP_HEADER = 24;
const call = { rate: 'full', uplink: 'talk 30, pause 30, talk 100', sources: ['rtp'] } as const;
const faulty = buildFrames([{ ...call, faults: { uplinkRtp: setMarker(60, false) } }]);

/** Each step is frames that arrive, or something that the host does meanwhile. */
async function play(...steps: (TimedFrame[] | 'poll' | 'second' | Error)[]) {
  const log = [];
  let step = 0;
  const live = new LiveCapture(DEFAULT_OPTIONS, { onEvent: (event) => log.push({ step, ...event }) });
  async function* chunks() {
    for (const each of steps) {
      if (each instanceof Error) throw each;
      if (each === 'poll') live.poll();
      else if (each === 'second') live.passSecond();
      else yield toPcap(each).subarray(step === 0 ? 0 : PCAP_HEADER);
      step++;
    }
  }
  return { log, ...(await live.read({ name: 'live', size: null, chunks })) };
}

describe('a capture in pieces', () => {
  it.each(samples.map(({ file }) => file.replace('.pcap.gz', '')))(
    '%s ends with the report of analyze',
    async (name) => {
      const bytes = sampleBytes(name);
      const { report, events } = await watchInPieces(bytes, mixedSizes);
      expect(report).toEqual(await reportOfFile(bytes));

      const standing = new Map();
      for (const event of events) {
        if (event.event === 'finding') standing.set(event.id, `${event.severity} ${event.rule}`);
        if (event.event === 'withdrawn') standing.delete(event.id);
      }
      expect([...standing.values()].sort()).toEqual(report.findings.map((f) => `${f.severity} ${f.rule}`).sort());
    },
  );

  it.each([1, 2, 1 << 20])('gives it in pieces of %i bytes too', async (size) => {
    const bytes = toPcap(faulty);
    expect((await watchInPieces(bytes, () => size)).report).toEqual(await reportOfFile(bytes));
  });
});

describe('events', () => {
  it('tell a finding once, when two polls agree, and the call at its end', async () => {
    const { log } = await play(faulty.slice(0, 60), 'poll', 'poll', faulty.slice(60), 'poll', 'poll');
    expect(log).toMatchObject([
      { step: 2, event: 'finding', id: 1, rule: 'marker-missing', provisional: true },
      { step: 6, event: 'call', severity: 'warning', findings: [{ id: 1 }] },
    ]);
    expect(log[0].at).toMatch(/^2023-11-14T22:13:2/);
  });

  it('keep quiet about a packet that comes a moment late, and withdraw its loss if it comes later', async () => {
    const frames = buildFrames([call]);
    const early = frames.slice(0, 80).toSpliced(70, 1);
    const rest = [{ ...frames[70], time: frames[79].time + 0.001 }, ...frames.slice(80)];
    const aboutLoss = ({ log }) => log.filter(({ rule }) => rule === 'rtp-loss').map(({ event }) => event);
    expect(aboutLoss(await play(early, 'poll', rest, 'poll', 'poll'))).toEqual([]);
    expect(aboutLoss(await play(early, 'poll', 'poll', rest, 'poll', 'poll'))).toEqual(['finding', 'withdrawn']);
  });

  it('end a call on a link that has gone silent', async () => {
    const seconds = Array(600).fill('second');
    const { log } = await play(faulty, ...seconds);
    expect(log.find(({ event }) => event === 'call').step).toBeLessThan(seconds.length);
  });
});

it('keeps what came before the source failed, and throws a failure before the first byte', async () => {
  const broken = new Error('The link broke.');
  const { capture, failure } = await play(faulty, broken);
  expect([capture.summary.packets, failure]).toEqual([faulty.length, broken]);
  await expect(play(broken)).rejects.toBe(broken);
});
