import { expect, test } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { fillPauses, lose, move } from '../../samples/builder/faults';
import { markupText } from '../drawing/markup';
import { PAPER } from '../drawing/palette';
import { openBytes, openCalls, openSample } from '../export/testing/open';
import type { OpenCapture } from '../types';
import { channelStatistics } from './channel-statistics';
import { statisticsSheet } from './sheet';

// 100 periods: 70 of speech, and a pause with SID_FIRST at 30 and updates at 33, 41, 49 and 57.
const SCRIPT = 'talk 30, pause 30, talk 40';

const statisticsOf = ({ analysis }: OpenCapture) => channelStatistics(analysis.channels[0]);
const ofCall = async (call: CallScript) => statisticsOf(await openCalls(call));

test.each([
  ['full', { count: 25 * 4, total: 400 }],
  ['half', { count: 20 * 2, total: 200 }],
] as const)('%s rate: the air and RTP agree on activity, bursts saved and SID intervals', async (rate, burstsSaved) => {
  const { tracks } = await ofCall({ rate, uplink: SCRIPT });
  const sidIntervals = [
    { periods: 3, afterFirst: 1, afterUpdate: 0 },
    { periods: 8, afterFirst: 0, afterUpdate: 3 },
  ];
  const figures = {
    activity: { count: 70, total: 100 },
    talkSpurts: 2,
    burstsSaved,
    sidIntervals,
    erasures: { count: 0, total: 75 },
  };
  expect(tracks).toMatchObject([
    { tap: 'air', ...figures },
    { tap: 'rtp', ...figures },
  ]);
});

test('a BTS that fills its pauses saves no burst', async () => {
  const { tracks } = await ofCall({ rate: 'full', downlink: SCRIPT, faults: { downlinkAir: fillPauses } });
  expect(tracks.map(({ tap, burstsSaved }) => [tap, burstsSaved.count])).toEqual([
    ['rtp', 100],
    ['air', 0],
  ]);
});

test('a mistimed update shows in the histogram', async () => {
  const { tracks } = await ofCall({ rate: 'full', uplink: SCRIPT, faults: { mobile: move(41, 39) } });
  expect(tracks[0].sidIntervals.map(({ periods }) => periods)).toEqual([3, 6, 8, 10]);
});

test('a lost SID is loss, and neither a long interval nor silence', async () => {
  const [, rtp] = (await ofCall({ rate: 'full', uplink: SCRIPT, faults: { uplinkRtp: lose(41) } })).tracks;
  expect(rtp.loss).toEqual({ count: 1, total: 75 });
  expect(rtp.sidIntervals.map(({ periods }) => periods)).toEqual([3, 8]);
  expect(rtp.activity.total).toBe(100 - 15);
});

test('a fade counts as erasures', async () => {
  const [air] = (await ofCall({ rate: 'full', uplink: SCRIPT, fades: [[10, 4]] })).tracks;
  expect(air.erasures.count).toBeGreaterThanOrEqual(4);
  expect(air.erasures.count + air.activity.count).toBe(70);
});

test('modes are counted and placed in time', async () => {
  const [air] = (await ofCall({ rate: 'full', codecSet: [2, 7], uplink: 'talk 30, mode 12.2, talk 20' })).tracks;
  expect(air.modeCounts).toEqual([
    { mode: '5.9', count: 30 },
    { mode: '12.2', count: 20 },
  ]);
  expect(air.modeRuns.map(({ mode, from, to }) => [mode, (to - from).toFixed(2)])).toEqual([
    ['5.9', '0.60'],
    ['12.2', '0.40'],
  ]);
});

test('jitter follows uneven arrivals within a talk-spurt, but not a change of delay in a pause', async () => {
  const frames = buildFrames([{ rate: 'full', uplink: 'talk 200, pause 30, talk 200', sources: ['rtp'] }]);
  const jitterWith = async (delayOf: (index: number) => number) => {
    const delayed = frames.map(({ time, bytes }, index) => ({
      time: Math.round(time * 50 - frames[0].time * 50) / 50 + delayOf(index),
      bytes,
    }));
    return statisticsOf(await openBytes(toPcap(delayed))).tracks[0].jitter!;
  };
  expect((await jitterWith((index) => (index % 2) * 0.004)).peak).toBeCloseTo(0.004, 5);
  expect((await jitterWith((index) => (index > 202 ? 0.015 : 0))).peak).toBeCloseTo(0, 5);
});

test('the delay through the BTS grows by as much as its packets are held back', async () => {
  const sent = (sources: CallScript['sources']) => buildFrames([{ rate: 'full', uplink: SCRIPT, sources }]);
  const delayWith = async (extra: number) => {
    const frames = [
      ...sent(['rsl', 'trxd']),
      ...sent(['rtp']).map(({ time, bytes }) => ({ time: time + extra, bytes })),
    ];
    return statisticsOf(await openBytes(toPcap(frames.sort((first, second) => first.time - second.time)))).delays[0];
  };
  const [prompt, late] = [await delayWith(0), await delayWith(0.025)];
  expect(prompt).toMatchObject({ upstream: { tap: 'air' }, downstream: { tap: 'rtp' } });
  expect(prompt.median).toBeGreaterThan(0.03);
  expect(late.median - prompt.median).toBeCloseTo(0.025, 4);
});

test("the real BTS's measurements are those that tshark reads, and the sheet shows them", async () => {
  const statistics = statisticsOf(await openSample('afs-faults.pcap.gz'));
  const { reports, measures } = statistics.radio!;
  const sums = Object.values(measures).map(({ mean }) => Math.round(mean * reports));
  expect([reports, ...sums]).toEqual([33, 1235, 833, 7, 152]);

  const sheet = markupText(statisticsSheet(statistics, PAPER));
  expect(sheet).toContain('SUB, mean −72.6');
  expect(sheet).not.toMatch(/NaN|undefined|Infinity/);
});
