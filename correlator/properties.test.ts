import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildFrames } from '../samples/builder/build-capture';
import type { CallScript, Faults } from '../samples/builder/call';
import { alter, lose, move, omit, rewrite, setMarker, shiftTimestamps, withhold } from '../samples/builder/faults';
import { alarmsOf, analyseCalls, analyseFrames, findingsOf } from './testing/analyse';

const RUNS = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 40) };

const length = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 6, max: 40 }));
const spurts = (extras: string[]) =>
  fc
    .array(fc.tuple(length, fc.constantFrom('', '', ...extras), length, fc.constantFrom('', '', ...extras), length), {
      minLength: 1,
      maxLength: 4,
    })
    .map((rounds) =>
      rounds.map(
        ([talk, inTalk, pause, inPause, more]) =>
          `talk ${talk}, ${inTalk && `${inTalk}, talk 3, `}pause ${pause}${inPause && `, ${inPause}, pause ${more}`}`,
      ),
    )
    .map((rounds) => `talk 12, ${rounds.join(', ')}, talk 12, pause 8`);

const SOURCES = [
  ['rsl', 'trxd', 'rtp'],
  ['trxd', 'rtp'],
  ['rsl', 'gsmtap', 'rtp'],
  ['gsmtap', 'rtp'],
  ['gsmtap'],
  ['trxd'],
  ['rsl', 'rtp'],
  ['rtp'],
  ['rsl', 'voice', 'rtp'],
] as const;

const calls = (extras: string[], sources: readonly CallScript['sources'][] = SOURCES): fc.Arbitrary<CallScript> =>
  fc.record({
    rate: fc.constantFrom('full', 'half'),
    timeslot: fc.integer({ min: 1, max: 7 }),
    trx: fc.integer({ min: 0, max: 1 }),
    sources: fc.constantFrom(...sources),
    codecSet: fc.constant([0, 2, 4]),
    uplink: spurts(extras),
    downlink: spurts(extras),
  });

const MODES = ['mode 5.9', 'mode 7.4', 'mode 4.75'];
const WITH_FACCH = [...MODES, 'facch', 'facch'];
const fraction = fc.double({ min: 0, max: 1, noNaN: true });

test('a conformant call gives no finding', async () => {
  const property = fc.asyncProperty(calls(MODES), async (call) => {
    const analysis = await analyseCalls(call);
    expect(analysis.channels).toHaveLength(1);
    expect(findingsOf(analysis)).toEqual([]);
  });
  await fc.assert(property, RUNS);
});

test('a conformant call with FACCH gives no warning', async () => {
  await fc.assert(
    fc.asyncProperty(calls(WITH_FACCH), async (call) => {
      expect(alarmsOf(await analyseCalls(call))).toEqual([]);
    }),
    RUNS,
  );
});

test('a conformant call gives no warning wherever the capture starts and ends', async () => {
  const property = fc.asyncProperty(calls(WITH_FACCH), fraction, fraction, async (call, first, second) => {
    const frames = buildFrames([call]);
    const [from, to] = [first, second].sort().map((share) => Math.floor(share * frames.length));
    expect(alarmsOf(await analyseFrames(frames.slice(from)))).toEqual([]);
    expect(alarmsOf(await analyseFrames(frames.slice(0, to)))).toEqual([]);
  });
  await fc.assert(property, RUNS);
});

const WITH_BURSTS = SOURCES.filter((sources) => sources.some((source) => source === 'trxd' || source === 'gsmtap'));

test('fades give no warning but radio-loss', async () => {
  // A fade shorter than the 6 periods between SACCH bursts can take a SID and leave no other trace.
  const fade = fc.tuple(fc.integer({ min: 8, max: 100 }), fc.integer({ min: 6, max: 25 }));
  const property = fc.asyncProperty(
    calls(WITH_FACCH, WITH_BURSTS),
    fc.array(fade, { minLength: 1, maxLength: 2 }),
    async (call, fades) => {
      const alarms = alarmsOf(await analyseCalls({ ...call, fades }));
      expect(alarms.filter((alarm) => !alarm.startsWith('radio-loss'))).toEqual([]);
    },
  );
  await fc.assert(property, RUNS);
});

test('packets that the capture dropped give no warning', async () => {
  const property = fc.asyncProperty(
    calls(WITH_FACCH, WITH_BURSTS),
    fraction,
    fc.integer({ min: 1, max: 200 }),
    async (call, share, count) => {
      const frames = buildFrames([call]);
      // A lone RTP packet that is gone is loss by any evidence, so the drop takes a whole period at least.
      const from = Math.floor(share * (frames.length - 1));
      const until = Math.max(frames[from].time + 0.02, frames[Math.min(frames.length - 1, from + count)].time);
      expect(alarmsOf(await analyseFrames(frames.filter(({ time }, index) => index < from || time > until)))).toEqual(
        [],
      );
    },
  );
  await fc.assert(property, RUNS);
});

