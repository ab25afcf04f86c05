import { describe, expect, test } from 'vitest';
import { compareCauses } from './compare';
import { findCauses } from './find-causes';
import { surpriseOf } from './statistics';
import type { Survey, SurveyedChannel } from './survey';
import { siteOf } from './testing/sites';

const named = (survey: Survey) => findCauses(survey).map(({ scope, key }) => `${scope} ${key}`);
const isModel = ({ subscriber }: SurveyedChannel, tac: string) => subscriber!.imei!.startsWith(tac);
const SLOW = { rule: 'sid-update-period', blame: 'ms-radio-or-bts', distance: 12 } as const;
const damaged = (frames: number) =>
  ({
    rule: 'radio-loss',
    blame: 'radio',
    severity: 'info',
    occurrences: frames,
    cost: { lost: 0, clipped: 0, concealed: frames * 0.02 },
  }) as const;

test("Fisher's test gives the textbook value for the tea tasting", () => {
  const chance = (affected: number) =>
    Math.exp(-surpriseOf({ affected, channels: 4 }, { affected: 4 - affected, channels: 4 }));
  expect(chance(4)).toBeCloseTo(1 / 70, 8);
  expect(chance(3)).toBeCloseTo(17 / 70, 8);
});

describe('the narrowest scope that explains a fault', () => {
  test.each<[string, (channel: SurveyedChannel) => boolean]>([
    ['bts bts1', ({ bts }) => bts === 'bts1'],
    ['trx bts1 TRX 0', ({ bts, trx }) => bts === 'bts1' && trx === 0],
    ['timeslot bts1 TRX 0 TS 3', ({ bts, trx, timeslot }) => bts === 'bts1' && trx === 0 && timeslot === 3],
    ['handset 00100002', (channel) => isModel(channel, '00100002')],
    ['gateway gateway0', ({ gateway }) => gateway === 'gateway0'],
    ['call 7', ({ call }) => call === 7],
    ['all null', () => true],
  ])('%s', (expected, isFaulty) => {
    expect(named(siteOf(200, (channel) => isFaulty(channel) && {}))).toEqual([expected]);
  });

  test('shows against a background of the same fault, which is one more line', () => {
    const site = siteOf(400, ({ bts }, dice) => dice() < (bts === 'bts2' ? 0.7 : 0.05) && {});
    expect(named(site).sort()).toEqual(['all null', 'bts bts2']);
    expect(findCauses(site).flatMap(({ findings }) => findings)).toHaveLength(site.findings.length);
  });

  test('two BTSs with one fault are two causes, and neither counts against the other', () => {
    const causes = findCauses(siteOf(45, ({ bts }) => bts !== 'bts0' && {}));
    expect(causes.map(({ key, outside }) => `${key} ${outside.affected}`).sort()).toEqual(['bts1 0', 'bts2 0']);
  });

  test('BTSs behind one address are told apart by their unit ids', () => {
    const change = ({ bts }: SurveyedChannel) => ({ bts: 'nat', unit: `${bts}/0` });
    expect(named(siteOf(100, ({ unit }) => unit === 'bts1/0' && {}, { change }))).toEqual(['bts nat unit bts1/0']);
  });

  test('without signalling, it is the sender', () => {
    const change = ({ tracks }: SurveyedChannel) => ({
      ...{ bts: null, gateway: null, trx: null, timeslot: null, subscriber: null },
      tracks: tracks.map((track) => ({ ...track, direction: 'unknown' as const })),
    });
    const faultOf = ({ tracks: [, { sender }] }: SurveyedChannel) =>
      sender === 'gateway1' && ({ rule: 'marker-missing', blame: 'sender', direction: 'unknown', sender } as const);
    expect(named(siteOf(60, faultOf, { change }))).toEqual(['host gateway1']);
  });
});

