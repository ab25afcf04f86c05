import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { rewrite, shiftTimestamps } from '../../samples/builder/faults';
import { analyseCalls, analyseFrames, blamesOf } from '../testing/analyse';
import { delayed, isDownlinkMedia, isUplinkMedia, queue, reroute } from '../testing/backhaul';

// Talk-spurts start every 100 periods.
const SCRIPT = Array(8).fill('talk 60, pause 40').join(', ');
const CALL: CallScript = { rate: 'full', uplink: SCRIPT, downlink: SCRIPT, sources: ['rsl', 'rtp'] };
const SITE = [1, 2, 3].map((timeslot) => ({ ...CALL, timeslot, start: timeslot * 18 }));
const BY_TRANSPORT = 'rtp-delay-change info transport';

describe("a change of delay is the transport's", () => {
  test.each([4.5, 5.5])('where the air keeps step with the timestamps (at %f s)', async (time) => {
    const frames = buildFrames([{ ...CALL, sources: ['rsl', 'trxd', 'rtp'] }]);
    const analysis = await analyseFrames(delayed(frames, isUplinkMedia, reroute(time, 0.4)));
    expect(blamesOf(analysis)).toEqual([BY_TRANSPORT]);
    expect(analysis.findings[0].message).toContain('on the air');
  });

  test.each([
    ['uplink', isUplinkMedia],
    ['downlink', isDownlinkMedia],
  ])('where the other calls on the link share it (%s)', async (_, isHit) => {
    const analysis = await analyseFrames(delayed(buildFrames(SITE), isHit, reroute(6.3, 0.4)));
    expect(blamesOf(analysis).filter((blame) => !blame.startsWith('rtp-late info'))).toEqual(
      Array(3).fill(BY_TRANSPORT),
    );
  });

  test('also where it falls into a pause of one period', async () => {
    const calls = [{ ...CALL, timeslot: 4, uplink: 'talk 300, pause 1, talk 400' }, ...SITE];
    const analysis = await analyseFrames(delayed(buildFrames(calls), isUplinkMedia, reroute(6.05, 0.3)));
    expect(blamesOf(analysis)).toEqual(Array(4).fill(BY_TRANSPORT));
  });

  test('where it returns', async () => {
    const analysis = await analyseFrames(delayed(buildFrames([CALL]), isUplinkMedia, queue(3, 0.7)));
    expect(blamesOf(analysis)).toEqual([BY_TRANSPORT]);
    expect(analysis.findings[0].message).toMatch(/rises by 700 ms.*falls again/);
  });
});

test('where nothing decides a change of delay, the finding says so', async () => {
  const analysis = await analyseFrames(delayed(buildFrames([CALL]), isUplinkMedia, reroute(4.5, 0.4)));
  expect(blamesOf(analysis)).toEqual(['rtp-delay-change info sender-or-transport']);
  expect(analysis.findings[0].message).toContain('Nothing in the capture shows');
});

describe("a change of delay is the sender's", () => {
  test('where the other calls of the BTS stay on time', async () => {
    const faults = { uplinkRtp: rewrite(220, Infinity, (packet) => (packet.delay += 0.4)) };
    const analysis = await analyseCalls([{ ...SITE[0], faults }, SITE[1]]);
    expect(blamesOf(analysis)).toEqual(['rtp-timestamp error bts']);
  });

  test.each([8, 3, -3])('where it steps by %i periods at each talk-spurt', async (periods) => {
    const uplinkRtp = (packets) =>
      [1, 2, 3, 4, 5, 6, 7].forEach((spurt) => shiftTimestamps(spurt * 100, periods * 160)(packets));
    const analysis = await analyseCalls({ ...CALL, faults: { uplinkRtp } });
    expect(blamesOf(analysis)).toEqual(['rtp-timestamp error bts']);
    expect(analysis.findings[0].occurrences).toHaveLength(7);
  });

  test('also while a queue is full', async () => {
    const frames = buildFrames([{ ...CALL, faults: { uplinkRtp: shiftTimestamps(300, 50 * 160) } }]);
    expect(blamesOf(await analyseFrames(delayed(frames, isUplinkMedia, queue(3, 0.4))))).toContain(
      'rtp-timestamp error bts',
    );
  });
});
