import { createHash, randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MIB } from '../capture/limits';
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

test('a chunk is whole until the next is asked for, and its buffer is freed when zlib has gone on to another', async () => {
  const content = randomBytes(12 * MIB + 5);
  // Pieces of this size make zlib give several chunks from one buffer.
  const pieces = piecesOf(gzipSync(content), 300_001);
  const hash = createHash('sha256');
  const buffers = new Set();
  for await (const chunk of gunzip(ReadableStream.from(pieces))) {
    await new Promise(setImmediate);
    hash.update(chunk);
    buffers.add(chunk.buffer);
  }
  expect(hash.digest('hex')).toBe(createHash('sha256').update(content).digest('hex'));
  expect([...buffers].map(({ byteLength }) => byteLength)).toEqual([...Array(12).fill(0), MIB]);
});

test('zlib waits for a slow reader', async () => {
  const member = gzipSync(new Uint8Array(MIB));
  let taken = 0;
  let read = 0;
  let longestLead = 0;
  async function* members() {
    for (; taken < 40; taken++) yield member;
  }
  for await (const chunk of gunzip(members())) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    read += chunk.length / MIB;
    longestLead = Math.max(longestLead, taken - read);
  }
  expect(read).toBe(40);
  expect(longestLead).toBeLessThan(10);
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
