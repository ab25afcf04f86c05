import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { filesNamedBy } from './file-patterns';

const folder = mkdtempSync(join(tmpdir(), 'dtxscope-patterns-'));
afterAll(() => rmSync(folder, { recursive: true }));
for (const name of ['b.PCAP', 'a.pcap', 'a.pcapng', 'axpcap', 'x[1]+.cap', 'old.pcap/c.pcap', 'new/c.pcap']) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), '');
}

const named = (word: string, platform: NodeJS.Platform = 'win32') =>
  filesNamedBy(join(folder, word), platform).map((path) => relative(folder, path).replaceAll('\\', '/'));

it.each([
  ['*.pcap', ['a.pcap', 'b.PCAP']],
  ['?.pcap*', ['a.pcap', 'a.pcapng', 'b.PCAP']],
  ['x[1]+.*', ['x[1]+.cap']],
  ['*/c.pcap', ['new/c.pcap', 'old.pcap/c.pcap']],
  ['*.gz', ['*.gz']],
  ['missing/*.pcap', ['missing/*.pcap']],
])('expands %s on Windows', (word, files) => expect(named(word)).toEqual(files));

it('leaves patterns to the shell elsewhere, and standard input alone', () => {
  expect(named('*.pcap', 'linux')).toEqual(['*.pcap']);
  expect(filesNamedBy('-', 'win32')).toEqual(['-']);
});
