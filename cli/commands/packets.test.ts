// Runs the built command line, as a user does. `npm test` builds it first.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { pcapngOf, read, sampleBytes, samplePath } from '../../capture/testing/captures';
import { digestOf, RECORDING } from '../../engine/packets/testing/recording';

const PROGRAM = fileURLToPath(new URL('../../dist/cli/dtxscope.js', import.meta.url));
const SAMPLE = samplePath('virtual');

function run(args: string[], input?: Uint8Array) {
  return spawnSync(process.execPath, [PROGRAM, 'packets', ...args], { input, encoding: 'utf8' });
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
