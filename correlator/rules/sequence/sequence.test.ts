import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../../samples/builder/build-capture';
import { type CallScript, mediaEnds, withDefaults } from '../../../samples/builder/call';
import { omit, withhold } from '../../../samples/builder/faults';
import { type Frame, noFrame } from '../../../samples/builder/script';
import { merged, SipCall } from '../../../samples/builder/sessions';
import { alarmsOf, analyseCalls, analyseFrames } from '../../testing/analyse';

describe('updates after a handover', () => {
  /** A call that begins in a pause, with updates in these periods. */
  const callWith = (updates: number[], sources: CallScript['sources']): CallScript => {
    const mobile = (frames: Frame[]) => {
      const update = frames[3];
      for (let period = 0; period < 50; period++)
        frames[period] = updates.includes(period) ? update : noFrame(update.mode);
    };
    return { rate: 'full', uplink: 'pause 50, talk 20, pause 20', sources, faults: { mobile } };
  };
  const run = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

  test.each([
    ['12 in a row', [...run(0, 12), 19, 27, 35, 43]],
    [
      "12 extra ones around the old cadence, as the reference encoder's sid_sync sends them",
      [...run(0, 6), ...run(8, 6), ...run(16, 3), 24, 32, 40, 48],
    ],
  ])('without RSL, %s are legal', async (_, updates) => {
    expect(alarmsOf(await analyseCalls(callWith(updates, ['trxd'])))).toEqual([]);
  });

  test('many more are not', async () => {
    const analysis = await analyseCalls(callWith(run(0, 50), ['trxd']));
    expect(alarmsOf(analysis)).toEqual(['sid-update-period error uplink air']);
  });

  test('nor are 12 where RSL shows a new call', async () => {
    const analysis = await analyseCalls(callWith([...run(0, 12), 19, 27, 35, 43], ['rsl', 'trxd']));
    expect(alarmsOf(analysis)).toEqual(['sid-update-period error uplink air']);
  });
});

test('a FACCH excuses a hole only where the call may be on GSM', async () => {
  const script: CallScript = {
    rate: 'full',
    uplink: 'talk 60',
    sources: ['rtp'],
    faults: { uplinkRtp: withhold(30, 31) },
  };
  const rtp = buildFrames([script]);
  const sip = new SipCall().request(-10, 'INVITE', { endpoint: mediaEnds(withDefaults(script)).gateway });
  const [bare] = (await analyseFrames(rtp)).findings;
  const [overSip] = (await analyseFrames(merged(sip.frames, rtp))).findings;
  expect(bare).toMatchObject({ rule: 'speech-gap', severity: 'info', message: expect.stringContaining('FACCH') });
  expect(overSip).toMatchObject({ rule: 'speech-gap', severity: 'warning' });
  expect(overSip.message).not.toContain('FACCH');
});

test('only the uplink hints at phones', async () => {
  const script = 'talk 20, pause 20, facch, pause 20, talk 10';
  const faults = { mobile: omit(41), downlinkAir: omit(41) };
  const { findings } = await analyseCalls({
    rate: 'full',
    uplink: script,
    downlink: script,
    sources: ['gsmtap'],
    faults,
  });
  const hints = findings.map(({ direction, message }) => [direction, message.includes('phones')]);
  expect(hints.sort()).toEqual([
    ['downlink', false],
    ['uplink', true],
  ]);
});
