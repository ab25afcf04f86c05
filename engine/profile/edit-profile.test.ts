import { describe, expect, it } from 'vitest';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { BLANK_PROFILE, withLchanOverride, withStreamOverride } from './edit-profile';
import { parseProfile } from './parse-profile';

describe('editing a profile', () => {
  it('starts from a blank one that changes nothing', () => {
    expect(parseProfile(BLANK_PROFILE)).toEqual(DEFAULT_OPTIONS);
  });

  it.each(['', '// mine', BLANK_PROFILE, '\ufeff{\r\n  // mine\r\n  "lchans": [],\r\n}'])(
    'adds to profile %#',
    (text) => {
      const stream = { ssrc: 0xfeedbeef, source: '192.0.2.1:4020', codec: 'AMR-WB', codecSet: [0, 8] } as const;
      const lchan = {
        timeslot: 2,
        codecSet: [0, 7],
        cipher: { algorithm: 1, key: Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7) },
      };
      const edited = withLchanOverride(withStreamOverride(text, stream), lchan);
      expect(parseProfile(edited)).toMatchObject({ streams: [stream], lchans: [lchan] });
      for (const comment of text.match(/\/\/.*/g) ?? []) expect(edited).toContain(comment);
    },
  );

  it('amends the entry for the same stream', () => {
    const text = '{ "streams": [{ "ssrc": 1, /* checked */ "direction": "uplink" }, { "ssrc": 2 }] }';
    const edited = withStreamOverride(text, { ssrc: 1, direction: 'downlink', packing: 'octet-aligned' });
    expect(parseProfile(edited).streams).toEqual([
      { ssrc: 1, direction: 'downlink', packing: 'octet-aligned' },
      { ssrc: 2 },
    ]);
    expect(edited).toContain('/* checked */');
  });

  it('appends where a later entry would overrule the change', () => {
    const text = '{ "lchans": [{ "timeslot": 1, "rate": "full" }, { "rate": "full" }] }';
    expect(parseProfile(withLchanOverride(text, { timeslot: 1, rate: 'half' })).lchans[2]).toEqual({
      timeslot: 1,
      rate: 'half',
    });
  });
});

it('adds no second spelling of a name', () => {
  const text = withLchanOverride('{ "Lchans": [{ "TIMESLOT": 2, "Rate": "Full" }] }', { timeslot: 2, rate: 'half' });
  expect(parseProfile(text).lchans).toEqual([{ timeslot: 2, rate: 'half' }]);
});
