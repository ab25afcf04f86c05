import { describe, expect, it } from 'vitest';
import { sampleBytes, sourcesOf } from '../../capture/testing/captures';
import { DEFAULT_OPTIONS, TOLERANCES } from '../../correlator/options';
import { RULE_IDS } from '../../correlator/catalog/rules';
import { analyzeCapture } from '../open-capture';
import { parseKey } from './key';
import { parseProfile } from './parse-profile';
import { ProfileError } from './profile-error';
import { decodeProfile } from './profile-text';

const KEY = '0123456789abcdef';
const KEY_BYTES = new Uint8Array(Buffer.from(KEY, 'hex'));
const FULL = `// Zürich, cell 12
{
  "version": 1,
  "rules": { "marker-missing": "off", "rtp-loss": "error", },
  "tolerances": { "lateMs": 60 }, /* a satellite link */
  "ports": { "gsmtap": [4730] },
  "streams": [{ "ssrc": "0x0708FC41", "source": "[2001:DB8::1]:4020", "direction": "uplink", "codecSet": [12.65, 6.6] }],
  "lchans": [{ "timeslot": 2, "rate": "half", "codecSet": [7.40, 4.75], "key": "A5/3:${KEY}" }]
}
`;

function errorOf(text: string): ProfileError {
  try {
    parseProfile(text);
  } catch (error) {
    expect(error).toBeInstanceOf(ProfileError);
    return error as ProfileError;
  }
  throw new Error('The profile was accepted.');
}

describe('parseProfile', () => {
  it('turns every part into options', () => {
    expect(parseProfile(FULL)).toStrictEqual({
      rules: { 'marker-missing': 'off', 'rtp-loss': 'error' },
      tolerances: { ...DEFAULT_OPTIONS.tolerances, lateMs: 60 },
      ports: { ...DEFAULT_OPTIONS.ports, gsmtap: [4730] },
      streams: [{ ssrc: 0x0708fc41, source: '[2001:db8::1]:4020', direction: 'uplink', codecSet: [0, 2] }],
      lchans: [{ timeslot: 2, rate: 'half', codecSet: [0, 4], cipher: { algorithm: 3, key: KEY_BYTES } }],
    });
  });

  it.each(['', ' \n', '// nothing yet', '{}', '\ufeff{"version": 1}'])('gives the defaults for %j', (text) => {
    expect(parseProfile(text)).toEqual(DEFAULT_OPTIONS);
  });

  it('knows every rule and tolerance', () => {
    const rules = Object.fromEntries(RULE_IDS.map((id) => [id, 'info']));
    const tolerances = Object.fromEntries(Object.keys(TOLERANCES).map((name) => [name, 7]));
    expect(parseProfile(JSON.stringify({ rules, tolerances }))).toMatchObject({ rules, tolerances });
  });

  const windows = FULL.replaceAll('\n', '\r\n');
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${windows}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${windows}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${windows}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(windows, 'utf16le')],
    ['Latin-1 in a comment', Buffer.from(windows, 'latin1')],
  ])('reads %s and Windows line ends', (_, bytes) => {
    expect(parseProfile(decodeProfile(bytes))).toEqual(parseProfile(FULL));
  });

  it.each([
    ['"rules": { "marker-mising": "off" }', '"marker-mising" is not known in "rules". Did you mean "marker-missing"?'],
    ['"rules": { "rtp-loss": "fatal" }', 'Expected one of "error", "warning", "info", "off".'],
    ['"colour": 1', 'Expected one of version, rules,'],
    ['"__proto__": {}', 'is not known'],
    ['"tolerances": { "lateMs": "60" }', 'Wrong value for "lateMs". Expected a number.'],
    ['"lchans": [{ "timeslot": 8 }]', 'Expected 0 to 7.'],
    ['"lchans": [{ "codecSet": [] }]', 'The list is empty.'],
    ['"lchans": [{ "codecSet": [7] }]', 'Expected one of 4.75, 5.15,'],
    ['"streams": [{ "source": "bts.example" }]', 'Expected an address'],
    ['"streams": {}', 'Expected a list'],
    ['"rules": {}, "rules": {}', '"rules" is given twice.'],
    ['"version": 2', 'Update dtxscope.'],
    ['"rules": {} "ports": {}', 'Expected a comma'],
    ['“rules”: {}', 'straight double quotes'],
    [`"streams": ${'['.repeat(100_000)}`, 'nested too deeply'],
  ])('names the line of error %#', (line, problem) => {
    const { message } = errorOf(`\ufeff{\r\n// first\r\n${line}\r\n}`);
    expect(message).toMatch(/^Profile, line 3: /);
    expect(message).toContain(problem);
  });

  it.each([`{"key": "A5/2:${KEY}"}`, `{"key": "${KEY}"}`, `{"A5/1:${KEY}": 1}`, `{"rate": "${KEY}"}`])(
    'quotes no key in its message about %s',
    (entry) => expect(errorOf(`{"lchans": [${entry}]}`).message).not.toContain(KEY),
  );

  it('changes what the analysis reports', async () => {
    const findingsWith = async (profile: string) => {
      const { analysis } = await analyzeCapture(sourcesOf(sampleBytes('bursts-ahs-faults')), parseProfile(profile));
      return analysis.findings.map(({ rule, severity }) => `${rule} ${severity}`).join();
    };
    expect(await findingsWith('')).toMatch(/onset-missing error/);
    const changed = await findingsWith('{"rules": {"onset-missing": "off", "sid-update-missing": "info"}}');
    expect(changed).toContain('sid-update-missing info');
    expect(changed).not.toContain('onset-missing');
  });
});

describe('parseKey', () => {
  it.each([
    `A5/1:${KEY}`,
    `a51:0x${KEY.toUpperCase()}`,
    'A5/1 01 23 45 67 89 ab cd ef',
    'A5/1:01:23:45:67:89:ab:cd:ef',
  ])('reads %s', (text) => expect(parseKey(text)).toEqual({ algorithm: 1, key: KEY_BYTES }));

  it('takes 32 digits for A5/4 alone', () => {
    expect(parseKey(`A5/4:${KEY}${KEY}`).key).toHaveLength(16);
    expect([`A5/4:${KEY}`, `A5/3:${KEY}${KEY}`, `A5/1:${KEY}0`].map(parseKey)).toEqual([null, null, null]);
  });
});

it('reads names and words whatever their letter case and the spaces round them', () => {
  const plain = `{ "rules": { "marker-missing": "off" }, "tolerances": { "lateMs": 60 }, "lchans": [{ "key": "A5/1:0123456789abcdef" }],
    "streams": [{ "source": "192.0.2.1", "direction": "uplink", "codec": "AMR-WB" }] }`;
  for (const respell of [(word: string) => word.toUpperCase(), (word: string) => ` ${word.toLowerCase()}\u00a0`]) {
    expect(parseProfile(plain.replace(/"([^"]*)"/g, (_, word) => `"${respell(word)}"`))).toEqual(parseProfile(plain));
  }
  expect(() => parseProfile('{ "rules": {}, "Rules": {} }')).toThrow('"rules" is given twice');
});
