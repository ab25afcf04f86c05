// Runs the built command line, as a user does. `npm test` builds it first.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import { setMarker } from '../../samples/builder/faults';
import { sourceSpecOf } from '../live-source';

const PROGRAM = fileURLToPath(new URL('../../dist/cli/dtxscope.js', import.meta.url));
const call = { rate: 'full', uplink: 'talk 30, pause 30, talk 50', sources: ['rtp'] } as const;
const capture = toPcap(buildFrames([{ ...call, faults: { uplinkRtp: setMarker(60, false) } }]));

function start(...args: string[]) {
  const child = spawn(process.execPath, [PROGRAM, ...args], { env: { ...process.env, NO_COLOR: '1' } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, output, result: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

it('prints a finding while the pipe is open, and the report on Ctrl+C', async ({ skip }) => {
  skip(process.platform === 'win32', 'Windows cannot send one process the signal of Ctrl+C.');
  const { child, output, result } = start('watch', '-', '--fail-on', 'warning');
  child.stdin.write(capture.subarray(0, -5));
  await expect.poll(() => output.stdout).toMatch(/^2023-11-14 22:13:2\dZ {2}#1 warning {2}marker-missing/);
  child.kill('SIGINT');
  const stdout = expect.stringMatching(/call of .* ended.*#1 marker-missing[^]*Findings[^]*1 warning/);
  expect(await result).toEqual({ status: 1, stdout, stderr: '' });
});

it('prints JSON lines, of which the last is the report of analyze', async () => {
  const runs = [start('watch', '-', '--json'), start('analyze', '-', '--json')];
  for (const { child } of runs) child.stdin.end(capture);
  const [watched, analysed] = await Promise.all(runs.map(({ result }) => result));
  const events = watched.stdout.trimEnd().split('\n');
  expect(events.map((line) => JSON.parse(line))).toMatchObject([
    { schema: 1, event: 'finding', rule: 'marker-missing' },
    { schema: 1, event: 'call' },
    { schema: 1, event: 'report', report: JSON.parse(analysed.stdout) },
  ]);
  expect(watched.status).toBe(0);
});

it.each([
  [[], /Name a source/],
  [['no-such.pcap'], /There is no file no-such.pcap/],
  [['ssh://a b'], /is not a host/],
])('exits 2 for the source %j', async (args, message) => {
  expect(await start('watch', ...args).result).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

it.each([
  ['ssh://bts1', undefined, { kind: 'ssh', host: 'bts1' }],
  ['ssh://root@[2001:db8::1]:2222', 'lo', { kind: 'ssh', host: 'root@2001:db8::1', port: 2222, interface: 'lo' }],
  [undefined, 'eth0', { kind: 'interface', interface: 'eth0' }],
  ['any', undefined, { kind: 'interface', interface: 'any' }],
  ['a.pcap', undefined, { kind: 'file', path: 'a.pcap' }],
])('reads the source %s with the interface %s', (source, name, spec) => {
  expect(sourceSpecOf(source, name)).toEqual(spec);
});