describe('no false accusation', () => {
  test('loss on channels that the capture has holes in says so', () => {
    const gap = { rule: 'capture-gap', blame: 'capture', severity: 'info' } as const;
    const [withGaps, without] = [gap, false].map((other) => findCauses(siteOf(30, () => [{}, other])));
    expect([withGaps[0].doubt, without[0].doubt]).toEqual([expect.stringContaining("the capture's too"), null]);
  });

  test('faults that strike at random name no scope, on 200 sites', () => {
    const scopes = Array.from({ length: 200 }, (_, seed) => {
      const site = siteOf(20 + seed, (_channel, dice) => dice() < 0.05 + (seed % 9) / 10 && {}, { seed });
      return findCauses(site).map(({ scope }) => scope);
    });
    expect(new Set(scopes.flat())).toEqual(new Set(['all', 'call']));
  });

  test('too few calls say so', () => {
    const change = ({ call }: SurveyedChannel) => ({ bts: call <= 3 ? 'bts0' : 'bts1' });
    const [cause] = findCauses(siteOf(6, ({ call }) => call <= 3 && {}, { change }));
    expect(cause).toMatchObject({ scope: 'all', doubt: expect.stringMatching(/BTS bts0.*too few/) });
  });

  test('a model that is used on one BTS alone keeps the doubt, and the blame stays open', () => {
    const change = (channel: SurveyedChannel) => ({ bts: isModel(channel, '00100002') ? 'bts9' : channel.bts });
    const [cause] = findCauses(siteOf(100, ({ bts }) => bts === 'bts9' && SLOW, { change }));
    expect(cause).toMatchObject({ scope: 'bts', blame: 'ms-radio-or-bts' });
    expect(cause.doubt).toContain('handsets with TAC 00100002');
  });

  test('one phone does not accuse its model, and its identity is not shown', () => {
    const imei = '0010000912345601';
    const change = (channel: SurveyedChannel) => (channel.call % 8 === 0 ? { subscriber: { imsi: null, imei } } : {});
    const [cause] = findCauses(siteOf(80, ({ call }) => call % 8 === 0 && SLOW, { change }));
    expect(cause).toMatchObject({ scope: 'mobile', key: '8' });
    expect(JSON.stringify(cause)).not.toContain('123456');
  });

  test('a BTS whose calls have no pauses says nothing for the others', () => {
    const change = ({ bts, tracks }: SurveyedChannel) =>
      bts === 'bts0' ? {} : { tracks: tracks.map((track) => ({ ...track, counts: { speech: 1500 } })) };
    expect(named(siteOf(100, ({ bts }) => bts === 'bts0' && SLOW, { change }))).toEqual(['all null']);
  });
});

