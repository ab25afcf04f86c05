// Runs the built command line, as a user does. `npm test` builds it first.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { packetsAt, pcapngOf, pcapOf, read, sampleBytes, samplePath, sourcesOf } from '../capture/testing/captures';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { RULE_IDS } from '../correlator/catalog/rules';
import { analyzeCapture } from '../engine/open-capture';
import { buildFrames } from '../samples/builder/build-capture';

const PROGRAM = fileURLToPath(new URL('../dist/cli/dtxscope.js', import.meta.url));
const [FAULTY, CLEAN] = ['bursts-ahs-faults', 'bursts-afs-clean'].map(samplePath);
const folder = mkdtempSync(join(tmpdir(), 'dtxscope-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(name: string, content: Uint8Array | string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function start(args: string[], env = {}) {
  const child = spawn(process.execPath, [PROGRAM, ...args], {
    env: { ...process.env, FORCE_COLOR: '', NO_COLOR: '', ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, result: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

const run = (...args: string[]) => start(args).result;

it("takes tshark's command line without the word packets", async () => {
  const { stdout } = await run('-r', CLEAN, '-c', '2', '-T', 'fields', '-e', 'frame.number');
  expect(stdout).toBe('1\n2\n');
  expect((await run('-nr', CLEAN, '-c', '2', '-Tfields', '-e', 'frame.number')).stdout).toBe(stdout);
  expect((await run(CLEAN, '-Y', 'frame.number < 3', '-Tfields', '-e', 'frame.number')).stdout).toBe(stdout);
});

describe('analyze', () => {
  it('exits 1 for an error and 0 without, unless --fail-on moves the level', async () => {
    const rules = Object.fromEntries(RULE_IDS.map((id) => [id, 'warning']));
    const mild = fileWith('mild.json', JSON.stringify({ rules }));
    expect(await run('analyze', FAULTY)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('sid-update-missing'),
      stderr: '',
    });
    expect((await run('analyze', FAULTY, '--fail-on', 'never')).status).toBe(0);
    expect((await run('analyze', FAULTY, '--profile', mild)).status).toBe(0);
    expect((await run('analyze', FAULTY, '--profile', mild, '--fail-on', 'warning')).status).toBe(1);
  });

  it('reads compressed standard input', async () => {
    const { child, result } = start(['analyze', '-', '--json']);
    child.stdin.end(readFileSync(FAULTY));
    const [piped, named] = [await result, await run('analyze', FAULTY, '--json')].map(({ stdout }) =>
      JSON.parse(stdout),
    );
    expect(piped.findings).toEqual(named.findings);
  });

  it('reports what came through a pipe on Ctrl+C', async ({ skip }) => {
    skip(process.platform === 'win32', 'Windows cannot send one process the signal of Ctrl+C.');
    const { child, result } = start(['analyze', '-', '--json']);
    // More than a pipe holds, so the write ends only once the program is reading.
    const bytes = sampleBytes('afs-faults');
    await new Promise((resolve) => child.stdin.write(bytes, resolve));
    child.kill('SIGINT');
    const { status, stdout } = await result;
    expect(status).toBe(1);
    expect(JSON.parse(stdout).capture).toMatchObject({
      packets: (await read(bytes)).summary.packets,
      truncated: false,
    });
  });

  it('warns of a cut on standard error, and reports the rest', async () => {
    const { stdout, stderr } = await run(
      'analyze',
      '--json',
      fileWith('cut', sampleBytes('virtual').subarray(0, 200_001)),
    );
    expect(stderr).toMatch(/^warning: .*cut is cut off at offset \d+/);
    expect(JSON.parse(stdout)).toMatchObject({ capture: { truncated: true }, channels: { 0: { tracks: {} } } });
  });

  it('colours only where that is wanted', async () => {
    const isColoured = async (env) => (await start(['analyze', CLEAN], env).result).stdout.includes('\x1b[');
    const settings = [{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }];
    expect(await Promise.all(settings.map(isColoured))).toEqual([false, true, false]);
  });

  it('deciphers with --key, and prints no key', async () => {
    const bytes = sampleBytes('ciphered');
    const { packets } = await read(bytes);
    const { analysis } = await analyzeCapture(sourcesOf(bytes), DEFAULT_OPTIONS);
    const isTcp = ({ data }) => data[23] === 6;
    const airOnly = fileWith('air-only', pcapOf(packets.filter((packet) => !isTcp(packet))));
    // The Encryption Information element of RSL: its tag, its length, A5/1 and the key.
    const rsl = Buffer.concat(analysis.keyPackets.map((number) => packets[number - 1].data));
    const key = rsl.subarray(rsl.indexOf(Buffer.of(0x07, 9, 2)) + 3).toString('hex', 0, 8);

    const undecodable = ({ stdout }) => JSON.parse(stdout).findings.filter(({ rule }) => rule === 'lchan-undecodable');
    const [without, given] = [
      await run('analyze', '--json', airOnly),
      await run('analyze', '--json', airOnly, '--key', `A5/1:${key}`),
    ];
    expect(undecodable(given).length).toBeLessThan(undecodable(without).length);
    expect((given.stdout + given.stderr).toLowerCase()).not.toContain(key);
  });
});

describe('analyze --separately', () => {
  it('gives each file its own report, in the order given', async () => {
    const { status, stdout } = await run('analyze', '--separately', '--json', CLEAN, FAULTY);
    const alone = JSON.parse((await run('analyze', '--json', FAULTY)).stdout);
    expect(JSON.parse(stdout).captures).toEqual([expect.objectContaining({ file: CLEAN }), { file: FAULTY, ...alone }]);
    expect(status).toBe(1);
  });

  it('goes on past a file that cannot be read, and exits 2', async () => {
    const { status, stdout, stderr } = await run(
      'analyze',
      '--separately',
      '--jobs',
      '1',
      FAULTY,
      fileWith('note', 'Hello'),
      CLEAN,
    );
    expect(stdout).toMatch(/faults\.pcap\.gz +\d+ .*missing.*\n.*note .*cannot be read\n.*clean\.pcap\.gz/);
    expect(stdout).toContain('3 captures, 1 with errors or warnings, 1 unreadable');
    expect([status, stderr]).toEqual([2, expect.stringContaining('note seems to be text')]);
  });
});

describe('frames', () => {
  it('lists the chosen track', async () => {
    const { status, stdout } = await run('frames', FAULTY, '--json', '--direction', 'uplink', '--tap', 'air');
    const places = new Set(JSON.parse(stdout).frames.map(({ direction, tap }) => `${direction} ${tap}`));
    expect([status, ...places]).toEqual([0, 'uplink air']);
  });

  it('names the tracks if none is the chosen one', async () => {
    const { stderr } = await run('frames', FAULTY, '--tap', 'rtp');
    expect(stderr).toContain('There is no such track, only UL air');
  });

  it('ends quietly when its reader has seen enough', async () => {
    const { child, result } = start(['frames', samplePath('ahs-faults')]);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await result).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a job that cannot be done', () => {
  it.each([
    ['no such file', ['analyze', join(folder, 'gone\x1b[2J')]],
    ['is a folder', ['analyze', folder]],
    ['is empty', ['frames', fileWith('empty', '')]],
    ['zip archive', ['analyze', fileWith('a.pcap', 'PK\x03\x04')]],
    ['bad.json, line 2: ', ['analyze', CLEAN, '--profile', fileWith('bad.json', '{\n"rule": {}}')]],
    ['cannot be read: it is empty', ['analyze', CLEAN, '--profile', fileWith('empty.json', '')]],
    ['--key takes A5/1', ['analyze', CLEAN, '--key', 'feedfacecafebeef']],
    ['There is no channel', ['frames', CLEAN, '--channel', 'x']],
    ['Did you mean analyze?', ['analzye', CLEAN]],
    ['A file name is empty', ['analyze', '']],
    ['it is a folder', ['analyze', CLEAN, '--profile', folder]],
    ['unknown option', ['analyze', CLEAN, '--jsno']],
    ['missing required argument', ['analyze']],
  ])('exits 2 with "%s" and no stack trace', async (message, args) => {
    const { status, stdout, stderr } = await run(...args);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
    for (const unwanted of ['    at ', '\x1b', 'feedface']) expect(stderr).not.toContain(unwanted);
  });
});

describe('a file of which no packet can be read', () => {
  const packets = packetsAt([0, 1]);
  const emptyBytes = pcapOf([]).length;
  const frames = buildFrames([{ rate: 'full', uplink: 'talk 5', sources: ['rtp'] }]);
  const snapped = frames.map(({ bytes }) => ({
    ...packets[0],
    data: bytes.subarray(0, 20),
    originalLength: bytes.length,
  }));
  const cut = fileWith('cut-first.pcap', pcapOf(packets).subarray(0, emptyBytes + 20));
  const foreign = fileWith('link.pcap', pcapOf(packets.map((packet) => ({ ...packet, linkType: 147 }))));

  it.each([
    ['is cut off at offset 24', cut],
    ['of link type 147', foreign],
    ['is corrupt at offset', fileWith('garbled.pcapng', Buffer.concat([pcapngOf([]), Buffer.alloc(40, 0x55)]))],
    ['tcpdump -s 0', fileWith('snapped.pcap', pcapOf(snapped))],
  ])('exits 2 and says: %s', async (cause, file) => {
    const { status, stdout, stderr } = await run('analyze', file);
    expect([status, stdout]).toEqual([2, '']);
    for (const words of [file, 'No packet of', cause]) expect(stderr).toContain(words);
  });

  it.each([
    [['frames']],
    [['packets']],
    [['export', '-o', join(folder, 'none.csv')]],
    [['analyze', '--separately', CLEAN]],
  ])('exits 2 in %j', async (command) =>
    expect(await run(...command, foreign)).toMatchObject({ status: 2, stderr: expect.stringContaining('147') }),
  );

  it('is only a warning beside a file that can be read, and a whole file without packets is no error', async () => {
    expect(await run('analyze', CLEAN, cut)).toMatchObject({ status: 0, stderr: expect.stringContaining('cut off') });
    expect((await run('analyze', fileWith('none.pcap', pcapOf([])))).status).toBe(0);
  });
});
