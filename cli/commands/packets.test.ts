// Runs the built command line, as a user does. `npm test` builds it first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { pcapngOf, read, sampleBytes, samplePath } from '../../capture/testing/captures';
import { digestOf, RECORDING } from '../../engine/packets/testing/recording';

const PROGRAM = fileURLToPath(new URL('../../dist/cli/dtxscope.js', import.meta.url));
const SAMPLE = samplePath('virtual');

function run(args: string[], input?: Uint8Array) {
  return spawnSync(process.execPath, [PROGRAM, 'packets', ...args], { input, encoding: 'utf8', maxBuffer: Infinity });
}

it('prints one line a packet, its number first, for the packets that tshark selects', () => {
  const filter = 'ip.addr != 127.0.0.4';
  const { status, stdout } = run([SAMPLE, '-n', '-Y', filter]);
  const numbers = stdout
    .trimEnd()
    .split('\n')
    .map((line) => parseInt(line));
  expect(status).toBe(0);
  expect(digestOf(numbers)).toBe(JSON.parse(readFileSync(RECORDING, 'utf8')).samples.virtual[filter]);
});

it('takes the words after -r FILE as a filter, unless they name files', () => {
  const filtered = run([SAMPLE, '-Y', 'rtp.marker == 1']).stdout;
  expect(filtered).toContain('AMR');
  expect(run(['-nr', SAMPLE, 'rtp.marker', '==', '1']).stdout).toBe(filtered);
  expect(run(['-r', SAMPLE, SAMPLE, '-c', '1'])).toMatchObject({ status: 0, stdout: expect.stringContaining('TCP') });
});

it('stops after -c packets, and prints the date for -t ud', () => {
  expect(run([SAMPLE, '-c', '2', '-t', 'ud']).stdout).toMatch(/^( +[12] 2026-12-18 20:36:\d\d\.\d{6} .*TCP.*\n){2}$/);
});

it('prints trees for -V, in which text from the capture cannot steer the terminal', async () => {
  const { packets } = await read(sampleBytes('virtual'));
  const commented = packets.map((packet) => ({ ...packet, comments: ['\x1b[2J\u202e'] }));
  const { stdout } = run(['-', '-V', '-Y', 'rtp && dtx.kind == sid_update'], pcapngOf(commented));
  expect(stdout).toMatch(/^Frame: packet \d+.*\n {4}\[Number: /);
  expect(stdout).toContain('STI: SID_UPDATE (1)');
  expect(stdout).toContain('[Kind: sid_update]');
  expect(stdout).toContain(String.raw`\x1b[2J\u202e`);
});

it('exits 2 for a faulty filter, and points at the place before it reads anything', () => {
  const { status, stdout, stderr } = run(['absent.pcap', '-Y', 'udp && rtp.markr == 1']);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr.split('\n').slice(1, 3)).toEqual(['  udp && rtp.markr == 1', '         ^~~~~~~~~']);
  expect(stderr).toContain('Did you mean rtp.marker?');
});

const AFS = samplePath('afs-faults');

// The expected texts are tshark 4.0's.
it('prints fields as -E lays them out', () => {
  const fields = ['frame.time', 'frame.time_epoch', 'frame.time_delta_displayed', 'ip.addr', 'tcp.flags', 'rtp.seq'];
  const flags = ['-r', AFS, '-c', '2', '-T', 'fields', ...fields.flatMap((name) => ['-e', name])];
  expect(run([...flags, '-E', 'header=y', '-E', 'separator=,', '-E', 'quote=d']).stdout.split('\n')).toEqual([
    fields.join(),
    '"Dec 18, 2026 20:41:38.086974000 UTC","1797626498.086974000","0.000000000","127.0.0.1,127.0.0.2","0x0002",',
    '"Dec 18, 2026 20:41:38.086988000 UTC","1797626498.086988000","0.000014000","127.0.0.2,127.0.0.1","0x0012",',
    '',
  ]);
  const last = run([AFS, '-c', '1', '-T', 'fields', '-e', 'ip.addr', '-e', '_ws.col.Protocol', '-E', 'occurrence=l']);
  expect(last.stdout).toBe('127.0.0.2\tTCP\n');
});

it('prints JSON of chosen fields, of whole trees, and of no packet', () => {
  const json = (...flags: string[]) => JSON.parse(run([AFS, '-T', 'json', ...flags]).stdout);
  expect(json('-c', '1', '-e', 'ip.addr', '-e', 'rtp.seq')).toEqual([
    {
      _index: 'packets-2026-12-18',
      _type: 'doc',
      _score: null,
      _source: { layers: { 'ip.addr': ['127.0.0.1', '127.0.0.2'] } },
    },
  ]);
  const trees = json('-c', '1100');
  expect(trees).toHaveLength(1100);
  expect(trees[0]._source.layers).toMatchObject({ frame: { 'frame.len': '74' }, eth: { 'eth.type': '0x0800' } });
  expect(json('-Y', 'sip')).toEqual([]);
});

it('saves the packets that pass, warns of identities in them, and spares its input', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'dtxscope-packets-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [input, output] = [join(folder, 'site.pcap'), join(folder, 'part.pcapng')];
  writeFileSync(input, sampleBytes('scripted-site'));

  expect(run([input, '-Y', 'frame.number in {20, 300}', '-w', output])).toMatchObject({ status: 0, stdout: '' });
  const all = (await read(sampleBytes('scripted-site'))).packets;
  const contentOf = ({ timestamp, data }: (typeof all)[0]) => ({ timestamp, data: [...data] });
  expect((await read(readFileSync(output))).packets.map(contentOf)).toEqual([all[19], all[299]].map(contentOf));
  expect(run([input, '-Y', 'e212.imsi', '-w', output]).stderr).toContain('telephone number in 24 packets');
  expect(run([input, '-w', input])).toMatchObject({ status: 2, stderr: expect.stringContaining('never written over') });
});

it.each([
  [['-T', 'fields'], 'needs at least one -e'],
  [['-e', 'rtp.seq'], '-e needs -T'],
  [['-T', 'fields', '-e', 'rtp.sek'], 'Did you mean rtp.seq?'],
  [['-T', 'fields', '-e', 'gsm_abis_rsl.key'], 'may hold a cipher key'],
  [['-T', 'fields', '-e', 'rtp.seq', '-E', 'quote=x'], 'quote takes d or s or n'],
])('refuses %j before it reads anything', (flags, message) => {
  expect(run(['absent.pcap', ...flags])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
