import type { ByteSource } from '../../capture/types';
import type { CaptureInput, ServedFile } from './types';

/** Each read has a fixed cost of a few milliseconds, which slices of this size hide. */
const CHUNK_BYTES = 8 * 1024 * 1024;

/** Reads an input by ranges, so that no file is ever held whole. Works in a worker. */
export function byteSourceOf(input: CaptureInput): ByteSource {
  const { name, size } = input;

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, size);
    if (end <= offset) return new Uint8Array(0);
    const reading = 'url' in input ? fetchRange(input, offset, end) : input.slice(offset, end).arrayBuffer();
    const buffer = await reading.catch(() => null);
    if (buffer?.byteLength !== end - offset) {
      throw new Error(`${name} cannot be read: it is not a file, or it was changed, moved or locked. Open it again.`);
    }
    return new Uint8Array(buffer);
  }

  async function* chunks(): AsyncIterable<Uint8Array> {
    let next = read(0, CHUNK_BYTES);
    for (let offset = 0; offset < size; offset += CHUNK_BYTES) {
      const chunk = await next;
      next = read(offset + CHUNK_BYTES, CHUNK_BYTES);
      // If the reader stops here, nobody awaits the chunk that was read ahead.
      next.catch(() => undefined);
      yield chunk;
    }
  }

  return { name, size, read, chunks };
}

async function fetchRange(file: ServedFile, start: number, end: number): Promise<ArrayBuffer | null> {
  const response = await fetch(file.url, { headers: { Range: `bytes=${start}-${end - 1}` }, cache: 'no-store' });
  return response.ok ? response.arrayBuffer() : null;
}
