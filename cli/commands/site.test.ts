// The commands for a whole site, run as a user does. `npm test` builds the command line first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { toPcap } from '../../samples/builder/build-capture';
import { rewrite } from '../../samples/builder/faults';
import { buildSite, sampleFaults, SITE_GATEWAYS, SITE_TACS, type SitePlan } from '../../samples/builder/site';

const PROGRAM = fileURLToPath(new URL('../../dist/cli/dtxscope.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'dtxscope-site-'));
afterAll(() => rmSync(folder, { recursive: true }));

function siteFile(name: string, plan: SitePlan) {
  const { frames, calls } = buildSite(plan);
  writeFileSync(join(folder, name), toPcap(frames));
  return { path: join(folder, name), calls };
}

const faulty = siteFile('faulty.pcap', { faultsOf: sampleFaults });
const mended = siteFile('mended.pcap', {
  seed: 2,
  calls: 36,
  faultsOf: (channel) => ({ mobile: sampleFaults(channel).mobile }),
});
const run = (...args: string[]) => spawnSync(process.execPath, [PROGRAM, ...args], { encoding: 'utf8', env: {} });
const identities = faulty.calls.flatMap(({ subscriber }) => Object.values(subscriber));
const leaksIn = (text: string) => identities.filter((identity) => text.includes(identity));

test('a site is its causes, within 40 lines', () => {
  const { stdout } = run('analyze', faulty.path);
  expect(stdout).toMatch(new RegExp(`Causes\n.*Gateway ${SITE_GATEWAYS[1]}[^]*Handsets with TAC ${SITE_TACS[0]}`));
  expect(stdout.split('\n').length).toBeLessThanOrEqual(40);
});

test('a site with nothing wrong has no cause', () => {
  const { causes, calls } = JSON.parse(run('analyze', siteFile('clean.pcap', {}).path, '--json').stdout);
  expect([causes, calls.length]).toEqual([[], 24]);
});

test('a number leads to its call and that to its causes', () => {
  const { number } = faulty.calls[6].subscriber;
  const { status, stdout } = run('calls', faulty.path, '--find', `0${number.slice(2, 6)} ${number.slice(6)} at 22:13`);
  expect([status, leaksIn(stdout)]).toEqual([0, []]);
  expect(stdout).toMatch(/1 of 24 calls found[^]*Causes in call[^]*Gateway[^]*Handsets[^]*marker-missing/);
  expect(run('calls', faulty.path, '--find', '+44 7700 900000').status).toBe(1);
});

test('a connected call without any speech is listed as not judged', () => {
  const mute = (packets) => void packets.splice(0);
  const faultsOf = ({ call }) => (call === 2 ? { uplinkRtp: mute, downlinkRtp: mute } : {});
  const { path, calls } = siteFile('mute.pcap', { calls: 4, length: 2, faultsOf });
  expect(run('calls', path, '--find', calls[2].subscriber.imsi).stdout).toMatch(/1 of 4 calls[^]*not judged/);
});

test('single bad frames that add up on one TRX leave none of its channels free of faults', () => {
  const damage = rewrite(0, Infinity, (packet) => {
    if (packet.period % 9 === 4 && packet.frames[0].frameType < 8) packet.frames[0].good = false;
  });
  const faultsOf = ({ bts, trx }) => (bts === 1 && trx === 0 ? { uplinkRtp: damage } : {});
  const { path } = siteFile('damaged.pcap', { calls: 36, faultsOf });
  const { verdict, causes, channels, findings } = JSON.parse(run('analyze', path, '--json').stdout);
  expect(new Set(findings.map(({ severity }) => severity))).toEqual(new Set(['info']));
  expect([verdict, ...causes]).toMatchObject([{ severity: 'warning' }, { scope: 'trx', severity: 'warning' }]);
  expect(channels.find(({ id }) => id === findings[0].channel).verdict.text).toMatch(
    /directions\. It has a share in cause 1/,
  );
});

test('compare exits 1 only for what is new or worse', () => {
  const changesOf = (before: string, after: string) => {
    const { status, stdout } = run('compare', before, after, '--json');
    return [status, ...JSON.parse(stdout).causes.map(({ scope, change }) => `${scope} ${change}`)];
  };
  expect(changesOf(faulty.path, mended.path)).toEqual([0, 'handset same', 'gateway gone']);
  expect(changesOf(mended.path, faulty.path)).toEqual([1, 'gateway new', 'handset same']);
});

test('files that are analysed separately share their causes', () => {
  const { causes } = JSON.parse(run('analyze', '--separately', faulty.path, mended.path, '--json').stdout);
  const handset = causes.find(({ scope }) => scope === 'handset');
  expect(handset.files.map(({ file }) => file)).toEqual([faulty.path, mended.path]);
});

test.each(['html', 'csv'])('%s masks identities but for the TAC, unless asked', (format) => {
  const exported = (...flags: string[]) => {
    run('export', faulty.path, '-o', join(folder, `out.${format}`), ...flags);
    return readFileSync(join(folder, `out.${format}`), 'utf8');
  };
  const masked = exported();
  expect(masked).toContain(`${SITE_TACS[1]}********`);
  expect(leaksIn(masked)).toEqual([]);
  expect(leaksIn(exported('--identities', 'show'))).toContain(faulty.calls[0].subscriber.imsi);
});

test('the JSON of analyze says that it holds identities, and can mask them', () => {
  const whole = run('analyze', faulty.path, '--json');
  expect(leaksIn(whole.stdout)).toEqual(identities);
  expect(whole.stderr).toContain('--identities mask');
  expect(leaksIn(run('analyze', faulty.path, '--json', '--identities', 'mask').stdout)).toEqual([]);
  expect(leaksIn(run('analyze', faulty.path, '--all').stdout)).toEqual([]);
});