/** Each fault is placed by the period of a SID_FIRST, which has 15 frames of speech before it and 30 periods of pause. */
const FAULTS: [string, (first: number) => Faults][] = [
  ['sid-first-missing', (first) => ({ mobile: omit(first) })],
  ['sid-first-missing', (first) => ({ downlinkAir: omit(first) })],
  ['sid-first-repeated', (first) => ({ mobile: alter(first + 19, { kind: 'sid-first' }) })],
  ['sid-update-first-timing', (first) => ({ mobile: move(first + 3, first + 6) })],
  ['sid-update-period', (first) => ({ mobile: move(first + 11, first + 8) })],
  ['sid-update-period', (first) => ({ downlinkAir: move(first + 11, first + 13) })],
  ['sid-update-missing', (first) => ({ mobile: omit(first + 3) })],
  ['sid-update-missing', (first) => ({ mobile: omit(first + 11, first + 19) })],
  ['onset-missing', (first) => ({ mobile: alter(first + 30, { leadIn: 'none' }) })],
  ['onset-missing', (first) => ({ downlinkAir: alter(first + 30, { leadIn: 'none' }) })],
  ['marker-missing', (first) => ({ uplinkRtp: setMarker(first + 30, false) })],
  ['marker-missing', (first) => ({ downlinkRtp: setMarker(first + 30, false) })],
  ['marker-spurious', (first) => ({ uplinkRtp: setMarker(first - 5, true) })],
  ['rtp-loss', (first) => ({ uplinkRtp: lose(first - 1, first) })],
  ['rtp-loss', (first) => ({ downlinkRtp: lose(first - 6), downlinkAir: omit(first - 6) })],
  ['rtp-timestamp', (first) => ({ uplinkRtp: shiftTimestamps(first - 7, 320) })],
  ['rtp-timestamp', (first) => ({ downlinkRtp: shiftTimestamps(first + 30, 8000) })],
  [
    'rtp-payload-malformed',
    (first) => ({ uplinkRtp: rewrite(first, first, (packet) => (packet.payload = new Uint8Array(9))) }),
  ],
  ['frame-not-forwarded', (first) => ({ uplinkRtp: withhold(first + 11) })],
  ['frame-not-forwarded', (first) => ({ uplinkRtp: withhold(first + 30) })],
  [
    'frame-mismatch',
    (first) => ({ uplinkRtp: rewrite(first + 11, first + 11, ({ frames }) => (frames[0].bits[0] ^= 1)) }),
  ],
];

/** The gateway's timestamp counts packets through the pause. */
const FROZEN: (typeof FAULTS)[number] = [
  'rtp-timestamp',
  (first) => ({
    downlinkRtp: (packets) => {
      for (const [age, skipped] of [
        [3, 2],
        [11, 7],
        [19, 7],
        [27, 7],
        [30, 2],
      ]) {
        shiftTimestamps(first + age, -160 * skipped)(packets);
      }
    },
  }),
];

test('one fault gives exactly one finding', async () => {
  const call = calls(MODES, [
    ['rsl', 'trxd', 'rtp'],
    ['gsmtap', 'rtp'],
  ]);
  const property = fc.asyncProperty(
    call,
    fc.constantFrom(...FAULTS),
    fc.integer({ min: 15, max: 40 }),
    async (call, [rule, faultAt], first) => {
      const opening = `talk ${first}, pause 30`;
      const faulty = {
        ...call,
        uplink: `${opening}, ${call.uplink}`,
        downlink: `${opening}, ${call.downlink}`,
        faults: faultAt(first),
      };
      expect((await analyseCalls(faulty)).findings.map((finding) => finding.rule)).toEqual([rule]);
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
});

test('in a call of minutes, each fault is found whatever the others are', async () => {
  // Each round is 20 s of call with one fault in it, which strikes at the SID_FIRST of its first pause.
  const round = fc.record({ fault: fc.constantFrom(...FAULTS, FROZEN), first: fc.integer({ min: 15, max: 40 }) });
  const property = fc.asyncProperty(
    calls([], [['rsl', 'trxd', 'rtp']]),
    fc.array(round, { minLength: 6, maxLength: 9 }),
    async (call, rounds) => {
      const script = rounds.map(({ first }) => `talk ${first}, pause 30, talk ${470 - first}, pause 500`).join(', ');
      const planted = rounds.map(({ fault: [rule, faultAt], first }, position) => {
        const period = position * 1000 + first;
        return { rule, faults: faultAt(period), time: period * 0.02 };
      });
      const faults = Object.fromEntries(
        ['mobile', 'uplinkRtp', 'downlinkRtp', 'downlinkAir'].map((party) => [
          party,
          (sent) => planted.forEach((each) => each.faults[party]?.(sent)),
        ]),
      );
      const { findings } = await analyseCalls({ ...call, uplink: script, downlink: script, faults });
      const found = findings.flatMap(({ rule, occurrences }) =>
        occurrences.map(({ time }) => `${Math.floor(time / 20)} ${rule}`),
      );
      expect([...new Set(found)].sort()).toEqual(planted.map(({ rule }, position) => `${position} ${rule}`));
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 8), endOnFailure: true });
});
