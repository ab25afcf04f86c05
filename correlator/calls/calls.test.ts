import { describe, expect, test } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { readCapture } from '../../capture/read-capture';
import { Dissector } from '../../dissectors/dissector';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../samples/builder/call';
import { lose, omit, setMarker } from '../../samples/builder/faults';
import { Correlator, type CorrelatorSettings } from '../correlator';
import type { Analysis } from '../model';
import { DEFAULT_OPTIONS } from '../options';
import { analyseFiles, analyseFrames, blamesOf, findingsOf } from '../testing/analyse';
import { beyondGateway, delayed, isOnAbis, isUplinkMedia, reroute } from '../testing/backhaul';

const talk = (spurts: number) => Array(spurts).fill('talk 60, pause 42').join(', ');
const SHORT: CallScript = {
  rate: 'full',
  timeslot: 1,
  uplink: talk(2),
  downlink: talk(2),
  faults: { mobile: omit(71) },
};
/** Keeps the capture going for 49 s. */
const LONG: CallScript = { rate: 'full', timeslot: 5, uplink: talk(24), sources: ['rsl', 'rtp'] };

async function feed(frames: TimedFrame[], settings: CorrelatorSettings, afterPacket?: (correlator, time) => void) {
  const correlator = new Correlator(DEFAULT_OPTIONS, false, settings);
  const dissector = new Dissector(correlator, DEFAULT_OPTIONS.ports);
  const packet = (each) => {
    dissector.dissect(each);
    afterPacket?.(correlator, each.time);
  };
  await readCapture([memorySource('call.pcap', toPcap(frames))], { packet, dropped() {} }, { keepPackets: false });
  dissector.finish();
  return correlator;
}

const outcomeOf = ({ channels, findings, verdict }: Analysis) => ({
  verdict,
  channels: channels.map(({ id, call, tracks }) => [id, call, tracks.map((track) => [track.counts(), track.endTime])]),
  findings: findings.map(({ channel, message, occurrences }) => [
    channel.id,
    message,
    occurrences.map(({ packet }) => packet),
  ]),
});

test.each([
  [['rsl', 'trxd', 'rtp'], 11],
  [['rsl', 'rtp'], 9],
  [['gsmtap'], 13],
  [['gsmtap', 'rtp'], 37],
] as const)('a call from %j is judged within %i s of its start, and freed', async (sources, seconds) => {
  let now = 0;
  const judged = [];
  const onCallJudged = (call) => judged.push({ now, rules: call.findings.map(({ rule }) => rule), call });
  await feed(buildFrames([{ ...SHORT, sources }, LONG]), { onCallJudged }, (_, time) => (now = time));
  expect(judged).toMatchObject([{ rules: ['sid-update-missing'] }]);
  expect(judged[0].now).toBeLessThan(seconds);
  const [track] = judged[0].call.channels[0].tracks;
  expect([track.kinds.length, track.counts().speech]).toEqual([0, 120]);
});

test('a call ends on a silent link too', async () => {
  const judged = [];
  const correlator = await feed(buildFrames([SHORT]), { onCallJudged: (call) => judged.push(call) });
  for (let second = 0; second < 8; second++) correlator.passSecond();
  expect(judged).toHaveLength(1);
  expect(correlator.judgeOpenCalls()).toEqual([]);
});

describe.each([[['rsl', 'trxd', 'rtp']], [['gsmtap', 'rtp']], [['rtp']]] as const)(
  'calls one after another, from %j',
  (sources) => {
    const calls = [0, 150, 600, 2400].map((start, index) => ({ ...SHORT, sources, start, timeslot: 1 + (index % 2) }));
    const frames = buildFrames([...calls, LONG]);

    test('give what they give when all are judged at the end', async () => {
      const [oneByOne, atOnce] = await Promise.all(
        [{}, { holdsAllCalls: true }].map((settings) => feed(frames, settings)),
      );
      expect(outcomeOf(oneByOne.finish())).toEqual(outcomeOf(atOnce.finish()));
    });

    test('give the same however often they are judged while open, and a finding keeps its key', async () => {
      const keys = new Set<string>();
      let next = 0;
      const polled = await feed(frames, {}, (correlator, time) => {
        if (time < next) return;
        next = time + 0.37;
        const provisional = correlator.analysisSoFar().findings.filter(({ isProvisional }) => isProvisional);
        for (const { key } of provisional) keys.add(key);
      });
      const analysis = polled.finish();
      expect(outcomeOf(analysis)).toEqual(outcomeOf((await feed(frames, {})).finish()));
      expect([...keys].sort()).toEqual(analysis.findings.map(({ key }) => key).sort());
      expect(keys.size).toBe(4);
    });
  },
);

