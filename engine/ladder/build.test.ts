import { describe, expect, test } from 'vitest';
import type { CallScript } from '../../samples/builder/call';
import { alter, lose, move, omit, setMarker, shiftTimestamps } from '../../samples/builder/faults';
import { exported, openCalls, openSample, trackOf } from '../export/testing/open';
import { spanOfTracks } from '../time-span';
import type { OpenCapture } from '../types';
import { stampText, wordsOf } from './arrows';
import { buildLadder } from './build';
import { ladderQueries } from './queries';
import type { Arrow, Ladder, Step } from './types';

// Speech 0-29; SID_FIRST 30; updates 33, 41, 49, 57; speech 60-89.
const SCRIPT = 'talk 30, pause 30, talk 30, pause 14';
const ALL = [{ period: -Infinity, lastPeriod: Infinity, cycle: 1 }];

function stepsOf({ rows }: Ladder) {
  return rows.filter((row) => row.type === 'step');
}

function ladderOf(open: OpenCapture, trackName: string, unfolded = ALL) {
  const track = trackOf(open, trackName);
  const { from, to } = spanOfTracks([track]);
  return buildLadder(open.analysis, { subject: { track: track.id, from, to }, unfolded, mostRows: 1000 });
}

function findingLadder({ analysis }: OpenCapture, finding = 0) {
  return buildLadder(analysis, { subject: { finding, occurrence: 0 }, unfolded: ALL, mostRows: 1000 });
}

const lineOf = (arrows: readonly Arrow[]) => arrows.map((arrow) => wordsOf(arrow).trim()).join(' | ');
const linesOf = (steps: Step[]) => steps.map(({ observed }) => lineOf(observed));

async function scenario(
  rate: 'full' | 'half',
  direction: 'uplink' | 'downlink',
  script: string,
  id: string,
  count: number,
) {
  const steps = stepsOf(ladderOf(await openCalls({ rate, [direction]: script }), `${direction} air`));
  const start = steps.findLastIndex((step) => step.scenario?.id === id);
  return linesOf(steps.slice(start, start + count));
}

describe("the manual's charts", () => {
  test('full rate, uplink, end of voice', async () => {
    expect(await scenario('full', 'uplink', SCRIPT, 'afs-ul-end-of-voice', 5)).toEqual([
      'SID_FIRST (1–4) + N (5–8) | PH-DATA.ind Amr (N) | RTP speech N 5.9 kbit/s',
      '4 bursts suppressed | PH-DATA.ind Amr (SID_FIRST) | RTP SID_FIRST',
      '4 bursts suppressed | PH-DATA.ind NA',
      'SID_UPDATE (1–8) | PH-DATA.ind NA',
      '4 bursts suppressed | PH-DATA.ind Amr (SID_UPDATE) | RTP SID_UPDATE',
    ]);
  });

  test('full rate, downlink, onset', async () => {
    expect(await scenario('full', 'downlink', SCRIPT, 'afs-dl-onset', 1)).toEqual([
      'RTP speech N 5.9 kbit/s, marker | PH-RTS.ind | PH-DATA.req Amr_Onset | PH-DATA.req Amr (N) | speech N (1–4) + ONSET (5–8)',
    ]);
  });

  test('half rate, downlink, end of voice', async () => {
    expect(await scenario('half', 'downlink', SCRIPT, 'ahs-dl-end-of-voice', 5)).toEqual([
      'RTP SID_FIRST | PH-RTS.ind | PH-DATA.req Amr_SidFirstP1 | SID_FIRST_P1 (1–2) + N (3–4)',
      'PH-RTS.ind | PH-DATA.req Amr_SidFirstP2 | SID_FIRST_P2 (1–2) + P1 (3–4)',
      'PH-RTS.ind | PH-EMPTY-FRAME.req | 2 bursts suppressed',
      'RTP SID_UPDATE | PH-RTS.ind | PH-DATA.req Amr (SID_UPDATE) | SID_UPDATE (1–4)',
      'PH-RTS.ind | PH-EMPTY-FRAME.req | SID_UPDATE (5–8)',
    ]);
  });

  test('half rate, uplink, inhibited update: no SID reaches RTP', async () => {
    expect(
      await scenario('half', 'uplink', 'talk 30, pause 12, talk 20, pause 5', 'ahs-ul-inhibit-sid-update', 3),
    ).toEqual([
      'SID_UPDATE (1–4) | PH-DATA.ind NA',
      'speech N (1–2) + SID_UPDATE_INH | PH-DATA.ind Amr_SidUpdateInH',
      'speech N (1–2) + N (3–4) | PH-DATA.ind Amr (N) | RTP speech N 5.9 kbit/s, marker',
    ]);
  });
});

