import { describe, expect, test } from 'vitest';
import { stretchesOf } from './scenarios';
import { analyseCalls, analyseSample, findingsOf, tracksOf } from './testing/analyse';

const PLAIN = 'talk 20, pause 30, talk 20, pause 6';
const PLAIN_PHASES = ['talk-spurt', 'end-of-voice', 'silence', 'onset'];

/** A script, and the periods from the call's first that the scenario must cover on the air. */
const SCENARIOS = [
  ...['afs', 'ahs'].flatMap((rate) =>
    ['ul', 'dl'].flatMap((way) => [
      ...PLAIN_PHASES.map((phase, index) => [`${rate}-${way}-${phase}`, PLAIN, [10, 21, 35, 50][index]]),
      [`${rate}-${way}-facch-in-silence`, 'talk 20, pause 15, facch, pause 20, talk 10, pause 6', 36],
    ]),
  ),
  ...['ul', 'dl'].flatMap((way) => [
    [`afs-${way}-speech-after-sid-first`, 'talk 20, pause 1, talk 20, pause 6', 21],
    [`ahs-${way}-inhibit-sid-first`, 'talk 20, pause 1, talk 20, pause 6', 21],
    [`ahs-${way}-inhibit-sid-update`, 'talk 20, pause 12, talk 20, pause 6', 32],
  ]),
] as [string, string, number][];

const scenariosOn = (track, channel) =>
  stretchesOf(track, channel, -Infinity, Infinity).map(({ scenario }) => scenario);

test('there are the 18 scenarios of the manual and the 8 of its later edition', () => {
  expect(new Set(SCENARIOS.map(([id]) => id)).size).toBe(26);
});

test.each(SCENARIOS)('%s is recognised and gives no finding', async (id, script, period) => {
  const side = id.includes('-ul-') ? 'uplink' : 'downlink';
  const analysis = await analyseCalls({ rate: id.startsWith('afs') ? 'full' : 'half', [side]: script });
  expect(findingsOf(analysis)).toEqual([]);

  const [channel] = analysis.channels;
  const air = channel.tracks.find(({ tap }) => tap === 'air')!;
  const at = air.periods[0] + period;
  expect(stretchesOf(air, channel, at, at).map(({ scenario }) => scenario)).toEqual([id]);

  // A downlink FACCH starts in the BTS, after RTP.
  const rtp = channel.tracks.find(({ tap }) => tap === 'rtp')!;
  expect(scenariosOn(rtp, channel).includes(id)).toBe(!id.endsWith('dl-facch-in-silence'));
});

test('stretches follow one another without a hole', async () => {
  const { channels } = await analyseCalls({ rate: 'half', uplink: PLAIN });
  const [air] = channels[0].tracks;
  const stretches = stretchesOf(air, channels[0], -Infinity, Infinity);
  expect(
    stretches
      .slice(0, 5)
      .map(({ label, period, lastPeriod }) => [label, period - air.periods[0], lastPeriod - period + 1]),
  ).toEqual([
    ['Onset', 0, 1],
    ['Talk-spurt', 1, 19],
    ['End of voice', 20, 5],
    ['Silence', 25, 25],
    ['Onset', 50, 1],
  ]);
});

describe.each(['afs', 'ahs'])('the conformant %s sample', (rate) => {
  test('shows every scenario of its rate at four taps, and has no finding', async () => {
    const analysis = await analyseSample(`scripted-${rate}-conformant.pcap.gz`);
    expect(findingsOf(analysis)).toEqual([]);
    expect(tracksOf(analysis)).toEqual(['uplink air', 'uplink rtp', 'downlink rtp', 'downlink air']);
    const [channel] = analysis.channels;
    const shown = new Set(channel.tracks.flatMap((track) => scenariosOn(track, channel)));
    expect([...shown].sort()).toEqual(
      SCENARIOS.map(([id]) => id)
        .filter((id) => id.startsWith(rate))
        .sort(),
    );
    expect(channel.verdict.text).toBe('DTX is in use in both directions, and no fault is found.');
  });
});
