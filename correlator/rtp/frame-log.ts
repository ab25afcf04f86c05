import type { Observed } from '../../dissectors/events';
import type { BlockPool } from './block-pool';
import { type FrameRows, TIME_UNITS_PER_SECOND, Word } from './frame-rows';

const NO_WORDS = new Int32Array(0);
/** Most streams are strays that end at once. A call's blocks double up to 64 KiB, two minutes of speech. */
const FIRST_BLOCK_WORDS = 128;
const MOST_DOUBLINGS = 7;
/** A row keeps its time in a signed 32-bit word. */
const MAX_TIME_UNITS = 2 ** 31 - 1;
/** A short row ends before `Word.Sequence`. */
const SHORT_ROW_WORDS = 3;

export interface FingerprintVisitor {
  visit(fingerprint: number): void;
}

/**
 * The frames of one stream as they arrive, in as little memory as is cheap: touching it is the largest cost of an
 * analysis. Most rows go on as the last did, with the next sequence number, the same step of the timestamp and the
 * same traits. Those are short. A whole row has its packet number negated.
 */
export class FrameLog {
  length = 0;
  /** The used part of each block before the last, and all blocks as they were taken. */
  private filled: Int32Array[] = [];
  private taken: Int32Array[] = [];
  private block: Int32Array = NO_WORDS;
  private used = 0;
  private sequence = 0;
  private timestamp = 0;
  private step = 0;
  private traits = -1;
  /** Where `visitNewFingerprints` goes on. */
  private visitedBlocks = 0;
  private visitedWords = 0;

  constructor(
    private readonly origin: number,
    private readonly pool: BlockPool,
  ) {}

  add(packet: Observed, sequence: number, timestamp: number, traits: number, fingerprint: number): void {
    if (this.used + Word.Count > this.block.length) this.addBlock();
    const { block, used } = this;
    const units = (packet.time - this.origin) * TIME_UNITS_PER_SECOND + 0.5;
    const step = (timestamp - this.timestamp) | 0;
    block[used + Word.Fingerprint] = fingerprint;
    block[used + Word.Time] = Math.abs(units) < MAX_TIME_UNITS ? units : Math.sign(units) * MAX_TIME_UNITS;
    if (sequence === this.sequence + 1 && step === this.step && traits === this.traits) {
      block[used + Word.Packet] = packet.packet;
      this.used = used + SHORT_ROW_WORDS;
    } else {
      block[used + Word.Packet] = -packet.packet;
      block[used + Word.Sequence] = sequence;
      block[used + Word.Timestamp] = timestamp;
      block[used + Word.Traits] = this.traits = traits;
      this.step = step;
      this.used = used + Word.Count;
    }
    this.sequence = sequence;
    this.timestamp = timestamp;
    this.length++;
  }

  /** Shows the log's rows, all whole, in `rows`, in place of what that held. */
  readInto(rows: FrameRows): FrameRows {
    const words = rows.reset(this.length, this.origin);
    let to = 0;
    let [sequence, timestamp, step, traits] = [0, 0, 0, 0];
    for (const block of this.blocks()) {
      for (let from = 0; from < block.length; to += Word.Count) {
        const packet = block[from + Word.Packet];
        if (packet < 0) {
          sequence = block[from + Word.Sequence];
          step = (block[from + Word.Timestamp] - timestamp) | 0;
          traits = block[from + Word.Traits];
        } else {
          sequence++;
        }
        timestamp = (timestamp + step) | 0;
        words[to + Word.Packet] = Math.abs(packet);
        words[to + Word.Fingerprint] = block[from + Word.Fingerprint];
        words[to + Word.Time] = block[from + Word.Time];
        words[to + Word.Sequence] = sequence;
        words[to + Word.Timestamp] = timestamp;
        words[to + Word.Traits] = traits;
        from += packet < 0 ? Word.Count : SHORT_ROW_WORDS;
      }
    }
    return rows;
  }

  /** Visits the rows that were added since the last visit. */
  visitNewFingerprints(visitor: FingerprintVisitor): void {
    for (; ; this.visitedBlocks++, this.visitedWords = 0) {
      const isLast = this.visitedBlocks >= this.filled.length;
      const block = isLast ? this.block : this.filled[this.visitedBlocks];
      const end = isLast ? this.used : block.length;
      let at = this.visitedWords;
      for (; at < end; at += block[at + Word.Packet] < 0 ? Word.Count : SHORT_ROW_WORDS) {
        visitor.visit(block[at + Word.Fingerprint]);
      }
      this.visitedWords = at;
      if (isLast) return;
    }
  }

  /** Gives its memory back. It takes no more rows. */
  clear(): void {
    for (const block of this.taken) this.pool.giveBack(block);
    this.filled = [];
    this.taken = [];
    this.block = NO_WORDS;
    this.length = this.used = 0;
  }

  private blocks(): Int32Array[] {
    return [...this.filled, this.block.subarray(0, this.used)];
  }

  /** The log doubles by blocks, as copying it would touch twice the memory. */
  private addBlock(): void {
    this.filled = this.blocks();
    this.block = this.pool.take(FIRST_BLOCK_WORDS << Math.min(this.taken.length, MOST_DOUBLINGS));
    this.taken.push(this.block);
    this.used = 0;
  }
}
