// The LZ4 frame format, version 1.6. The library decompresses blocks, but cannot stream a frame.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every project that reaches this file needs it
/// <reference path="./lz4js.d.ts" />
import { decompressBlock } from 'lz4js';
import type { ByteWindow } from '../byte-window';
import { KIB } from '../limits';
import { type Checksum, lz4Checksum } from './checksums';
import { FrameReader, LZ4_MAGIC, MAGIC_SIZE } from './frames';

const enum Flag {
  Dictionary = 0x01,
  ContentChecksum = 0x04,
  ContentSize = 0x08,
  BlockChecksum = 0x10,
  VersionMask = 0xc0,
  Version1 = 0x40,
}

const CONTENT_SIZE_BYTES = 8;
const HEADER_CHECKSUM_SIZE = 1;
const CHECKSUM_SIZE = 4;
const BLOCK_HEADER_SIZE = 4;
const STORED_BLOCK = 2 ** 31;
/** How far a block may refer back into those before it. */
const HISTORY = 64 * KIB;

export async function* unlz4(input: ByteWindow): AsyncGenerator<Uint8Array> {
  const reader = new FrameReader(input, 'lz4');
  const checksum = await lz4Checksum();
  let buffer = new Uint8Array(0);
  while (await reader.findFrame(LZ4_MAGIC)) {
    const { flags, largestBlock } = await readHeader(reader);
    if (buffer.length < 2 * HISTORY + largestBlock) buffer = new Uint8Array(2 * HISTORY + largestBlock);
    yield* readBlocks(reader, flags, largestBlock, buffer, checksum);
  }
}

async function readHeader(reader: FrameReader): Promise<{ flags: number; largestBlock: number }> {
  const [flags, blockDescriptor] = (await reader.bytes(MAGIC_SIZE + 2)).subarray(MAGIC_SIZE);
  if ((flags & (Flag.VersionMask | Flag.Dictionary)) !== Flag.Version1) throw reader.corrupt();
  await reader.bytes((flags & Flag.ContentSize ? CONTENT_SIZE_BYTES : 0) + HEADER_CHECKSUM_SIZE);
  // Codes 4 to 7 stand for 64 KiB to 4 MiB.
  return { flags, largestBlock: 256 * 4 ** ((blockDescriptor >> 4) & 7) };
}

async function* readBlocks(
  reader: FrameReader,
  flags: number,
  largestBlock: number,
  buffer: Uint8Array,
  checksum: Checksum,
): AsyncGenerator<Uint8Array> {
  let start = 0;
  for (let word; (word = await reader.number(BLOCK_HEADER_SIZE)) !== 0;) {
    const size = word % STORED_BLOCK;
    if (size > largestBlock) throw reader.corrupt();
    if (start > 2 * HISTORY) {
      buffer.copyWithin(0, start - HISTORY, start);
      start = HISTORY;
    }
    const block = await reader.bytes(size);
    let end = start + size;
    if (word >= STORED_BLOCK) buffer.set(block, start);
    else end = decompressBlock(block, buffer, 0, size, start);
    if (end - start > largestBlock) throw reader.corrupt();
    if (flags & Flag.BlockChecksum) await reader.bytes(CHECKSUM_SIZE);
    checksum.add(buffer.subarray(start, end));
    yield buffer.subarray(start, end);
    start = end;
  }
  const computed = checksum.take();
  if (flags & Flag.ContentChecksum) reader.verify(await reader.number(CHECKSUM_SIZE), computed);
}
