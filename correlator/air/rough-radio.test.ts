import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { alter, move, omit } from '../../samples/builder/faults';
import { CLEAN_SNR_DB, rayleigh } from '../../samples/builder/radio-path';
import { alarmsOf, analyseCalls, analyseFrames, findingsOf } from '../testing/analyse';

/** Each 100 periods: SID_FIRST in period 40, and updates in 43, 51, 59 and so on. */
const TALK = Array(8).fill('talk 40, pause 60').join(', ');
const RATES = ['full', 'half'] as const;
const cipher = { algorithm: 1, key: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };
const call = (more: Partial<CallScript>): CallScript => ({
  rate: 'full',
  uplink: TALK,
  sources: ['rsl', 'trxd'],
  ...more,
});
const accusations = ({ findings }) =>
  findings
    .filter(({ blame }) => blame !== 'radio')
    .map(({ rule, blame, occurrences }) => `${rule} ${blame} x${occurrences.length}`);

describe('fading', () => {
  test.each(RATES.flatMap((rate) => [1, 2, 3].map((seed) => [rate, seed] as const)))(
    'a walk at %s rate accuses neither mobile nor BTS (seed %i)',
    async (rate, seed) => {
      const path = { snrAt: rayleigh(12, 2.5, seed) };
      const analysis = await analyseCalls(call({ rate, path, sources: ['rsl', 'trxd', 'rtp'] }));
      expect(accusations(analysis)).toEqual([]);
      expect(analysis.findings.length).toBeGreaterThan(0);
      expect(analysis.findings.length).toBeLessThanOrEqual(2);
    },
  );

  test('first frames of 12.2 that pass for FR are no change of mode', async () => {
    for (let step = 0; step < 80; step++) {
      const snrAt = (time: number) => (time < 0.2 ? 2 + step / 20 : CLEAN_SNR_DB);
      const blind = { uplink: 'talk 30, pause 12', codecSet: [7], sources: ['gsmtap'], timeslot: step % 8 } as const;
      const analysis = await analyseCalls(call({ ...blind, path: { snrAt } }));
      expect([step, accusations(analysis), analysis.channels[0].codecSet]).toEqual([step, [], [7]]);
    }
  });

  test('one missing update is found on a fair link', async () => {
    const analysis = await analyseCalls(call({ path: { snrAt: rayleigh(28, 2.5, 1) }, faults: { mobile: omit(251) } }));
    expect(accusations(analysis)).toEqual(['sid-update-missing ms x1']);
  });

  test('it is found on a link that is noisy but steady', async () => {
    const analysis = await analyseCalls(call({ path: { snrAt: () => 5 }, faults: { mobile: omit(251) } }));
    expect(accusations(analysis)).toEqual(['sid-update-missing ms x1']);
  });

  describe('among sudden fades', () => {
    const fadesInTalk = [10, 113, 214, 315, 416].map((period) => period / 50);
    const snrAt = (time: number) => (fadesInTalk.some((at) => Math.abs(time - at) < 0.03) ? -20 : CLEAN_SNR_DB);

    test('one missing update proves nothing', async () => {
      const analysis = await analyseCalls(call({ path: { snrAt }, faults: { mobile: omit(251) } }));
      expect(accusations(analysis)).toEqual([]);
    });

    test('nor does a long wait for the first update, as one may have faded before it', async () => {
      const analysis = await analyseCalls(call({ path: { snrAt }, faults: { mobile: move(143, 149) } }));
      expect(alarmsOf(analysis)).not.toContain('sid-update-first-timing error uplink air');
      const onCleanLink = await analyseCalls(call({ faults: { mobile: move(143, 149) } }));
      expect(alarmsOf(onCleanLink)).toContain('sid-update-first-timing error uplink air');
    });

    test('a habit is proof', async () => {
      const everyPause = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((pause) => [51, 67, 83].map((due) => 100 * pause + due));
      const analysis = await analyseCalls(call({ path: { snrAt }, faults: { mobile: omit(...everyPause) } }));
      expect(alarmsOf(analysis)).toContain('sid-update-missing error uplink air');
    });
  });

  test('the second period of a half-rate update shows that the first was sent', async () => {
    const analysis = await analyseCalls(call({ rate: 'half', fades: [[51, 1]] }));
    expect(findingsOf(analysis)).toEqual(['radio-loss info uplink air']);
  });
});

