import { describe, expect, test } from 'vitest';
import { frameNumberOf } from '../../dissectors/um/multiframe';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { alter, lose, move, omit, setMarker, withhold } from '../../samples/builder/faults';
import { analyseCalls, analyseFrames, analyseSample, blamesOf, findingsOf, tracksOf } from '../testing/analyse';
import { machineLog, open, textOf } from './testing/logs';

// Speech 0-29; SID_FIRST 30; updates 33, 41, 49, 57; speech 60-89; SID_FIRST 90; updates 93, 101, 109; speech 114-153.
const SCRIPT = 'talk 30, pause 30, talk 30, pause 24, talk 40, pause 14';
const call = (more: Partial<CallScript> = {}): CallScript => ({
  rate: 'full',
  uplink: SCRIPT,
  sources: ['rsl', 'log', 'rtp'],
  ...more,
});
const keeping = (script: CallScript, isKept: (text: string, index: number) => boolean) =>
  analyseFrames(buildFrames([script]).filter((frame, index) => !textOf(frame) || isKept(textOf(frame)!, index)));

describe.each(['full', 'half'] as const)('the log of a sysmoBTS at %s rate', (rate) => {
  const busy =
    'talk 30, pause 1, talk 9, pause 4, talk 9, facch, talk 9, pause 20, facch, pause 21, talk 9, pause 12, talk 9';

  test.each([[['rsl', 'log', 'rtp']], [['log', 'rtp']], [['rsl', 'log']], [['rsl', 'trxd', 'log', 'rtp']]] as const)(
    'shows a conformant call as one channel without a fault: %s',
    async (sources) => {
      const analysis = await analyseCalls(call({ rate, uplink: busy, downlink: busy, sources }));
      expect(analysis.channels).toHaveLength(1);
      expect(tracksOf(analysis)).toEqual(expect.arrayContaining(['uplink phy', 'downlink phy']));
      expect(findingsOf(analysis).filter((finding) => !finding.includes('info') || finding.endsWith('phy'))).toEqual(
        [],
      );
    },
  );

  test.each([
    ['sid-update-missing warning ms', { mobile: omit(41) }],
    ['sid-update-period warning ms', { mobile: move(41, 39) }],
    ['onset-missing warning ms', { mobile: alter(60, { leadIn: 'none' }) }],
    ['frame-not-forwarded error bts', { uplinkRtp: withhold(41) }],
    ['rtp-loss', { uplinkRtp: lose(41) }],
  ])('names one party: %s', async (expected, faults) => {
    const blames = blamesOf(await analyseCalls(call({ rate, faults })));
    expect(blames).toEqual([expect.stringContaining(expected)]);
  });

  test('does not name the mobile for what a fade took', async () => {
    const analysis = await analyseCalls(call({ rate, fades: [[39, 5]] }));
    expect(blamesOf(analysis)).toEqual(['sid-update-missing warning ms-radio-or-bts']);
  });

  test.each([2, 3, 5, 7, 11])('proves nothing by a missing line: every %d. is dropped', async (step) => {
    const analysis = await keeping(call({ rate, downlink: SCRIPT }), (_, index) => index % step !== 0);
    expect(tracksOf(analysis)).toContain('uplink phy');
    expect(findingsOf(analysis)).toEqual([]);
  });

  test("leaves RTP's finding as it is where the lines of that period are missing", async () => {
    const frameNumber = 104_000 + 13 * 13 + 8;
    const analysis = await keeping(
      call({ rate, faults: { mobile: omit(41) } }),
      (text) => !text.startsWith(`${frameNumber}/`),
    );
    expect(blamesOf(analysis)).toEqual(['sid-update-missing warning ms-radio-or-bts']);
    expect(analysis.channels[0].notes.join()).toContain('does not show 1 period');
  });

  test('blames the BTS for speech without ONSET, with the missing marker as its trigger', async () => {
    const faults = { downlinkRtp: setMarker(60, false), downlinkAir: alter(60, { leadIn: 'none' }) };
    const analysis = await analyseCalls(call({ rate, downlink: SCRIPT, faults }));
    expect(blamesOf(analysis)).toEqual(['onset-missing warning bts']);
    expect(analysis.findings[0].knownCause).toContain('marker');
  });
});

test('a log of the DTX lines alone blames the BTS for a SID_FIRST that it did not pass on', async () => {
  const script = call({
    rate: 'half',
    uplink: 'talk 30, pause 30, talk 30, pause 24, talk 40',
    faults: { uplinkRtp: withhold(90) },
  });
  const analysis = await keeping(script, (text) => text.includes('DTX:'));
  expect(blamesOf(analysis)).toEqual(['frame-not-forwarded error bts']);
  expect(analysis.verdict.text).toContain('DTX is in use');
});

