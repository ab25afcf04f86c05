import { ByteWindow } from '../byte-window';
import type { ByteSource } from '../types';

/**
 * The host's inflater is several times as fast as ours, but does not tell where or why it failed, and drops what it
 * still held. So ours then reads the source again, and goes on from where the host's stopped.
 */
export async function* gunzipByHost(input: ByteWindow, source: ByteSource): AsyncGenerator<Uint8Array> {
  let given = 0;
  try {
    for await (const chunk of source.gunzip!(input.rest())) {
      given += chunk.length;
      yield chunk;
    }
  } catch {
    yield* gunzipAgain(source, given);
  }
}

async function* gunzipAgain(source: ByteSource, skipped: number): AsyncGenerator<Uint8Array> {
  const { gunzip } = await import('./gzip');
  const input = new ByteWindow(source.chunks());
  try {
    const content = new ByteWindow(gunzip(input));
    await content.skip(skipped);
    yield* content.rest();
  } finally {
    await input.close();
  }
}
