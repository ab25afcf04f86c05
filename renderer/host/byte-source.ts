import { MIB } from '../../capture/limits';
import type { ByteSource } from '../../capture/types';
import { withoutControls } from '../../engine/drawing/markup';
import { gunzip } from './gunzip';
import type { CaptureInput } from './types';

const STREAM_BUFFER_BYTES = 2 * MIB;
/** Each read has a fixed cost of a few milliseconds, which slices of this size hide. */
const SLICE_BYTES = 8 * MIB;
/** A waiting stream holds one of the six connections that a browser allows, so further inputs are read in slices. */
const MOST_STREAMS = 3;
const STALL_MILLISECONDS = 1000;

let openStreams = 0;

/** Never holds a file whole. Works in a worker. */
export function byteSourceOf(input: CaptureInput): Required<ByteSource> & { size: number } {
  const { size } = input;
  const name = withoutControls(input.name);
  const fail = (): never => {
    throw new Error(`${name} cannot be read: it is not a file, or it was changed, moved or locked. Open it again.`);
  };

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, size);
    if (end <= offset) return new Uint8Array(0);
    const part = await partOf(input, offset, end).catch(fail);
    const buffer = await part.arrayBuffer().catch(fail);
    return buffer.byteLength === end - offset ? new Uint8Array(buffer) : fail();
  }

  async function* slices(from = 0): AsyncIterable<Uint8Array> {
    for (let offset = from; offset < size; offset += SLICE_BYTES) yield await read(offset, SLICE_BYTES);
  }

  /** Reusing one buffer takes a fraction of the time that fresh ones do. */
  async function* refills(reader: ReadableStreamBYOBReader): AsyncIterable<Uint8Array> {
    let buffer = new ArrayBuffer(Math.min(size, STREAM_BUFFER_BYTES));
    try {
      for (let offset = 0; offset < size;) {
        const result = await unlessStalled(reader.read(new Uint8Array(buffer))).catch(fail);
        if (result === null) return yield* slices(offset);
        const { done, value } = result;
        if (done) return fail();
        offset += value.length;
        buffer = value.buffer;
        yield value;
      }
    } finally {
      reader.cancel().catch(() => undefined);
    }
  }

  async function* chunks(): AsyncIterable<Uint8Array> {
    if (size === 0 || openStreams >= MOST_STREAMS) return yield* slices();
    openStreams++;
    try {
      const reader = refillingReaderOf(await partOf(input, 0, size).catch(fail));
      yield* reader ? refills(reader) : slices();
    } finally {
      openStreams--;
    }
  }

  return { name, size, read, chunks, gunzip };
}

/**
 * Without the timer, Chromium leaves about one such read of a file in a hundred unanswered, seemingly because nothing else
 * keeps the stream from being collected. Should one stall all the same, slices take over.
 */
function unlessStalled<Result>(reading: Promise<Result>): Promise<Result | null> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(null), STALL_MILLISECONDS);
    reading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function partOf(input: CaptureInput, start: number, end: number): Promise<Blob | Response> {
  if (!('url' in input)) return input.slice(start, end);
  const response = await fetch(input.url, { headers: { Range: `bytes=${start}-${end - 1}` }, cache: 'no-store' });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

/** Null in a browser that cannot read into a given buffer. */
function refillingReaderOf(part: Blob | Response): ReadableStreamBYOBReader | null {
  const stream = part instanceof Blob ? part.stream() : part.body;
  try {
    return stream?.getReader({ mode: 'byob' }) ?? null;
  } catch {
    void stream?.cancel();
    return null;
  }
}
