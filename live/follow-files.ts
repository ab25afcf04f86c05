import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { PcapHeader } from '../capture/containers/pcap-format';
import { MIB } from '../capture/limits';
import { describeSystemError } from '../host/system-error';
import { LiveError } from './live-error';
import { Ring } from './ring';
import { WholeRecords } from './whole-records';

/** A small part of the 2 s within which a finding is due. Polling works on network drives too. */
const POLL_MILLISECONDS = 100;
/** Read again with each chunk, to notice a file that was written anew. It spans the time of a speech packet. */
const OVERLAP_BYTES = 256;

/** What a file or a ring of files holds, oldest first, and then whatever is added, as one capture. */
export async function* followFiles(
  path: string,
  signal: AbortSignal,
  warn: (message: string) => void,
): AsyncGenerator<Uint8Array> {
  try {
    const ring = new Ring(path);
    const joiner = new Joiner();
    let next = ring.next();
    if (next === undefined && statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new LiveError('bad-source', `${path} is a folder. Name the file as it was given to tcpdump -w.`);
    }
    if (next === undefined) {
      throw new LiveError('bad-source', `There is no file ${path}, and no ring of that name. Start the capture first.`);
    }
    for (; next !== undefined && !signal.aborted; next = ring.next()) {
      const records = new WholeRecords();
      let isFirst = true;
      for await (const chunk of followFile(next, ring, signal, warn)) {
        const whole = records.push(chunk);
        if (whole.length === 0) continue;
        yield isFirst ? joiner.join(next, records.format, whole) : whole;
        isFirst = false;
      }
      if (records.unfinished.length > 0 && !signal.aborted) warn(`${next} ends in the middle of a packet.`);
    }
    if (!joiner.hasBegun)
      throw new LiveError('bad-source', `The watch was stopped before a capture was read from ${path}.`);
  } catch (error) {
    if (error instanceof LiveError) throw error;
    const { path: culprit = path } = error as NodeJS.ErrnoException;
    throw new LiveError('bad-source', `${culprit} cannot be read: ${describeSystemError(error)}.`);
  }
}

/** Ends when the writer has moved on, or on abort. */
async function* followFile(
  path: string,
  ring: Ring,
  signal: AbortSignal,
  warn: (message: string) => void,
): AsyncGenerator<Uint8Array> {
  const file = await open(path, 'r');
  try {
    const reader = new GrowingFile(file);
    while (!signal.aborted) {
      // The writer closes a file before it starts the next, so one more read after that has it all.
      const hasMovedOn = ring.next({ path, stats: await file.stat() }) !== undefined;
      const stats = await file.stat();
      for (let chunk = await reader.read(); chunk?.length !== 0 && !signal.aborted; chunk = await reader.read()) {
        if (chunk === null) {
          return warn(`${path} was overwritten while it was read, so packets may be missing. Use a larger ring.`);
        }
        yield chunk;
      }
      if (hasMovedOn) return ring.markAsRead(path, stats);
      await sleep(POLL_MILLISECONDS);
    }
  } finally {
    await file.close();
  }
}

class GrowingFile {
  private readonly buffer = Buffer.alloc(MIB);
  private offset = 0;
  private overlap = Buffer.alloc(0);

  constructor(private readonly file: FileHandle) {}

  /** What has been added, which may be nothing. Null if the file no longer holds what was read before. */
  async read(): Promise<Uint8Array | null> {
    const known = this.overlap.length;
    const { bytesRead } = await this.file.read(this.buffer, 0, this.buffer.length, this.offset - known);
    const bytes = this.buffer.subarray(0, bytesRead);
    if (!bytes.subarray(0, known).equals(this.overlap)) return null;
    this.offset += bytesRead - known;
    this.overlap = Buffer.from(bytes.subarray(-OVERLAP_BYTES));
    return bytes.subarray(known);
  }
}

/** pcapng files can simply follow one another. A later pcap file must lose its header. */
class Joiner {
  private firstKind: string | null = null;

  get hasBegun(): boolean {
    return this.firstKind !== null;
  }

  /** Takes the first whole records of each file. */
  join(path: string, format: WholeRecords['format'], start: Uint8Array): Uint8Array {
    const header = start.subarray(0, format === 'pcap' ? PcapHeader.Size : 0);
    const magicAndLinkType = [header.subarray(0, Uint32Array.BYTES_PER_ELEMENT), header.subarray(PcapHeader.LinkType)];
    const kind = `${format} ${Buffer.concat(magicAndLinkType).toString('hex')}`;
    if (this.firstKind === null) {
      this.firstKind = kind;
      return start;
    }
    if (kind === this.firstKind) return start.subarray(header.length);
    throw new LiveError(
      'bad-source',
      `${path} has another format or link type than the file before it. Move the files of earlier captures away.`,
    );
  }
}
