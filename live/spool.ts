import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatBytes, GIB, MIB } from '../capture/limits';
import type { ByteSource } from '../capture/types';
import { PartialFile } from '../host/partial-file';
import { describeSystemError } from '../host/system-error';
import { LiveError } from './live-error';
import { WholeRecords } from './whole-records';

/** Some 45 minutes of one transceiver's bursts, and a small part of a laptop's disk. */
export const SPOOL_LIMIT_BYTES = 2 * GIB;
export const OWNER_ONLY = 0o600;

/** Keeps what was captured in a temporary file that only this user can read: RSL holds cipher keys. */
export class Spool {
  /** Bytes held. */
  size = 0;
  private readonly folder: string;
  private file: number | null;

  /** Throws `LiveError` if the file cannot be made. */
  constructor(readonly limitBytes = SPOOL_LIMIT_BYTES) {
    this.folder = orDiskError(() => mkdtempSync(join(tmpdir(), 'dtxscope-live-')));
    this.file = orDiskError(() => openSync(join(this.folder, 'capture'), 'wx+', OWNER_ONLY));
    // An open file needs no name, and without one it is gone even after a crash. Windows needs it until the end.
    if (process.platform !== 'win32') rmSync(this.folder, { recursive: true });
  }

  /**
   * The same source, with each chunk spooled before it is passed on, and with random access to those. The spool is a
   * valid capture at any moment. At the limit or on a full disk, the source ends with a `LiveError`.
   */
  record(source: ByteSource): ByteSource {
    return {
      name: source.name,
      size: null,
      chunks: () => this.spooled(source.chunks()),
      read: async (offset, length) => this.read(offset, length),
    };
  }

  /** Adds all of `bytes`, or throws `LiveError` and adds none. */
  append(bytes: Uint8Array): void {
    if (this.size + bytes.length > this.limitBytes) {
      throw new LiveError(
        'spool-full',
        `The capture has reached its limit of ${formatBytes(this.limitBytes)}. Save it, and start again. ` +
          'For a long watch, use "dtxscope watch --save-faulty".',
      );
    }
    const file = this.openFile();
    for (let done = 0; done < bytes.length;) {
      done += orDiskError(() => writeSync(file, bytes, done, bytes.length - done, this.size + done));
    }
    this.size += bytes.length;
  }

  /** Gives less than `length` at the end. */
  read(offset: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    return bytes.subarray(0, readSync(this.openFile(), bytes, 0, bytes.length, offset));
  }

  /** What is held at this moment. */
  *chunks(): Generator<Uint8Array> {
    const { size } = this;
    for (let offset = 0; offset < size; offset += MIB) yield this.read(offset, Math.min(MIB, size - offset));
  }

  /** Writes what is held at this moment, all or nothing. The capture may go on meanwhile. */
  async save(path: string): Promise<void> {
    let target: PartialFile | undefined;
    try {
      target = await PartialFile.create(path);
      for (const chunk of this.chunks()) await target.write(chunk);
      await target.finish();
    } catch (error) {
      const message = `${path} cannot be written: ${describeSystemError(error)}. Save the capture somewhere else.`;
      throw new Error(message, { cause: error });
    } finally {
      target?.abandon();
    }
  }

  dispose(): void {
    if (this.file !== null) closeSync(this.file);
    this.file = null;
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async *spooled(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const records = new WholeRecords();
    for await (const chunk of chunks) {
      const whole = records.push(chunk);
      this.append(whole);
      yield whole;
    }
    this.append(records.unfinished);
    yield records.unfinished;
  }

  private openFile(): number {
    if (this.file === null) throw new Error('The live capture has been closed.');
    return this.file;
  }
}

function orDiskError<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new LiveError(
      'disk-full',
      `The capture cannot be kept in ${tmpdir()}: ${describeSystemError(error)}. ` +
        'Make room there, or set TMPDIR (on Windows, TEMP) to a folder on another disk.',
    );
  }
}
