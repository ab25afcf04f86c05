import PcapNgParser from 'pcap-ng-parser';
import { describe, expect, it } from 'vitest';
import { fields, join } from '../testing/blocks';
import { contentOf, packetsAt, pcapngOf, pipeOf, read, sampleBytes } from '../testing/captures';

const [le, be] = [fields(true), fields(false)];

function readByPeer(
  bytes,
): Promise<{ data: Buffer; interfaceId: number; timestampHigh: number; timestampLow: number }[]> {
  const packets = [];
  const parser = new PcapNgParser();
  return new Promise((resolve, reject) => {
    parser.on('data', (packet) => packets.push(packet)).on('error', reject);
    parser.write(Buffer.from(bytes), () => setImmediate(() => resolve(packets)));
  });
}

describe('pcapng', () => {
  it('reads sections of either byte order, each with its own interfaces', async () => {
    const file = join(
      ...[
        le.section(),
        le.interface(1),
        le.packet(0, 1_000_000n, [1]),
        le.interface(113),
        le.packet(1, 1_500_000n, [2]),
      ],
      ...[be.section(), be.block(0x0bad, [1, 2, 3, 4]), be.interface(101), be.packet(0, 3_000_000n, [3, 4, 5])],
    );
    for (const source of [file, pipeOf(file, 5)]) {
      const { packets } = await read(source);
      expect(packets.map(({ linkType, time, data }) => [linkType, time, ...data])).toEqual([
        [1, 0, 1],
        [113, 0.5, 2],
        [101, 2, 3, 4, 5],
      ]);
    }
  });

  it.each([
    ['nanoseconds', 9, 1_700_000_000_999_999_999n, 0, { seconds: 1_700_000_000, nanoseconds: 999_999_999 }],
    ['milliseconds', 3, 1_700_000_000_250n, 0, { seconds: 1_700_000_000, nanoseconds: 250e6 }],
    ['a power of two', 0x8a, 5n * 1024n + 512n, 0, { seconds: 5, nanoseconds: 500e6 }],
    ['an offset', 6, 7_000_001n, 1_700_000_000, { seconds: 1_700_000_007, nanoseconds: 1000 }],
    ['a negative offset', 6, 7_000_000n, -3, { seconds: 4, nanoseconds: 0 }],
  ])('gives exact times with %s', async (_, resolution, units, offset, epoch) => {
    for (const end of [le, be]) {
      const options = [end.option(9, [resolution]), end.option(14, end.u64(offset))];
      const { summary } = await read(join(end.section(), end.interface(1, 0, ...options), end.packet(0, units, [1])));
      expect(summary.epoch).toEqual(epoch);
    }
  });

  it('reads simple and obsolete packet blocks', async () => {
    const blocks = [be.obsoletePacket(0, 0xffff, 5n, [1, 2]), be.simplePacket(1, [3]), be.simplePacket(9, [4, 5, 6])];
    const { packets, drops } = await read(join(be.section(), be.interface(1, 3), ...blocks));
    expect(packets.map(({ data, originalLength }) => [[...data], originalLength])).toEqual([
      [[1, 2], 2],
      [[3], 1],
      [[4, 5, 6], 9],
    ]);
    expect(drops).toEqual([]);
  });

  it('keeps comments with their packet, and reads on past a malformed option', async () => {
    const commented = le.packet(0, 0n, [1], le.option(1, 'één'), le.option(1, 'two\0'));
    const malformed = le.packet(0, 1n, [2], join(le.u16(1), le.u16(4000)));
    const { store, summary } = await read(join(le.section(), le.interface(1), commented, malformed));
    expect([store.commentsOf(1), store.commentsOf(2), summary.truncated]).toEqual([['één', 'two'], [], false]);
  });

  it('reports each dropped packet once, between the packets that bound it', async () => {
    const { drops, summary } = await read(
      join(
        ...[le.section(), le.interface(1), le.packet(0, 0n, [1]), le.packet(0, 1_000_000n, [1])],
        le.packet(0, 2_000_000n, [1], le.option(4, le.u64(3))),
        le.statistics(0, le.option(5, le.u64(3))),
        le.obsoletePacket(0, 2, 3_000_000n, [1]),
        le.packet(0, 4_000_000n, [1]),
        le.statistics(0, le.option(5, le.u64(8)), le.option(7, le.u64(1))),
      ),
    );
    expect(drops).toEqual([
      [3, 1, 2],
      [2, 2, 3],
      [4, 2, 4],
    ]);
    expect(summary.warnings).toEqual([expect.stringContaining('dropped 9 ')]);
  });

  it('reads what pcap-ng-parser reads', async () => {
    const blocks = packetsAt([0, 1, 2, 3]).map(({ data }, index) => le.packet(0, BigInt(index), [...data]));
    const file = join(le.section(), le.interface(1, 0, le.option(2, 'enp0s31f6')), ...blocks);
    const theirs = await readByPeer(file);
    expect(theirs).toHaveLength(4);
    expect(contentOf((await read(file)).packets)).toBe(contentOf(theirs));
  });
});

describe('PcapngWriter', () => {
  it('writes what we and pcap-ng-parser read back', async () => {
    const written = (await read(sampleBytes('virtual'))).packets.map((packet, index) => ({
      ...packet,
      linkType: index % 3 === 0 ? 1 : 101,
      comments: index % 100 === 0 ? [`marker-missing: ${index}`, '→'] : [],
    }));
    const file = pcapngOf(written);

    const { packets, store } = await read(file);
    expect(contentOf(packets)).toBe(contentOf(written));
    expect(packets.map(({ linkType, timestamp }, index) => [linkType, timestamp, store.commentsOf(index + 1)])).toEqual(
      written.map(({ linkType, timestamp, comments }) => [linkType, timestamp, comments]),
    );

    const theirs = await readByPeer(file);
    expect(contentOf(theirs)).toBe(contentOf(written));
    const { seconds, nanoseconds } = written[1].timestamp;
    const units = (BigInt(theirs[1].timestampHigh >>> 0) << 32n) + BigInt(theirs[1].timestampLow >>> 0);
    expect([theirs[1].interfaceId, units]).toEqual([1, BigInt(seconds) * 10n ** 9n + BigInt(nanoseconds)]);
  });

  it('cuts a comment that no option can hold between two characters', async () => {
    const { store } = await read(pcapngOf([{ ...packetsAt([0])[0], comments: ['é'.repeat(40_000)] }]));
    expect(store.commentsOf(1)).toEqual(['é'.repeat(32_767)]);
  });
});
