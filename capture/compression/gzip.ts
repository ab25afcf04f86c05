import { FlateErrorCode, Gunzip } from 'fflate';
import type { ByteWindow } from '../byte-window';
import type { Damage } from '../errors';
import { KIB, MIB } from '../limits';
import { type Checksum, gzipChecksum } from './checksums';
import { corruptData, cutOffData, wrongChecksum } from './frames';

/** Deflate expands a thousandfold at most, so this bounds what one step allocates, and what damage takes with it. */
const PIECE_SIZE = 16 * KIB;
const TRAILER_SIZE = 8;
/** Input that gives no output piles up inside the library, as an endless file name in the header would. */
const LONGEST_SILENCE = MIB;

/** Checks each member's trailer (RFC 1952 §2.3.1), which the library passes over. */
class Trailers {
  private size = 0;
  private recent = new Uint8Array(0);
  private recentEnd = 0;

  constructor(private readonly checksum: Checksum) {}

  sawInput(piece: Uint8Array): void {
    const kept = this.recent.subarray(-PIECE_SIZE);
    this.recent = new Uint8Array(kept.length + piece.length);
    this.recent.set(kept);
    this.recent.set(piece, kept.length);
    this.recentEnd += piece.length;
  }

  sawOutput(chunk: Uint8Array): void {
    this.checksum.add(chunk);
    this.size = (this.size + chunk.length) >>> 0;
  }

  /** Whether the member that ends at an offset was intact. Starts on the next. */
  endMember(offset: number): boolean {
    const start = this.recent.length - (this.recentEnd - offset) - TRAILER_SIZE;
    const crc = this.checksum.take();
    const intact = start < 0 || this.matchesAt(start, crc);
    this.size = 0;
    return intact;
  }

  /** Padding may follow the last member, so its trailer is searched for. Can be asked once. */
  lastMemberIsIntact(): boolean {
    const crc = this.checksum.take();
    for (let start = this.recent.length - TRAILER_SIZE; start >= 0; start--)
      if (this.matchesAt(start, crc)) return true;
    return false;
  }

  private matchesAt(start: number, crc: number): boolean {
    const trailer = new DataView(this.recent.buffer, start, TRAILER_SIZE);
    return trailer.getUint32(0, true) === crc && trailer.getUint32(4, true) === this.size;
  }
}

export async function* gunzip(input: ByteWindow): AsyncGenerator<Uint8Array> {
  const trailers = new Trailers(await gzipChecksum());
  const output: Uint8Array[] = [];
  const inflater = new Gunzip((chunk) => {
    trailers.sawOutput(chunk);
    if (chunk.length > 0) output.push(chunk);
  });
  let damage: Damage | null = null;
  inflater.onmember = (offset) => {
    if (!trailers.endMember(offset)) damage ??= wrongChecksum('gzip', offset);
  };

  let lastOutputOffset = 0;
  for await (const piece of input.rest(PIECE_SIZE)) {
    trailers.sawInput(piece);
    const failure = push(inflater, piece.slice(), false);
    if (output.length > 0) lastOutputOffset = input.offset;
    yield* output.splice(0);
    if (damage) throw damage;
    if (failure === FlateErrorCode.InvalidHeader && trailers.lastMemberIsIntact()) return;
    if (failure !== null || input.offset - lastOutputOffset > LONGEST_SILENCE) {
      throw corruptData('gzip', input.offset - piece.length);
    }
  }

  const failure = push(inflater, new Uint8Array(0), true);
  yield* output;
  if (failure !== null) throw cutOffData('gzip', input.offset);
  if (!trailers.lastMemberIsIntact()) throw wrongChecksum('gzip', input.offset);
}

/** The library's error code, or null. */
function push(inflater: Gunzip, piece: Uint8Array, final: boolean): number | null {
  try {
    inflater.push(piece, final);
    return null;
  } catch (error) {
    return (error as { code?: number }).code ?? FlateErrorCode.InvalidBlockType;
  }
}