describe('what else is on the channel', () => {
  const farCall = { script: Array(12).fill('pause 27, talk 35').join(', '), snrDb: 5 };

  test.each(RATES)('a much weaker call in the pauses at %s rate hides no fault and adds none', async (rate) => {
    const analysis = await analyseCalls(call({ rate, path: { farCall }, faults: { mobile: omit(251) } }));
    expect(accusations(analysis)).toEqual(['sid-update-missing ms x1']);
    expect(analysis.tracks[0].counts().speech).toBe(320);
  });

  test.each(RATES)('nor does one that is only 15 dB weaker, at %s rate', async (rate) => {
    const path = { farCall, snrAt: () => farCall.snrDb + 15 };
    const analysis = await analyseCalls(call({ rate, path, faults: { mobile: omit(251) } }));
    expect(accusations(analysis)).toEqual(['sid-update-missing ms x1']);
    expect(analysis.tracks[0].counts().speech).toBe(320);
  });

  test.each(RATES)('a fading mobile at %s rate is not accused of what the weaker call sends', async (rate) => {
    const analysis = await analyseCalls(call({ rate, path: { farCall, snrAt: rayleigh(28, 2.5, 1) } }));
    expect(accusations(analysis)).toEqual([]);
  });

  test.each([CLEAN_SNR_DB, 22])(
    'ciphered bursts at %i dB just before an ONSET are no frame that it overwrote',
    async (snrDb) => {
      const path = { farCall: { script: 'pause 64, talk 4, pause 50', snrDb, cipher } };
      const analysis = await analyseCalls(call({ uplink: 'talk 40, pause 26, talk 40', path }));
      expect(accusations(analysis)).toEqual([]);
    },
  );

  test('noise that resembles the training sequence hides no fault', async () => {
    const faults = { mobile: omit(151, 251, 367, 475) };
    const analysis = await analyseCalls(call({ sources: ['gsmtap'], path: { bendsNoise: true }, faults }));
    expect(findingsOf(analysis)).toEqual(['sid-update-missing error uplink air']);
    expect(analysis.findings[0].occurrences).toHaveLength(4);
  });

  test('that noise alone is no call', async () => {
    const silent = call({ uplink: 'pause 3000', sources: ['gsmtap'], path: { bendsNoise: true }, fades: [[0, 3001]] });
    expect((await analyseCalls(silent)).channels).toEqual([]);
  });
});

describe('hopping that cannot be followed', () => {
  const hopping = { trxs: 4, hsn: 13, maio: 1 };
  const expectNotJudged = (analysis, text: string) => {
    expect(analysis.channels).toHaveLength(1);
    expect(analysis.findings.map(({ rule }) => rule)).toEqual(['lchan-undecodable']);
    expect(analysis.findings[0].message).toContain(text);
  };

  test('with RSL that lacks the frequencies, it is one channel of the TRX that activated it', async () => {
    // The cell allocation is sent 10 periods before the call, and the capture lacks it.
    const frames = buildFrames([call({ hopping, trx: 2, downlink: TALK })]).filter(({ time }) => time !== -0.2);
    const analysis = await analyseFrames(frames);
    expectNotJudged(analysis, 'does not list its frequencies');
    expect(analysis.channels[0].id).toBe('trx2-ts2#1');
  });

  test.each([
    ['full', hopping],
    ['half', hopping],
    ['full', { trxs: 2, hsn: 0, maio: 0 }],
    ['half', { trxs: 2, hsn: 0, maio: 0 }],
  ] as const)('without RSL, the bursts show it: %s rate, %o', async (rate, hopping) => {
    const analysis = await analyseCalls(call({ rate, hopping, downlink: TALK, sources: ['trxd'] }));
    expectNotJudged(analysis, 'seems to hop');
  });

  test.each([
    ['full', hopping],
    ['half', { trxs: 2, hsn: 0, maio: 0 }],
  ] as const)('a capture that begins after the call shows one channel: %s rate, %o', async (rate, hopping) => {
    const script = call({ rate, hopping, trx: 1, downlink: TALK, sources: ['rsl', 'trxd', 'rtp'] });
    const analysis = await analyseFrames(buildFrames([script]).filter(({ time }) => time > 3));
    expectNotJudged(analysis, 'seems to hop');
    expect(analysis.channels[0].notes.join()).toContain('does not hold its activation');
    expect(analysis.channels[0].verdict.text).toMatch(/^The channel hops.* In RTP: DTX is in use/);
  });

  test('without TRXC, a ciphered call with its frequencies in RSL is one channel', async () => {
    const frames = buildFrames([call({ hopping, cipher, downlink: TALK, sources: ['rsl', 'trxd', 'rtp'] })]);
    const analysis = await analyseFrames(frames.filter(({ bytes }) => !Buffer.from(bytes).includes('CMD TXTUNE')));
    expectNotJudged(analysis, 'does not give the ARFCN');
  });

  test('its RTP is still judged', async () => {
    const script = call({ hopping, sources: ['trxd', 'rtp'], faults: { mobile: omit(251) } });
    const analysis = await analyseCalls(script);
    expect(analysis.channels).toHaveLength(1);
    expect(alarmsOf(analysis)).toEqual(['sid-update-missing warning uplink rtp']);
  });

  test('two ciphered calls on one timeslot of two carriers stay two', async () => {
    const analysis = await analyseCalls([0, 1].map((trx) => call({ trx, cipher, sources: ['trxd'] })));
    expect(analysis.channels).toHaveLength(2);
  });
});

test('an ONSET over the end of a FACCH is the fault of its sender, not of the radio', async () => {
  const faults = { downlinkAir: alter(41, { leadIn: 'onset' }) };
  const downlink = 'talk 20, pause 20, facch, facch, pause 20, talk 10';
  const analysis = await analyseCalls({ rate: 'full', downlink, sources: ['gsmtap'], faults });
  expect(findingsOf(analysis)).toEqual(['onset-spurious warning downlink air']);
});
