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

it('reads on in slices where the stream stalls', async () => {
  const bytes = randomBytes(1000);
  const stream = () =>
    new ReadableStream({ type: 'bytes', start: (source) => source.enqueue(Uint8Array.from(bytes.subarray(0, 300))) });
  const file = new File([bytes], 'a.pcap');
  const slice = (start, end) => Object.assign(File.prototype.slice.call(file, start, end), { stream });
  const chunks = [];
  for await (const chunk of byteSourceOf(Object.assign(file, { slice })).chunks()) chunks.push(Buffer.from(chunk));
  expect(chunks.map(({ length }) => length)).toEqual([300, 700]);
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

it('reads many files side by side', async () => {
  const contents = Array.from({ length: 8 }, () => randomBytes(100_000));
  const chunks = await Promise.all(contents.map(chunksOf));
  expect(chunks.map((parts, index) => Buffer.concat(parts).equals(contents[index]))).not.toContain(false);
});

it('says so if a file has shrunk', async () => {
  const file = Object.defineProperty(new File(['abc'], 'a.pcap'), 'size', { value: 10 });
  const chunks = byteSourceOf(file).chunks()[Symbol.asyncIterator]();
  await expect(chunks.next().then(() => chunks.next())).rejects.toThrow('a.pcap cannot be read');
});