test('the notices of OsmoBTS 1.5, which name no lchan, belong to the primitive before them', async () => {
  const texts = buildFrames([call(), call({ timeslot: 3, uplink: 'talk 9, pause 22, talk 9' })]).flatMap(
    (frame) => textOf(frame) ?? [],
  );
  const { analysis } = await open({ 'bts.log': texts.join('\n').replace(/^\(bts=.*?\) /gm, '') });
  expect(analysis.tracks.map((track) => track.counts().onset)).toEqual([2, 1]);
});

test('the lines of a call in FR give no track of AMR', async () => {
  const lines = Array.from({ length: 20 }, (_, period) => {
    const [channel, hex] = period % 5 === 0 ? ['FACCH', '03 '.repeat(23)] : ['TCH', `01 d0 ${'3c '.repeat(32)}`];
    return `${frameNumberOf(24_000 + period, 'full', 0)}/78/00/11/12 Rx PH-DATA.ind ${channel}/F (hL2 000200bb): ${hex}, Meas`;
  });
  expect((await open({ 'bts.log': lines.join('\n') })).analysis.tracks).toEqual([]);
});

test("the real osmo-bts-trx's log tells the mobile's faults from its own", async () => {
  const { findings } = await analyseSample('bts-log.pcap.gz');
  const uplink = findings
    .filter(({ direction }) => direction === 'uplink')
    .map(({ rule, blame }) => `${rule} ${blame}`);
  expect([...new Set(uplink)].sort()).toEqual([
    'frame-mismatch bts',
    'marker-missing bts',
    'onset-missing ms',
    'sid-first-missing ms',
    'sid-update-first-timing ms',
    'sid-update-missing ms',
    'sid-update-period ms',
  ]);
});

test.each([
  ['is missing on half rate where no update was due', 6, ['onset-missing']],
  ['is not asked for where an update may have been inhibited', 9, []],
  ['is not asked for after a fade took the update', 14, ['sid-update-missing']],
])('in the log of osmo-bts-trx an ONSET %s', async (_, distance, rules) => {
  const speech = `00 04 ${'a4 '.repeat(12)}`;
  const payloads = [speech, speech, speech, '', '00 44 00 00 00 00 00', '', '00 44 26 c7 8c b2 90'];
  payloads.push(...Array(distance - 1).fill(''), speech, speech);
  const lines = payloads.map(
    (hex, period) =>
      `${frameNumberOf(24_000 + period, 'half', 0)}/78/00/11/12 (bts=0,trx=0,ts=6) TCH/H(0): Rx -> RTP: ${hex}`,
  );
  const { analysis } = await open({ 'bts.log': lines.join('\n') });
  expect(analysis.findings.map(({ rule }) => rule)).toEqual(rules);
});

describe("the lines of OsmoBTS's own state machine", () => {
  test('give its frames, and no all-clear for what they do not show', async () => {
    const { analysis } = await open({ 'bts.log': machineLog('half-good') });
    expect(analysis.findings).toEqual([]);
    expect(analysis.tracks[0].counts()).toMatchObject({
      sid_first_p1: 4,
      sid_first_p2: 4,
      onset: 3,
      sid_update_inh: 1,
    });
    expect(analysis.verdict.text).toContain('not judged');
  });

  test.each([
    [
      'full-bad',
      [
        'Speech resumed after a silence without the ONSET',
        'not permit the event "Voice" in the state "SID-FIRST (P1)"',
      ],
    ],
    ['full-facch', ['from "SID-FIRST (P1)" to "SID-FIRST (Inh, FACCH)"']],
  ])('give its faults: %s', async (name, messages) => {
    const { analysis } = await open({ 'bts.log': machineLog(name) });
    expect(analysis.findings.map(({ message }) => message)).toEqual(
      messages.map((each) => expect.stringContaining(each)),
    );
  });

  test('give an error even at the default level, with no frame number and no time', async () => {
    const errors = machineLog('full-bad')
      .split('\n')
      .filter((line) => line.includes('ERROR'));
    const { analysis } = await open({ 'bts.log': errors.join('\n') });
    expect(blamesOf(analysis)).toEqual(['bts-dtx-error warning bts']);
    expect(analysis.tracks[0].hasFrameNumbers).toBe(false);
  });
});