describe.each([
  ['full', 'uplink'],
  ['full', 'downlink'],
  ['half', 'uplink'],
  ['half', 'downlink'],
] as const)('%s rate, %s', (rate, direction) => {
  const call = { rate, [direction]: 'talk 30, pause 1, talk 9, pause 12, talk 8, pause 4, talk 8, pause 30, talk 20' };
  const middle = (ladder: Ladder) => {
    const lines = linesOf(stepsOf(ladder));
    const start = lines.findIndex((line) => line.includes('SID_FIRST'));
    return lines.slice(start, start + 70);
  };

  test.each([
    ['air', 'rtp', ['rsl', 'rtp']],
    ['rtp', 'air', ['rsl', 'trxd']],
  ] as const)(
    '%s inferred from %s is what a capture of both shows, and says that it is inferred',
    async (missing, tap, sources) => {
      const partial = ladderOf(await openCalls({ ...call, sources }), `${direction} ${tap}`);
      expect(middle(partial)).toHaveLength(70);
      expect(middle(partial)).toEqual(middle(ladderOf(await openCalls(call), `${direction} air`)));
      const arrows = stepsOf(partial).flatMap(({ observed }) => observed);
      expect(arrows.filter(({ lane, observed, packet }) => lane === missing && (observed || packet))).toEqual([]);
      expect(arrows.filter(({ lane, absent, packet }) => lane === tap && !absent && !packet)).toEqual([]);
    },
  );
});

describe('a finding', () => {
  const cases: [string, CallScript][] = [
    ['sid-update-missing', { rate: 'full', uplink: SCRIPT, faults: { mobile: omit(41) } }],
    ['sid-update-period', { rate: 'half', uplink: SCRIPT, faults: { mobile: move(41, 39) } }],
    ['sid-update-first-timing', { rate: 'full', uplink: SCRIPT, faults: { mobile: move(33, 35) } }],
    ['sid-first-missing', { rate: 'half', uplink: SCRIPT, faults: { mobile: omit(30) } }],
    ['onset-missing', { rate: 'full', uplink: SCRIPT, faults: { mobile: alter(60, { leadIn: 'none' }) } }],
    ['marker-missing', { rate: 'full', uplink: SCRIPT, faults: { uplinkRtp: setMarker(60, false) } }],
    ['rtp-loss', { rate: 'full', uplink: SCRIPT, faults: { uplinkRtp: lose(15, 16) } }],
  ];

  test.each(cases)(
    '%s: expected is the same call without the fault, and differences are marked',
    async (rule, call) => {
      const open = await openCalls(call);
      expect(open.analysis.findings[0].rule).toBe(rule);
      const steps = stepsOf(findingLadder(open));
      const sound = stepsOf(
        ladderOf(await openCalls({ ...call, faults: {} }), `${call.uplink ? 'uplink' : 'downlink'} air`),
      );
      const soundLines = steps.map(({ period }) => lineOf(sound.find((step) => step.period === period)!.observed));

      expect(steps.map(({ expected }) => lineOf(expected!))).toEqual(soundLines);
      const differs = linesOf(steps).map((line, row) => line !== soundLines[row]);
      expect(differs).toContain(true);
      expect(steps.map(({ marked }) => marked.length > 0)).toEqual(differs);
    },
  );

  test('whose fault is not in the sequence has one chart, with its packet marked', async () => {
    const open = await openCalls({ rate: 'full', uplink: SCRIPT, faults: { uplinkRtp: shiftTimestamps(70, 80) } });
    const ladder = findingLadder(open);
    const marked = stepsOf(ladder).flatMap((step) => step.observed.filter(({ lane }) => step.marked.includes(lane)));
    expect(ladder.hasExpected).toBe(false);
    expect(marked.map(({ packet }) => packet)).toEqual([open.analysis.findings[0].occurrences[0].packet]);
  });

  test.each(['afs-faults.pcap.gz', 'ahs-faults.pcap.gz', 'virtual.pcap.gz'])(
    'of the real BTS in %s is always marked',
    async (name) => {
      const open = await openSample(name);
      const unmarked = open.analysis.findings.filter(({ id }) =>
        stepsOf(findingLadder(open, id)).every(({ marked }) => marked.length === 0),
      );
      expect(open.analysis.findings.length).toBeGreaterThan(2);
      expect(unmarked.map(({ rule }) => rule)).toEqual([]);
    },
  );
});

