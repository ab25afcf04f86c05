import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MIB } from '../limits';
import { memorySource } from '../memory-source';
import { readCapture } from '../read-capture';
import { fields, join } from '../testing/blocks';
import { contentOf, packetsAt, pcapngOf, pcapOf, pipeOf, read, sampleBytes } from '../testing/captures';
import { KeptBytes } from './kept-bytes';

async function scanned(store, numbers) {
  const packets = [];
  await store.scan(numbers, ({ bytes, start, end, number }) => packets.push({ number, data: bytes.slice(start, end) }));
  return packets;
}

describe('the packet store', () => {
  const sample = sampleBytes('trxd-v2');

  it.each([
    ['a file', () => sample],
    ['a compressed file', () => gzipSync(sample, { level: 1 })],
    ['a pipe', () => pipeOf(sample, 65_536)],
    ['two interleaved files', () => [sample, sample]],
  ])('gives back the packets of %s', async (_, sources) => {
    const { packets, store } = await read(sources());
    expect(contentOf(await scanned(store, null))).toBe(contentOf(packets));
    const numbers = [1, 2, 900, packets.length];
    expect(await scanned(store, numbers)).toEqual(
      numbers.map((number) => ({ number, data: packets[number - 1].data })),
    );
    for (const number of numbers) {
      const { data, time, file, linkType, originalLength } = packets[number - 1];
      expect(await store.read(number)).toMatchObject({ bytes: data, number, time, file, linkType, originalLength });
    }
    await expect(store.read(packets.length + 1)).rejects.toThrow('has no packet');
  });

  it('reads pages, not packets', async () => {
    const source = memorySource('a', sample);
    let reads = 0;
    const { store } = await read({ ...source, read: (offset, length) => (reads++, source.read(offset, length)) });
    for (let number = 1; number <= 100; number++) await store.read(number);
    await scanned(store, null);
    expect(reads).toBe(2);
  });

  it('holds packets of more than 64 KiB beside small ones', async () => {
    const written = packetsAt([0, 1, 2]).with(1, { ...packetsAt([1])[0], data: new Uint8Array(200_000).fill(9) });
    const { store } = await read(pcapOf(written));
    const packets = await Promise.all([1, 2, 3].map((number) => store.read(number)));
    expect(contentOf(packets.map(({ bytes }) => ({ data: bytes })))).toBe(contentOf(written));
  });

  it('finds a packet beyond 4 GiB', async () => {
    const le = fields(true);
    const head = pcapngOf(packetsAt([0]));
    const filler = le.block(0x0bad, new Uint8Array(8 * MIB));
    const tail = le.packet(0, 0n, [1, 2, 3]);
    const tailOffset = head.length + 513 * filler.length;
    const source = {
      name: 'large',
      size: tailOffset + tail.length,
      async *chunks() {
        yield* [head, ...Array(513).fill(filler), tail];
      },
      // Only the page with the last packet is asked for.
      read: async (offset) => join(new Uint8Array(tailOffset - offset), tail),
    };
    const { packets } = await readCapture([source], { packet() {}, dropped() {} }, { keepPackets: true });
    expect((await packets.read(2)).bytes).toEqual(Uint8Array.of(1, 2, 3));
  });

  it('says so if the file has shrunk', async () => {
    const { store } = await read({ ...memorySource('a', sample), read: async () => new Uint8Array(0) });
    await expect(store.read(1)).rejects.toThrow('a has changed since it was opened');
  });

  it('keeps no more of a pipe than its budget', async () => {
    const chunks = new KeptBytes({ bytesLeft: 250 }).keep(pipeOf(sample, 100).chunks());
    await chunks.next();
    await chunks.next();
    await expect(chunks.next()).rejects.toThrow('does not fit in memory beyond offset 200');
  });
});
