import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { byteSourceOf } from './byte-source';

async function chunksOf(bytes) {
  const chunks = [];
  for await (const chunk of byteSourceOf(new File([bytes], 'a.pcap')).chunks()) chunks.push(chunk.slice());
  return chunks;
}

it('gives a dropped file whole, in several chunks', async () => {
  const bytes = randomBytes(17_000_000);
  const chunks = await chunksOf(bytes);
  expect(chunks.length).toBeGreaterThan(1);
  expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
});

it('gives no chunk for an empty file', async () => {
  expect(await chunksOf('')).toEqual([]);
});

it('cuts a read at the end of the file', async () => {
  const source = byteSourceOf(new File([Uint8Array.of(1, 2, 3)], 'a.pcap'));
  expect([...(await source.read(1, 10))]).toEqual([2, 3]);
  expect([...(await source.read(7, 10))]).toEqual([]);
});
