import { describe, expect, it } from 'vitest';
import { fields, join } from '../testing/blocks';
import { contentOf, packetsAt, pcapOf, pipeOf, read, sampleBytes } from '../testing/captures';

describe('pcap', () => {
  it.each([
    ['little-endian microseconds', true, 0xa1b2c3d4, 1000, 0],
    ['big-endian microseconds', false, 0xa1b2c3d4, 1000, 0],
    ['little-endian nanoseconds', true, 0xa1b23c4d, 1, 0],
    ['big-endian nanoseconds', false, 0xa1b23c4d, 1, 0],
    ['the modified format', true, 0xa1b2cd34, 1000, 8],
  ])('reads %s', async (_, littleEndian, magic, unit, extra) => {
    const { u16, u32 } = fields(littleEndian);
    const ethernetWithChecksumBits = 0x24000001;
    const header = join(u32(magic), u16(2), u16(4), u32(0), u32(0), u32(65535), u32(ethernetWithChecksumBits));
    const record = (seconds, fraction) =>
      join(u32(seconds), u32(fraction), u32(2), u32(2), new Uint8Array(extra), [7, 8]);
    const { summary, packets } = await read(join(header, record(3e9, 999), record(3e9 + 2, 1000)));
    expect(summary.epoch).toEqual({ seconds: 3e9, nanoseconds: 999 * unit });
    expect(packets[1]).toMatchObject({ time: (2e9 + unit) / 1e9, linkType: 1, data: Uint8Array.of(7, 8) });
    expect(summary).toMatchObject({ packets: 2, truncated: false, warnings: [] });
  });

  it.each([1, 7, 16, 61, 4096])('gives the same packets from reused chunks of %i bytes', async (size) => {
    const written = packetsAt(Array.from({ length: 200 }, (_, index) => index / 50));
    expect(contentOf((await read(pipeOf(pcapOf(written), size))).packets)).toBe(contentOf(written));
  });

  it("writes a real capture's records back byte for byte", async () => {
    const original = sampleBytes('virtual');
    const written = pcapOf((await read(original)).packets);
    expect(Buffer.compare(written.subarray(24), original.subarray(24))).toBe(0);
  });
});
