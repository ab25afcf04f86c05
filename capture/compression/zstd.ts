// RFC 8878 §3.1.1. The frame is walked here, so that the library gets one block at a time and no outsize window.
import { Decompress } from 'fzstd';
import type { ByteWindow } from '../byte-window';
import { Damage } from '../errors';
import { formatBytes, GIB, KIB, LIMITS } from '../limits';
import { zstdChecksum } from './checksums';
import { FrameReader, littleEndian, MAGIC_SIZE, ZSTD_MAGIC } from './frames';

const enum Descriptor {
  DictionaryMask = 0x03,
  Checksum = 0x04,
  SingleSegment = 0x20,
  ContentSizeShift = 6,
}

const DICTIONARY_ID_SIZES = [0, 1, 2, 4];
const BLOCK_HEADER_SIZE = 3;
const RUN_LENGTH_BLOCK = 1;
const LARGEST_BLOCK = 128 * KIB;
const CHECKSUM_SIZE = 4;

/** The library moves its whole window for each block, so tiny blocks in a large window would take hours. */
const FREE_MOVED_BYTES = 8 * GIB;
const MOVED_BYTES_PER_OUTPUT_BYTE = 4096;

interface FrameHeader {
  readonly bytes: Uint8Array;
  readonly windowSize: number;
  readonly hasChecksum: boolean;
}

export async function* unzstd(input: ByteWindow): AsyncGenerator<Uint8Array> {
  const reader = new FrameReader(input, 'zstd');
  const output: Uint8Array[] = [];
  const checksum = await zstdChecksum();
  let effortLeft = FREE_MOVED_BYTES;
  while (await reader.findFrame(ZSTD_MAGIC)) {
    const header = await readHeader(reader);
    const decompressor = new Decompress((chunk) => {
      if (header.hasChecksum) checksum.add(chunk);
      output.push(chunk);
    });
    let prefix = header.bytes;
    for (let last = false; !last; prefix = new Uint8Array(0)) {
      const block = await readBlock(reader, header, prefix);
      last = block.last;
      try {
        decompressor.push(block.bytes, last);
      } catch {
        throw reader.corrupt();
      }
      effortLeft -= header.windowSize;
      for (const chunk of output) effortLeft += chunk.length * MOVED_BYTES_PER_OUTPUT_BYTE;
      yield* output.splice(0);
      if (last && header.hasChecksum)
        reader.verify(littleEndian(block.bytes.subarray(-CHECKSUM_SIZE)), checksum.take());
      if (effortLeft < 0) throw tooCostly(`has too many tiny zstd blocks by offset ${reader.offset}`);
    }
  }
}

async function readHeader(reader: FrameReader): Promise<FrameHeader> {
  const descriptor = (await reader.peekNumber(MAGIC_SIZE + 1)) / 2 ** 32;
  const isSingleSegment = (descriptor & Descriptor.SingleSegment) !== 0;
  const contentSizeCode = descriptor >> Descriptor.ContentSizeShift;
  const contentSizeBytes = contentSizeCode === 0 ? Number(isSingleSegment) : 2 ** contentSizeCode;
  const dictionaryBytes = DICTIONARY_ID_SIZES[descriptor & Descriptor.DictionaryMask];
  if (dictionaryBytes > 0) throw tooCostly('needs a zstd dictionary');
  const bytes = (await reader.bytes(MAGIC_SIZE + 1 + Number(!isSingleSegment) + contentSizeBytes)).slice();

  const rest = bytes.subarray(MAGIC_SIZE + 1);
  const windowSize = isSingleSegment ? littleEndian(rest) : windowSizeOf(rest[0]);
  if (windowSize > LIMITS.zstdWindowBytes) {
    throw tooCostly(`needs a zstd window of more than the limit of ${formatBytes(LIMITS.zstdWindowBytes)}`);
  }
  return { bytes, windowSize, hasChecksum: (descriptor & Descriptor.Checksum) !== 0 };
}

function windowSizeOf(descriptor: number): number {
  const base = KIB * 2 ** (descriptor >> 3);
  return base + (base / 8) * (descriptor & 7);
}

/** A copy of the next block behind `prefix`; the last block comes with the frame's checksum. */
async function readBlock(
  reader: FrameReader,
  header: FrameHeader,
  prefix: Uint8Array,
): Promise<{ bytes: Uint8Array; last: boolean }> {
  const word = await reader.peekNumber(BLOCK_HEADER_SIZE);
  const last = (word & 1) !== 0;
  const type = (word >> 1) & 3;
  const size = word >> 3;
  if (size > LARGEST_BLOCK) throw reader.corrupt();
  const length = BLOCK_HEADER_SIZE + (type === RUN_LENGTH_BLOCK ? 1 : size);
  const block = await reader.bytes(length + (last && header.hasChecksum ? CHECKSUM_SIZE : 0));
  const bytes = new Uint8Array(prefix.length + block.length);
  bytes.set(prefix);
  bytes.set(block, prefix.length);
  return { bytes, last };
}

function tooCostly(what: string): Damage {
  return new Damage(`${what}. Decompress it first, with "zstd -d"`);
}
