// Real tcpdump, dumpcap and ssh are tried by `npm run check:live`.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { contentOf, packetsAt, pcapngOf, pcapOf, pipeOf, read } from '../capture/testing/captures';
import { checkSpec, openLiveSource } from './sources';
import { Spool } from './spool';

const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-sources-'));
afterAll(() => rmSync(scratch, { recursive: true }));
const packets = packetsAt(Array.from({ length: 40 }, (_, index) => index / 50));
const part = (index: number) => packets.slice(10 * index, 10 * index + 10);

describe('checkSpec', () => {
  it.each([
    { kind: 'stdin' },
    { kind: 'file', path: '/tmp/a b%H.pcap' },
    { kind: 'interface', interface: 'eth0.100' },
    { kind: 'interface', interface: '\\Device\\NPF_{0A1B-22}' },
    { kind: 'ssh', host: 'root@2001:db8::1', port: 2222, interface: 'br-lan' },
  ])('takes %j', (spec) => expect(checkSpec(spec)).toEqual(spec));

  it.each([
    [null, /one of these kinds/],
    [{ kind: 'toString' }, /one of these kinds/],
    [{ kind: 'ssh', host: 'bts', command: 'true' }, /takes no "command"/],
    [{ kind: 'ssh', host: 'bts', port: '22' }, /not a port/],
    [{ kind: 'file', path: '' }, /Name the file/],
    ...['-v', 'root@-v', 'a b', 'a;b', 'a$b', 'a\n', '', 7].map((host) => [{ kind: 'ssh', host }, /not a host/]),
    ...['-', '-D', "a'b", '/tmp/pipe', 'TCP@a'].map((name) => [{ kind: 'interface', interface: name }, /not the name/]),
  ])('refuses %j', (spec, message) => expect(() => checkSpec(spec)).toThrow(message));
});

/** Follows `name` in a folder of its own. */
function follow(name: string) {
  const folder = mkdtempSync(join(scratch, 'ring-'));
  const stop = new AbortController();
  const chunks = [];
  const warnings = [];
  const captured = async () => (await read(pipeOf(Buffer.concat(chunks), 4096))).packets;
  let writes = 0;
  return {
    warnings,
    write(file: string, bytes: Uint8Array, how = writeFileSync) {
      how(join(folder, file), bytes);
      // Files that are written within one tick of the clock have the same time.
      utimesSync(join(folder, file), ++writes, writes);
    },
    async run() {
      const spec = { kind: 'file', path: join(folder, name) } as const;
      const source = openLiveSource(spec, stop.signal, { onWarning: (text) => warnings.push(text) });
      for await (const chunk of source.chunks()) chunks.push(Buffer.from(chunk));
    },
    has: (wanted) => expect.poll(async () => contentOf(await captured())).toBe(contentOf(wanted)),
    summary: async () => (await read(pipeOf(Buffer.concat(chunks), 4096))).summary,
    stop: () => stop.abort(),
  };
}

describe.each([pcapOf, pcapngOf])('files written by %o', (encode) => {
  it('follows a growing file, and stops after a whole packet', async () => {
    const file = follow('call1');
    const bytes = encode(packets);
    const cut = encode(part(0)).length + 7;
    file.write('call12', encode(part(3)));
    file.write('call1', bytes.subarray(0, cut));
    const running = file.run();
    await file.has(part(0));
    file.write('call1', bytes.subarray(cut, -3), appendFileSync);
    await file.has(packets.slice(0, -1));
    file.stop();
    await running;
    expect(await file.summary()).toMatchObject({ truncated: false, warnings: [] });
  });

  it.each([
    ['a.pcap', ['a.pcap', 'a.pcap1', 'a.pcap2', 'a.pcap3']],
    ['a.pcap', ['a.pcap2', 'a.pcap0', 'a.pcap1', 'a.pcap2']],
    ['a-%H%M.pcap', ['a-2358.pcap', 'a-2359.pcap', 'a-0000.pcap', 'a-0001.pcap']],
    ['a.pcapng', [1, 2, 3, 4].map((number) => `a_0000${number}_20260101120000.pcapng`)],
  ])('joins the ring %s of %j', async (name, files) => {
    const ring = follow(name);
    ring.write('b.pcap', encode(part(3)));
    for (const index of [0, 1]) ring.write(files[index], encode(part(index)));
    const running = ring.run();
    await ring.has(packets.slice(0, 20));
    for (const index of [2, 3]) ring.write(files[index], encode(part(index)));
    await ring.has(packets);
    ring.stop();
    await running;
    expect(ring.warnings).toEqual([]);
  });

  it('goes on, with a warning, after a file that is cut off or overwritten', async () => {
    const ring = follow('a');
    ring.write('a0', encode(part(0)).subarray(0, -3));
    ring.write('a1', encode(part(1)));
    const running = ring.run();
    await ring.has([...part(0).slice(0, -1), ...part(1)]);
    ring.write('a1', encode(packets.slice(20)));
    await ring.has(packets.toSpliced(9, 1));
    ring.stop();
    await running;
    expect(ring.warnings).toEqual([
      expect.stringMatching(/a0 ends in the middle/),
      expect.stringMatching(/overwritten/),
    ]);
  });
});

it('says so if there is no such file, or a ring changes its format', async () => {
  await expect(follow('a').run()).rejects.toThrow(/Start the capture first/);
  const ring = follow('a');
  ring.write('a0', pcapOf(part(0)));
  ring.write('a1', pcapOf(part(1), 'nanoseconds'));
  await expect(ring.run()).rejects.toThrow(/a1 has another format/);
  await ring.has(part(0));
});

describe('the spool', () => {
  const bytes = pcapOf(packets);

  it('reads back and saves what passed through it', async () => {
    const spool = new Spool();
    const { store, packets: streamed } = await read(spool.record(pipeOf(bytes, 7)));
    expect(contentOf(streamed)).toBe(contentOf(packets));
    const last = await store.read(packets.length);
    expect(last.bytes.subarray(last.start, last.end)).toEqual(packets.at(-1).data);
    await spool.save(join(scratch, 'saved.pcap'));
    expect(new Uint8Array(readFileSync(join(scratch, 'saved.pcap')))).toEqual(bytes);
    spool.dispose();
    expect(() => spool.read(0, 1)).toThrow(/closed/);
  });

  it('ends the capture at its limit, and holds whole packets', async () => {
    const spool = new Spool(pcapOf(part(0)).length + 10);
    await expect(read(spool.record(pipeOf(bytes, 7)))).rejects.toMatchObject({ problem: 'spool-full' });
    expect(spool.read(0, Infinity)).toEqual(pcapOf(part(0)));
    spool.dispose();
  });
});
