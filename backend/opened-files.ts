import { accessSync, constants, createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { ReadableStream } from 'node:stream/web';
import type { ServedFile } from '../renderer/host/types';
import { describeSystemError } from '../host/system-error';
import { rangeResponse } from './ranges';

const READ_BYTES = 1024 * 1024;

/** The user's files that the page may read. It knows them by number and never names a path. */
export class OpenedFiles {
  private readonly files: { path: string; size: number; identity: string | null }[] = [];

  /** Throws, with a message for the user, unless all can be read. */
  add(paths: readonly string[]): ServedFile[] {
    const sizes = paths.map(readableSize);
    return paths.map((path, index) => {
      const size = sizes[index];
      const number = this.files.push({ path, size, identity: identityOf(path) }) - 1;
      return { name: basename(path), size, url: `files/${number}` };
    });
  }

  /** Whether `path` is one of them, under this name or another. */
  includes(path: string): boolean {
    const identity = identityOf(path);
    return identity !== null && this.files.some((file) => file.identity === identity);
  }

  pathOf(number: number): string | undefined {
    return this.files[number]?.path;
  }

  /** A capture that is still being written is served as far as it went when it was opened. */
  respond(number: number, request: Request): Response | null {
    const file = this.files[number];
    if (!file) return null;
    if (identityOf(file.path) !== file.identity) throw new Error(`${file.path} has been moved or replaced.`);
    return rangeResponse(request, file.size, 'application/octet-stream', (start, end) =>
      streamOf(file.path, start, end),
    );
  }
}

/** Not `Readable.toWeb`, which copies every chunk. */
function streamOf(path: string, start: number, end: number): BodyInit {
  const chunks = createReadStream(path, { start, end: end - 1, highWaterMark: READ_BYTES });
  return ReadableStream.from(chunks) as BodyInit;
}

function identityOf(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network drives number no files.
    return ino === 0n ? path : `${dev}:${ino}`;
  } catch {
    return null;
  }
}

function readableSize(path: string): number {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw new Error(`${path} cannot be read: ${describeSystemError(error)}.`, { cause: error });
  }
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error(`${path} is a folder. Open the captures in it.`);
  if (!stats.isFile()) throw new Error(`${path} is a pipe or a device. The window needs a file.`);
  return stats.size;
}
