import { closeSync, openSync, read, readSync, statSync, createReadStream, type Stats } from 'node:fs';
import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { CaptureError } from '../capture/errors';
import { MIB } from '../capture/limits';
import type { ByteSource } from '../capture/types';
import { gunzip } from './gunzip';
import { openStandardInput } from './standard-input';
import { describeSystemError } from './system-error';

export const STANDARD_INPUT = '-';

/** Small enough to stay in the processor's cache between the read and the dissectors. */
const CHUNK_SIZE = MIB;
/** Ctrl+C reaches tcpdump too, which then writes out what it still holds. */
const DRAIN_MILLISECONDS = 500;

/** A file, a named pipe, or `-` for standard input. Throws `CaptureError` if it cannot be read. */
export function fileSource(path: string): ByteSource {
  if (path === STANDARD_INPUT) {
    if (isatty(0)) {
      throw new CaptureError('Standard input is a terminal. Pipe a capture in: tcpdump -U -w - | dtxscope analyze -');
    }
    return pipeSource('standard input', () => attempt('standard input', openStandardInput));
  }
  if (path === '') throw new CaptureError('A file name is empty.');
  const stats: Stats = attempt(path, () => statSync(path));
  if (stats.isDirectory()) throw new CaptureError(`${path} is a folder. Name the captures in it.`);
  return stats.isFile() ? regularFileSource(path, stats.size) : pipeSource(path, () => createReadStream(path));
}

/** Reads no further than `size`, so that a capture that is still being written is the same on every pass. */
function regularFileSource(path: string, size: number): ByteSource {
  const open = (): number => attempt(path, () => openSync(path, 'r'));
  const readInto = (file: number, buffer: Uint8Array, offset: number): Uint8Array => {
    const length = Math.min(buffer.length, size - offset);
    const count = attempt(path, () => readSync(file, buffer, 0, length, offset));
    return buffer.subarray(0, count);
  };
  const readAhead = (file: number, buffer: Uint8Array, offset: number): Promise<Uint8Array | Error> =>
    new Promise((resolve) => {
      const length = Math.min(buffer.length, size - offset);
      read(file, buffer, 0, length, offset, (error, count) => resolve(error ?? buffer.subarray(0, count)));
    });
  return {
    name: path,
    size,
    gunzip,
    async *chunks() {
      const buffers = [0, 1].map(() => new Uint8Array(Math.min(CHUNK_SIZE, size)));
      const file = open();
      // The next chunk is read on another core while this one is dissected.
      let ahead = readAhead(file, buffers[0], 0);
      try {
        for (let offset = 0, turn = 1; offset < size; turn++) {
          const chunk = await ahead;
          if (chunk instanceof Error) throw unreadable(path, chunk);
          if (chunk.length === 0) return;
          offset += chunk.length;
          ahead = readAhead(file, buffers[turn % 2], offset);
          yield chunk;
        }
      } finally {
        await ahead;
        closeSync(file);
      }
    },
    async read(offset, length) {
      const file = open();
      try {
        return readInto(file, new Uint8Array(length), offset);
      } finally {
        closeSync(file);
      }
    },
  };
}

/** The first Ctrl+C ends the input, so that what came is reported. The second ends the program. */
function pipeSource(name: string, open: () => Readable): ByteSource {
  return {
    name,
    size: null,
    async *chunks() {
      const stream = open();
      let timer: NodeJS.Timeout | undefined;
      const interrupt = (): void => {
        timer = setTimeout(() => stream.destroy(), DRAIN_MILLISECONDS);
      };
      process.once('SIGINT', interrupt);
      try {
        yield* stream;
      } catch (error) {
        if (!timer) throw unreadable(name, error);
      } finally {
        clearTimeout(timer);
        // The writer may die of the same Ctrl+C and close the pipe before the signal is seen here.
        setTimeout(() => process.off('SIGINT', interrupt), DRAIN_MILLISECONDS).unref();
      }
    },
  };
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw unreadable(path, error);
  }
}

function unreadable(path: string, error: unknown): CaptureError {
  return new CaptureError(`${path} cannot be read: ${describeSystemError(error)}.`);
}
