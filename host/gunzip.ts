import { pipeline } from 'node:stream';
import { MIB } from '../capture/limits';

/** zlib works on another core, and stops when this much waits to be dissected. */
const OPTIONS = { chunkSize: MIB, highWaterMark: 4 * MIB };

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  // A failure reaches the reader of the stream as well.
  yield* pipeline(copiesOf(chunks), createGunzip(OPTIONS), () => {});
}

/** The source overwrites a chunk while zlib still reads it. */
async function* copiesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield chunk.slice();
}