describe('one line a cause', () => {
  test('a call that began before the capture joins the cause of its gateway', () => {
    const change = ({ call, tracks }: SurveyedChannel) =>
      call > 4 ? {} : { bts: null, gateway: null, tracks: tracks.map((track) => ({ ...track, direction: 'unknown' })) };
    const faultOf = ({ tracks: [, { sender, direction }] }: SurveyedChannel) =>
      sender === 'gateway1' && {
        rule: 'marker-missing',
        blame: direction === 'unknown' ? 'sender' : 'mgw',
        direction,
        sender,
      };
    const site = siteOf(40, faultOf, { change });
    expect(site.findings.some(({ direction }) => direction === 'unknown')).toBe(true);
    expect(named(site)).toEqual(['gateway gateway1']);
  });

  test('a fault without a scope tells its time or its rate', () => {
    const change = ({ call, tracks }: SurveyedChannel) => ({
      rate: call % 2 ? 'half' : 'full',
      tracks: tracks.map((track) => ({ ...track, start: 10 * call, end: 10 * call + 30 })),
    });
    const doubtOf = (isFaulty: (call: number) => boolean) =>
      findCauses(
        siteOf(60, ({ call }) => isFaulty(call) && { span: { from: 10 * call + 5, to: 10 * call + 25 } }, { change }),
      )[0].doubt;
    expect(doubtOf((call) => call > 40)).toBe('It happens only from 415 s to 625 s after the first packet.');
    expect(doubtOf((call) => call % 2 === 1)).toBe('Only half-rate channels have it.');
  });

  test("two rules of one habit follow a model across BTSs, so they are the mobile's", () => {
    const missing = { ...SLOW, rule: 'sid-update-missing', distance: null } as const;
    const site = siteOf(120, (channel) => isModel(channel, '00100001') && [SLOW, channel.call % 2 === 0 && missing]);
    const causes = findCauses(site);
    expect(causes).toMatchObject([{ rule: 'sid-update-period', scope: 'handset', blame: 'ms', doubt: null }]);
    expect(causes[0].message).toMatch(/every 12 periods.*All \d+ of their channels, on 3 BTSs, none of the other/);
  });

  test('two test calls with one fault', () => {
    expect(named(siteOf(2, () => ({})))).toEqual(['all null']);
  });

  test('loss in both directions of a backhaul', () => {
    const causes = findCauses(siteOf(90, ({ bts }) => bts === 'bts1' && [{}, { direction: 'downlink' }]));
    expect(causes.map(({ message }) => message)).toEqual([expect.stringContaining('in both directions')]);
  });

  test('notes add up to a warning where one TRX has far more than the others', () => {
    const site = (many: number) =>
      siteOf(150, ({ bts, trx }, dice) => damaged(bts === 'bts0' && trx === 1 ? many : 1 + Math.floor(dice() * 2)));
    expect(findCauses(site(40))).toMatchObject([{ key: 'bts0 TRX 1', severity: 'warning', blame: 'radio-or-bts' }]);
    expect(findCauses(site(5))).toMatchObject([{ key: 'bts0 TRX 1', severity: 'info' }]);
    expect(findCauses(site(2))).toEqual([]);
  });

  test('the costliest comes first, however many findings the other has', () => {
    const dead = { rule: 'one-way-audio', blame: 'mgw', cost: { lost: 20, clipped: 0, concealed: 0 } } as const;
    expect(named(siteOf(90, ({ bts, call }) => [bts === 'bts1' && {}, call === 5 && dead]))).toEqual([
      'call 5',
      'bts bts1',
    ]);
  });
});

describe('before and after', () => {
  const lossy = (calls: number, times: number, seed: number) =>
    siteOf(calls, ({ bts }, dice) => bts === 'bts1' && times > 0 && { occurrences: Math.ceil(2 * times * dice()) }, {
      seed,
    });
  const changes = (before: Survey, after: Survey) =>
    compareCauses(before, after).map(({ change, isConclusive }) => (isConclusive ? change : 'unclear'));

  test.each([
    ['gone', 20, 0],
    ['new', 0, 20],
    ['better', 20, 5],
    ['worse', 5, 20],
    ['same', 20, 20],
  ])('%s, in captures of different length', (change, before, after) => {
    expect(changes(lossy(400, before, 1), lossy(90, after, 2))).toEqual([change]);
  });

  test('another draw of the same site is no change, 60 times', () => {
    const all = Array.from({ length: 60 }, (_, seed) => changes(lossy(90, 10, seed), lossy(60, 10, seed + 100)));
    expect(new Set(all.flat())).toEqual(new Set(['same']));
  });

  test('a capture without that BTS shows no change of it', () => {
    const elsewhere = siteOf(90, () => false, { change: () => ({ bts: 'bts0' }) });
    expect(changes(lossy(90, 20, 1), elsewhere)).toEqual(['unclear']);
    expect(changes(elsewhere, lossy(90, 20, 1))).toEqual(['unclear']);
  });

  test("one call's lost packet may be chance, but its habit is not", () => {
    const [clean, once, habit] = [0, 1, 12].map((occurrences) => siteOf(1, () => occurrences > 0 && { occurrences }));
    expect([changes(clean, once), changes(clean, habit), changes(habit, clean)].flat()).toEqual([
      'unclear',
      'new',
      'gone',
    ]);
  });
});
