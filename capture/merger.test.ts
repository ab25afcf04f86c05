import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Cancelled } from './errors';
import { memorySource } from './memory-source';
import { contentOf, packetsAt, pcapngOf, pcapOf, pipeOf, read } from './testing/captures';

function partsOf(packets, size) {
  return Array.from({ length: packets.length / size }, (_, index) => {
    const bytes = pcapOf(packets.slice(index * size, (index + 1) * size));
    return memorySource(`ring${index}`, index % 2 ? gzipSync(bytes) : bytes, 50);
  });
}

describe('merging', () => {
  it('interleaves files of different formats by time, in whatever order they are given', async () => {
    const first = memorySource('a', pcapOf(packetsAt([1, 2, 2, 6], 0xa)), 30);
    const second = { ...pipeOf(pcapngOf(packetsAt([0.5, 2, 3, 7], 0xb)), 30), name: 'b' };
    for (const sources of [
      [first, second],
      [second, first],
    ]) {
      const { packets, summary } = await read(sources);
      expect(packets.map(({ data, time }) => `${data[0].toString(16)}${time}`).join(' ')).toBe(
        'b0 a0.5 b1.5 a1.5 a1.5 b2.5 a5.5 b6.5',
      );
      expect(sources[packets[0].file].name).toBe('b');
      expect([summary.duration, summary.epoch.nanoseconds]).toEqual([6.5, 5e8]);
    }
  });

  it.each([
    ['a clock whose ticks span the joints', (index) => Math.floor(index / 3)],
    ['no clock', () => 0],
  ])('puts rotated parts with %s back together', async (_, timeOf) => {
    const written = packetsAt(Array.from({ length: 60 }, (_, index) => timeOf(index)));
    const { packets, store } = await read(partsOf(written, 5).reverse());
    expect(contentOf(packets)).toBe(contentOf(written));
    expect((await store.read(37)).bytes).toEqual(written[36].data);
  });

  it('holds few of many parts open at a time', async () => {
    let [open, most] = [0, 0];
    const parts = partsOf(packetsAt(Array.from({ length: 100 }, (_, index) => index)), 2).map((part) => ({
      ...part,
      async *chunks() {
        most = Math.max(most, ++open);
        try {
          yield* part.chunks();
        } finally {
          open--;
        }
      },
    }));
    expect((await read(parts)).summary.packets).toBe(100);
    expect([most, open]).toEqual([1, 0]);
  });

  it('adds each clock offset before merging', async () => {
    const files = [pcapOf(packetsAt([3600.25, 3602.25])), pcapOf(packetsAt([1, 3]))];
    const { packets, summary } = await read(files, { clockOffsets: [-3600.25, 0] });
    expect(packets.map(({ file, time }) => [file, time])).toEqual([
      [0, 0],
      [1, 1],
      [0, 2],
      [1, 3],
    ]);
    expect(summary.epoch).toEqual({ seconds: 1_700_000_000, nanoseconds: 0 });
  });

  it('reports rising progress, and stops when cancelled', async () => {
    const source = memorySource('a', pcapOf(packetsAt(Array.from({ length: 100 }, (_, index) => index))), 200);
    const fractions = [];
    await read(source, { task: { cancelled: false, progress: (fraction) => void fractions.push(fraction) } });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0] < 0.1, fractions.at(-1)]).toEqual([true, 1]);
    await expect(read(source, { task: { cancelled: true, progress() {} } })).rejects.toBeInstanceOf(Cancelled);
  });
});
