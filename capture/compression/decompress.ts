import { ByteWindow } from '../byte-window';
import { Damage } from '../errors';
import { formatBytes, LIMITS } from '../limits';
import type { ByteSource } from '../types';
import { isSkippableFrame, LZ4_MAGIC, MAGIC_SIZE, ZSTD_MAGIC } from './frames';
import { gunzipByHost } from './host-gzip';

/** A chunk that it yields may be overwritten once the next one is asked for. Throws `Damage`. */
type Decompressor = (input: ByteWindow) => AsyncIterable<Uint8Array>;

interface Compression {
  readonly name: string;
  /** Takes the first four bytes, little-endian. */
  matches(magic: number): boolean;
  load(): Promise<Decompressor>;
}

const GZIP_DEFLATE_MAGIC = 0x088b1f;

const COMPRESSIONS: readonly Compression[] = [
  {
    name: 'gzip',
    matches: (magic) => (magic & 0xffffff) === GZIP_DEFLATE_MAGIC,
    load: async () => (await import('./gzip')).gunzip,
  },
  {
    name: 'zstd',
    matches: (magic) => magic === ZSTD_MAGIC || isSkippableFrame(magic),
    load: async () => (await import('./zstd')).unzstd,
  },
  { name: 'lz4', matches: (magic) => magic === LZ4_MAGIC, load: async () => (await import('./lz4')).unlz4 },
];

export interface Content {
  readonly window: ByteWindow;
  /** What was undone to get at it, outermost first. */
  readonly compressions: readonly string[];
}

/** Undoes whatever compression the input's first bytes announce. `input` shows `source` from its start. */
export async function decompress(input: ByteWindow, source?: ByteSource): Promise<Content> {
  const compressions: string[] = [];
  let window = input;
  while (await window.require(MAGIC_SIZE)) {
    const magic = window.view.getUint32(window.position, true);
    const compression = COMPRESSIONS.find((candidate) => candidate.matches(magic));
    if (!compression) break;
    if (compressions.push(compression.name) > LIMITS.compressionLayers) {
      throw new Damage(`is compressed more than ${LIMITS.compressionLayers} times over`);
    }
    const isForHost = compression.name === 'gzip' && window === input && source?.gunzip;
    const chunks = isForHost ? gunzipByHost(input, source) : (await compression.load())(window);
    window = new ByteWindow(limitExpansion(chunks, input));
  }
  return { window, compressions };
}

async function* limitExpansion(chunks: AsyncIterable<Uint8Array>, input: ByteWindow): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.expansionFloorBytes && size > input.offset * LIMITS.expansionRatio) {
      throw new Damage(
        `expands to more than ${formatBytes(LIMITS.expansionFloorBytes)} and ${LIMITS.expansionRatio} times its size ` +
          `by offset ${input.offset}, which is the limit. If it is a real capture, decompress it first`,
      );
    }
    yield chunk;
  }
}
