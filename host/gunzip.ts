import type { Writable } from 'node:stream';
import { MIB } from '../capture/limits';

/** zlib works on another core, and stops when this much waits to be dissected. */
const OPTIONS = { chunkSize: MIB, highWaterMark: 4 * MIB };

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip(OPTIONS);
  // A failure reaches the reader of the stream.
  feed(chunks, inflater).catch((error: Error) => inflater.destroy(error));
  yield* inflater;
}

/** The source overwrites a chunk once it is asked for the next, so zlib must have finished with each. */
async function feed(chunks: AsyncIterable<Uint8Array>, inflater: Writable): Promise<void> {
  for await (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => inflater.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  inflater.end();
}
