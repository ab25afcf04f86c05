import { on } from 'node:events';
import type { Writable } from 'node:stream';
import { MIB } from '../capture/limits';

/** zlib works on another core, and stops when so many chunks wait to be dissected. */
const CHUNKS_AHEAD = 4;

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip({ chunkSize: MIB });
  // A failure reaches the reader of the stream.
  feed(chunks, inflater).catch((error: Error) => inflater.destroy(error));
  // The stream's own iterator would copy the chunks that wait into one.
  const outputs = on(inflater, 'data', { close: ['end'], highWaterMark: CHUNKS_AHEAD, lowWaterMark: CHUNKS_AHEAD });
  try {
    yield* freedOnceRead(outputs as AsyncIterable<[Buffer<ArrayBuffer>]>);
  } finally {
    inflater.destroy();
  }
}

/** The source overwrites a chunk once it is asked for the next, so zlib must have finished with each. */
async function feed(chunks: AsyncIterable<Uint8Array>, inflater: Writable): Promise<void> {
  for await (const chunk of chunks) {
    await new Promise<void>((resolve, reject) => inflater.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  inflater.end();
}

/** zlib fills one new buffer after another. Left to V8, they would bring on three times as many full collections. */
async function* freedOnceRead(outputs: AsyncIterable<[Buffer<ArrayBuffer>]>): AsyncGenerator<Uint8Array> {
  // What is transferred to a closed port is freed at once. Node 20 has no `ArrayBuffer.transfer`.
  const { port1: nowhere } = new MessageChannel();
  nowhere.close();
  let previous: ArrayBuffer | null = null;
  for await (const [chunk] of outputs) {
    if (previous && previous !== chunk.buffer) nowhere.postMessage(null, [previous]);
    previous = chunk.buffer;
    yield chunk;
  }
}
