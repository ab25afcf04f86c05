import { gzipSync } from 'node:zlib';
import { compress as lz4 } from 'lz4js';
import { describe, expect, it } from 'vitest';
import { KIB, MIB } from '../limits';
import { memorySource } from '../memory-source';
import { readCapture } from '../read-capture';
import { fields, join, piecesOf, zstdFrame } from '../testing/blocks';
import { compressedSample, contentOf, packetsAt, pcapngOf, pipeOf, read, sampleBytes } from '../testing/captures';
import { lz4Checksum, zstdChecksum } from './checksums';

const le = fields(true);
const plain = sampleBytes('virtual');
const original = (await read(plain)).packets;
const skippableFrame = join(le.u32(0x184d2a53), le.u32(3), [1, 2, 3]);
const COMPRESSED = { gzip: join(gzipSync(plain)), zstd: compressedSample('zst'), lz4: compressedSample('lz4') };

describe.each(Object.entries(COMPRESSED))('%s', (name, bytes) => {
  it('gives the original packets, from a file and from a pipe', async () => {
    for (const source of [bytes, pipeOf(bytes, 1009)]) {
      const { packets, summary } = await read(source);
      expect(contentOf(packets)).toBe(contentOf(original));
      expect(summary).toMatchObject({ truncated: false, warnings: [], files: [{ format: `pcap, ${name}` }] });
    }
  });

  it('gives what comes before a cut', async () => {
    const length = Math.floor(bytes.length * 0.9);
    const { packets, summary } = await read(bytes.subarray(0, length));
    expect(packets.length).toBeGreaterThan(original.length / 3);
    expect(contentOf(packets)).toBe(contentOf(original.slice(0, packets.length)));
    expect(summary).toMatchObject({
      truncated: true,
      warnings: [expect.stringContaining(`cut off at offset ${length}`)],
    });
  });

  it('lets no flipped bit alter a packet unannounced', async () => {
    for (let step = 1; step <= 12; step++) {
      const damaged = bytes.slice();
      damaged[bytes.length - step * 499] ^= 1 << (step % 8);
      const { packets, summary } = await read(damaged);
      expect(summary.truncated || contentOf(packets) === contentOf(original)).toBe(true);
    }
  });
});

describe('several members or frames', () => {
  const pieces = piecesOf(plain, 50_001);
  it.each([
    ['gzip', join(...pieces.map((piece) => gzipSync(piece)), gzipSync(''))],
    ['gzip with padding', join(COMPRESSED.gzip, new Uint8Array(512))],
    ['gzip of gzip', gzipSync(COMPRESSED.gzip)],
    ['zstd', join(...pieces.flatMap((piece) => [skippableFrame, zstdFrame(piecesOf(piece, 25_000))]))],
    ['lz4', join(...pieces.flatMap((piece) => [lz4(piece), skippableFrame]))],
  ])('%s', async (_, bytes) => {
    const { packets, summary } = await read(bytes);
    expect(summary.warnings).toEqual([]);
    expect(contentOf(packets)).toBe(contentOf(original));
  });

  it('checks the checksum of an earlier gzip member', async () => {
    const [first, ...others] = pieces.map((piece) => gzipSync(piece));
    first[first.length - 8] ^= 1;
    expect((await read(join(first, ...others))).summary.warnings).toEqual([
      expect.stringContaining('checksum is wrong'),
    ]);
  });
});

describe('limits', () => {
  const start = pcapngOf(packetsAt([0, 1]));

  it('end a bomb of 8 GiB after 128 MiB, and keep what came before', async () => {
    // Each mebibyte is one well-formed block of an unknown type.
    const zeros = { byte: 0, repeats: 128 * KIB };
    const block = [join(le.u32(0x0bad), le.u32(MIB + 12)), ...Array(8).fill(zeros), join(le.u32(MIB + 12))];
    const bomb = memorySource('bomb', zstdFrame([start, ...Array(8192).fill(block).flat()]));
    const { summary } = await readCapture([bomb], { packet() {}, dropped() {} }, { keepPackets: false });
    expect(summary).toMatchObject({
      packets: 2,
      truncated: true,
      warnings: [expect.stringContaining('128 MiB and 400 times')],
    });
  });

  it.each([
    ['needs a zstd window of more than the limit of 128 MiB', zstdFrame([start], 30)],
    ['is compressed more than 2 times over', gzipSync(gzipSync(gzipSync(start)))],
    [
      'its gzip data cannot be decompressed',
      join([0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3], new Uint8Array(2 * MIB).fill(65)),
    ],
    ['its lz4 data cannot be decompressed', join(le.u32(0x184d2204), [0x60, 0x40, 0], le.u32(MIB))],
  ])('refuse what %s', async (message, bytes) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });
});

describe('xxHash', () => {
  const digestOf = (hash, ...parts: string[]) => {
    for (const part of parts) hash.add(join(part));
    return hash.take();
  };

  // What the lz4 and zstd tools put at the end of a frame of this text.
  it.each([
    ['', 0x2cc5d05, 0x51d8e999],
    ['SID_UPDATE_INH!', 0x73482829, 0x3e9eb378],
    ['SID_FIRST, then SID_UPDATE after three periods.', 0x3f13f588, 0x728155b2],
  ])('hashes "%s" in any pieces', async (text, short, long) => {
    const sums = [await lz4Checksum(), await zstdChecksum()];
    for (const parts of [[text], [...text], [text.slice(0, 5), text.slice(5)]]) {
      expect(sums.map((sum) => digestOf(sum, ...parts))).toEqual([short, long]);
    }
  });
});