test('a fault shows in an open call within half a second', async () => {
  let seen = Infinity;
  const frames = buildFrames([SHORT]);
  await feed(frames, {}, (correlator, time) => {
    const isDue = time > 1.5 && seen === Infinity;
    if (isDue && correlator.judgeOpenCalls()[0].findings.length > 0) seen = time + frames[0].time;
  });
  // The update of period 79 shows that the one of period 71 is missing.
  expect(seen - 79 * 0.02).toBeLessThan(0.5);
});

describe('what calls share', () => {
  const early = { ...LONG, timeslot: 1, uplink: talk(5) };

  test('a leg that ends early waits for the rest of its call', async () => {
    const frames = buildFrames([{ ...LONG, faults: { uplinkRtp: setMarker(102, false) } }]);
    const analysis = await analyseFrames(beyondGateway(frames, (_, time) => time < 5));
    expect(analysis.channels.map(({ call }) => call)).toEqual([1, 1]);
    expect(blamesOf(analysis)).toEqual(['marker-missing error bts']);
  });

  test("an open call and a finished one each show the other their link's delay", async () => {
    const analysis = await analyseFrames(
      delayed(buildFrames([early, { ...LONG, downlink: talk(24) }]), isUplinkMedia, reroute(4.5, 0.4)),
    );
    expect(blamesOf(analysis)).toEqual(Array(2).fill('rtp-delay-change info transport'));
  });

  test("an open call's bursts show that the capture dropped a finished call's packets", async () => {
    const frames = buildFrames([early, { ...LONG, sources: ['rsl', 'trxd'] }]);
    const analysis = await analyseFrames(frames.filter(({ time }) => time < 2.3 || time > 2.5));
    expect(findingsOf(analysis).sort()).toEqual(['capture-gap info uplink air', 'capture-gap info uplink rtp']);
  });

  test.each([
    [2, 'capture-gap info capture'],
    [1, 'rtp-loss warning transport'],
  ])('a count of %i drops at the end of the capture reaches the calls that have been judged', async (count, blame) => {
    const correlator = await feed(buildFrames([{ ...early, faults: { uplinkRtp: lose(20, 40) } }, LONG]), {});
    correlator.captureGap(0, 49, 'the host dropped packets', count);
    expect(blamesOf(correlator.finish())).toEqual([blame]);
  });

  test('the air and RTP of a call find each other where one file follows the other', async () => {
    const frames = buildFrames([{ ...SHORT, sources: ['gsmtap', 'rtp'] }]);
    const abis = [...frames.filter(isOnAbis), ...buildFrames([{ ...LONG, sources: ['rtp'] }])].sort(
      (a, b) => a.time - b.time,
    );
    const air = frames.filter((frame) => !isOnAbis(frame)).map((frame) => ({ ...frame, time: frame.time + 100 }));
    const analysis = await analyseFiles([toPcap([...abis, ...air])]);
    expect(analysis.channels.map(({ tracks }) => tracks.length)).toEqual([4, 1]);
  });
});

test('a call of over six hours is judged in pieces', async () => {
  const judged = [];
  let hasWaited = false;
  const correlator = await feed(buildFrames([LONG]), { onCallJudged: (call) => judged.push(call) }, (open, time) => {
    if (time < 1 || hasWaited) return;
    hasWaited = true;
    for (const part of open.open.parts.values()) part.ageSeconds = 6 * 3600 - 20;
  });
  const { channels, findings } = correlator.finish();
  expect(channels.map(({ id }) => id)).toEqual(['trx1-ts5#1', 'trx1-ts5#2']);
  expect(channels.reduce((sum, { tracks }) => sum + tracks[0].counts().speech, 0)).toBe(24 * 60);
  expect([judged.length, findings]).toEqual([2, []]);
});
