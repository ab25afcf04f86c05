import type { PayloadFault } from '../../dissectors/amr/payload';
import type { FrameKind } from '../../dissectors/frame';
import type { Observed } from '../../dissectors/events';
import type { BlockPool } from './block-pool';

const enum Word {
  Sequence,
  Timestamp,
  Packet,
  Fingerprint,
  Time,
  Traits,
  Count,
}

/** Above the kind, the mode, the CMR and the payload fault, four bits each. */
export const enum RowFlag {
  Marker = 1 << 16,
  /** Not the first frame of its packet. */
  Bundled = 1 << 17,
  /** DTMF or another codec: it counts for loss alone. */
  Foreign = 1 << 18,
  /** The sequence number jumped too far for loss. */
  Restart = 1 << 19,
}

const NO_WORDS = new Int32Array(0);
const FIRST_BLOCK_ROWS = 32;
const TIME_UNITS_PER_SECOND = 10_000;
const MAX_TIME_UNITS = 2 ** 31 - 1;

export function packTraits(kind: FrameKind, mode: number, cmr: number, fault: PayloadFault): number {
  return kind | (mode << 4) | (cmr << 8) | (fault << 12);
}

/**
 * The frames of one stream as they arrive, one row each. A row's words lie together, as many streams grow at once, and
 * the log grows by blocks, as copying it would touch twice the memory.
 */
export class FrameLog {
  length = 0;
  private blocks: Int32Array[] = [];
  private block: Int32Array = NO_WORDS;
  private used = 0;

  constructor(
    private readonly origin: number,
    private readonly pool: BlockPool,
  ) {}

  add(packet: Observed, sequence: number, timestamp: number, traits: number, fingerprint: number): void {
    if (this.used === this.block.length) this.addBlock();
    const { block, used } = this;
    const units = (packet.time - this.origin) * TIME_UNITS_PER_SECOND + 0.5;
    block[used + Word.Sequence] = sequence;
    block[used + Word.Timestamp] = timestamp;
    block[used + Word.Packet] = packet.packet;
    block[used + Word.Fingerprint] = fingerprint;
    block[used + Word.Time] =
      units < MAX_TIME_UNITS && units > -MAX_TIME_UNITS ? units : Math.sign(units) * MAX_TIME_UNITS;
    block[used + Word.Traits] = traits;
    this.used = used + Word.Count;
    this.length++;
  }

  /** Shows the log's rows in `rows`, in place of what that held. */
  readInto(rows: FrameRows): FrameRows {
    const words = rows.reset(this.length, this.origin);
    let at = 0;
    for (const block of this.blocks) {
      words.set(block === this.block ? block.subarray(0, this.used) : block, at);
      at += block.length;
    }
    return rows;
  }

  clear(): void {
    this.pool.giveBack([...this.blocks.slice(0, -1), this.block.subarray(0, this.used)]);
    this.blocks = [];
    this.block = NO_WORDS;
    this.length = this.used = 0;
  }

  private addBlock(): void {
    this.block = this.pool.take(Math.max(FIRST_BLOCK_ROWS, this.length) * Word.Count);
    this.blocks.push(this.block);
    this.used = 0;
  }
}

/** The rows of one log, for reading. One object serves many logs. */
export class FrameRows {
  length = 0;
  private origin = 0;
  private words: Int32Array = NO_WORDS;

  /** Returns the words to fill. */
  reset(length: number, origin: number): Int32Array {
    if (this.words.length < length * Word.Count) this.words = new Int32Array(2 * length * Word.Count);
    this.length = length;
    this.origin = origin;
    return this.words;
  }

  /** Unwrapped. */
  sequence(row: number): number {
    return this.words[row * Word.Count + Word.Sequence];
  }

  /** Modulo 2^32: only differences mean anything. */
  timestamp(row: number): number {
    return this.words[row * Word.Count + Word.Timestamp];
  }

  packet(row: number): number {
    return this.words[row * Word.Count + Word.Packet];
  }

  /** In a malformed row: the payload's length in the upper half, the length called for in the lower. */
  fingerprint(row: number): number {
    return this.words[row * Word.Count + Word.Fingerprint];
  }

  time(row: number): number {
    return this.origin + this.words[row * Word.Count + Word.Time] * (1 / TIME_UNITS_PER_SECOND);
  }

  kind(row: number): FrameKind {
    return this.traits(row) & 0x0f;
  }

  mode(row: number): number {
    return (this.traits(row) >> 4) & 0x0f;
  }

  cmr(row: number): number {
    return (this.traits(row) >> 8) & 0x0f;
  }

  fault(row: number): PayloadFault {
    return (this.traits(row) >> 12) & 0x0f;
  }

  has(row: number, flag: RowFlag): boolean {
    return (this.traits(row) & flag) !== 0;
  }

  /** Sequence numbers that are missing, and markers. */
  tally(): { lost: number; markers: number } {
    const { words } = this;
    const tally = { lost: 0, markers: 0 };
    for (let at = 0, expected = words[Word.Sequence]; at < this.length * Word.Count; at += Word.Count) {
      const sequence = words[at + Word.Sequence];
      if (sequence > expected && !(words[at + Word.Traits] & RowFlag.Restart)) tally.lost += sequence - expected;
      if (words[at + Word.Traits] & RowFlag.Marker) tally.markers++;
      expected = sequence + 1;
    }
    return tally;
  }

  /** The last row before `end` of the run after `row` in which each packet is the next, a frame on, and alike. */
  endOfRun(row: number, end: number, ticksPerFrame: number): number {
    const { words } = this;
    let at = row * Word.Count;
    const traits = words[at + Word.Traits];
    for (; row + 1 < end; row++, at += Word.Count) {
      const next = at + Word.Count;
      if (words[next + Word.Traits] !== traits || words[next + Word.Sequence] !== words[at + Word.Sequence] + 1) break;
      if (((words[next + Word.Timestamp] - words[at + Word.Timestamp]) | 0) !== ticksPerFrame) break;
    }
    return row;
  }

  /** Keeps the given rows, in the given order. */
  keep(rows: ArrayLike<number>): void {
    const kept = new Int32Array(Math.max(1, rows.length) * Word.Count);
    for (let index = 0; index < rows.length; index++) {
      for (let word = 0; word < Word.Count; word++) {
        kept[index * Word.Count + word] = this.words[rows[index] * Word.Count + word];
      }
    }
    this.words = kept;
    this.length = rows.length;
  }

  private traits(row: number): number {
    return this.words[row * Word.Count + Word.Traits];
  }
}