test('long runs fold without losing a period, and unfold one level at a time', async () => {
  const open = await openCalls({ rate: 'full', uplink: 'talk 200, pause 200, talk 20' });
  const foldsOf = ({ rows }: Ladder) => rows.filter((row) => row.type === 'fold');
  const periodsOf = ({ rows }: Ladder) =>
    rows.reduce((sum, row) => sum + (row.type === 'fold' ? row.lastPeriod - row.period + 1 : 1), 0);
  const closed = ladderOf(open, 'uplink air', []);
  const updates = foldsOf(closed).find(({ cycle }) => cycle === 8)!;
  const opened = ladderOf(open, 'uplink air', [updates]);

  expect(closed.rows.length).toBeLessThan(30);
  expect(foldsOf(closed)[0].text).toBe('197 more periods of speech · 3.9 s');
  expect(updates.text).toMatch(/^2\d more SID_UPDATEs, 8 periods apart/);
  expect(foldsOf(opened).map(({ cycle }) => cycle)).not.toContain(8);
  expect(foldsOf(opened).length).toBeGreaterThan(20);
  expect([periodsOf(closed), periodsOf(opened)]).toEqual([420, 420]);
});

describe('a timestamp fault', () => {
  const ladderFor = (open: OpenCapture) => {
    const { id } = open.analysis.findings.find(({ rule }) => rule === 'rtp-timestamp')!;
    return ladderQueries.ladder(open, { subject: { finding: id, occurrence: 0 }, unfolded: ALL, mostRows: 1000 });
  };
  const stampOf = (arrows: readonly Arrow[] | null) => arrows?.find(({ lane }) => lane === 'rtp')?.stamp;
  const markedSteps = (ladder: Ladder) =>
    stepsOf(ladder)
      .filter(({ marked }) => marked.length > 0)
      .map(({ observed, expected }) => [stampOf(observed)?.step, stampOf(expected)?.step]);
  /** Counts packets, not time. */
  const frozen = (packets) =>
    packets.forEach((packet, index) => (packet.timestamp = packets[0].timestamp + 160 * index));

  describe.each([
    ['uplink', ['rsl', 'trxd', 'rtp']],
    ['uplink', ['rtp']],
    ['downlink', ['rsl', 'rtp']],
  ] as const)('%s, seen in %j', (direction, sources) => {
    const callWith = (fault) =>
      openCalls({ rate: 'full', [direction]: SCRIPT, sources, faults: { [`${direction}Rtp`]: fault } });

    test('in a pause marks the packets and no idle period, and expects what a sound call sends', async () => {
      const open = await callWith(frozen);
      const ladder = await ladderFor(open);
      expect(markedSteps(ladder)).toEqual([3, 8, 8, 8, 3].map((periods) => [160, 160 * periods]));
      const stamps = stepsOf(ladder).flatMap(({ period, expected }) => stampOf(expected)?.value - 160 * period || []);
      expect(stamps.length).toBeGreaterThan(6);
      expect(new Set(stamps).size).toBe(1);
    });

    test.each([80, -480, 160_000])('of %i marks the one packet that steps wrongly', async (ticks) => {
      expect(markedSteps(await ladderFor(await callWith(shiftTimestamps(70, ticks))))).toEqual([[160 + ticks, 160]]);
    });
  });

  test.each(['svg', 'msc', 'html'] as const)('shows both timestamps in %s', async (format) => {
    const uplinkRtp = shiftTimestamps(70, 80);
    const open = await openCalls({ rate: 'full', uplink: SCRIPT, faults: { uplinkRtp } });
    const marked = stepsOf(await ladderFor(open)).find((step) => step.marked.length > 0)!;
    const texts = [marked.observed, marked.expected].map((arrows) => stampText(stampOf(arrows)!));
    const file = (await exported(open, { format })).toString();
    expect(texts).toEqual([expect.stringMatching(/^ts \d+ \(\+240\)$/), expect.stringMatching(/^ts \d+ \(\+160\)$/)]);
    for (const text of texts) expect(file).toContain(text);
    expect(file).not.toContain('no packet');
  });
});
