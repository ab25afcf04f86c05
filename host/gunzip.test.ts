import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { memorySource } from '../capture/memory-source';
import { join, piecesOf } from '../capture/testing/blocks';
import { contentOf, read, sampleBytes } from '../capture/testing/captures';
import { gunzip } from './gunzip';

const plain = sampleBytes('virtual');
const whole = join(gzipSync(plain));
const wrongSum = whole.map((byte, at) => (at === whole.length - 8 ? byte ^ 1 : byte));

test.each([
  ['a whole file', whole, false],
  ['several members', join(...piecesOf(plain, 50_001).map((piece) => gzipSync(piece))), false],
  ['padding', join(whole, new Uint8Array(512)), false],
  ['a cut', whole.subarray(0, whole.length - 3000), true],
  ['a wrong checksum', wrongSum, true],
])('zlib gives the same packets and warnings as our own inflater: %s', async (_, bytes, isDamaged) => {
  const source = memorySource('call.pcap.gz', bytes);
  const [ours, native] = [await read(source), await read({ ...source, gunzip })];
  expect(ours.summary.truncated).toBe(isDamaged);
  expect(native.summary).toEqual(ours.summary);
  expect(contentOf(native.packets)).toBe(contentOf(ours.packets));
});

test("reading goes on where a host's inflater gives up", async () => {
  async function* givesUp() {
    yield plain.subarray(0, 70_001);
    throw new Error('Junk found after end of compressed data.');
  }
  const { packets, summary } = await read({ ...memorySource('call.pcap.gz', whole), gunzip: givesUp });
  expect(summary.warnings).toEqual([]);
  expect(contentOf(packets)).toBe(contentOf((await read(plain)).packets));
});
