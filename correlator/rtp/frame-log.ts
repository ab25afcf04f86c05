import type { Observed } from '../../dissectors/events';
import type { BlockPool } from './block-pool';
import { type FrameRows, TIME_UNITS_PER_SECOND, Word } from './frame-rows';

const NO_WORDS = new Int32Array(0);
/** Most streams are strays that end at once. A call's blocks double up to 64 KiB, nearly three minutes of speech. */
const FIRST_BLOCK_WORDS = 128;
const MOST_DOUBLINGS = 7;
/** A row keeps its time in a signed 32-bit word. */
const MAX_TIME_UNITS = 2 ** 31 - 1;
/** A short row has only its first word and the fingerprint. */
const SHORT_ROW_WORDS = 2;
/** That word holds how far the packet number and the time have gone on, and must stay positive. */
const enum ShortRow {
  TimeBits = 16,
  MostTimeUnits = 0xffff,
  MostPackets = 0x7fff,
}

export interface FingerprintVisitor {
  visit(fingerprint: number): void;
}

/**
 * The frames of one stream as they arrive, in as little memory as is cheap: touching it is the largest cost of an
 * analysis. Most rows go on as the last did, with the next sequence number, the same step of the timestamp and the
 * same traits, and come soon after it. Those are short. A whole row has its packet number negated.
 */
export class FrameLog {
  length = 0;
  private blocks: Int32Array[] = [];
  /** The words used of each block before the last. */
  private filled: number[] = [];
  private block: Int32Array = NO_WORDS;
  private used = 0;
  private packet = 0;
  private time = 0;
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

  add({ packet, time }: Observed, sequence: number, timestamp: number, traits: number, fingerprint: number): void {
    if (this.used + Word.Count > this.block.length) this.addBlock();
    const { block, used } = this;
    const exactUnits = (time - this.origin) * TIME_UNITS_PER_SECOND + 0.5;
    const units = Math.abs(exactUnits) < MAX_TIME_UNITS ? exactUnits | 0 : Math.sign(exactUnits) * MAX_TIME_UNITS;
    const step = (timestamp - this.timestamp) | 0;
    const packetsOn = packet - this.packet;
    const unitsOn = units - this.time;
    const isSoon = (packetsOn & ShortRow.MostPackets) === packetsOn && (unitsOn & ShortRow.MostTimeUnits) === unitsOn;
    block[used + Word.Fingerprint] = fingerprint;
    if (isSoon && sequence === this.sequence + 1 && step === this.step && traits === this.traits) {
      block[used + Word.Packet] = (packetsOn << ShortRow.TimeBits) | unitsOn;
      this.used = used + SHORT_ROW_WORDS;
    } else {
      block[used + Word.Packet] = -packet;
      block[used + Word.Time] = units;
      block[used + Word.Sequence] = sequence;
      block[used + Word.Timestamp] = timestamp;
      block[used + Word.Traits] = this.traits = traits;
      this.step = step;
      this.used = used + Word.Count;
    }
    this.packet = packet;
    this.time = units;
    this.sequence = sequence;
    this.timestamp = timestamp;
    this.length++;
  }

  /** Shows the log's rows, all whole, in `rows`, in place of what that held. */
  readInto(rows: FrameRows): FrameRows {
    const words = rows.reset(this.length, this.origin);
    let to = 0;
    let packet = 0;
    let time = 0;
    let sequence = 0;
    let timestamp = 0;
    let step = 0;
    let traits = 0;
    for (let number = 0; number < this.blocks.length; number++) {
      const block = this.blocks[number];
      for (let from = 0, end = this.wordsUsedOf(number); from < end; to += Word.Count) {
        const firstWord = block[from + Word.Packet];
        if (firstWord < 0) {
          packet = -firstWord;
          time = block[from + Word.Time];
          sequence = block[from + Word.Sequence];
          step = (block[from + Word.Timestamp] - timestamp) | 0;
          traits = block[from + Word.Traits];
        } else {
          packet += firstWord >> ShortRow.TimeBits;
          time += firstWord & ShortRow.MostTimeUnits;
          sequence++;
        }
        timestamp = (timestamp + step) | 0;
        words[to + Word.Packet] = packet;
        words[to + Word.Fingerprint] = block[from + Word.Fingerprint];
        words[to + Word.Time] = time;
        words[to + Word.Sequence] = sequence;
        words[to + Word.Timestamp] = timestamp;
        words[to + Word.Traits] = traits;
        from += firstWord < 0 ? Word.Count : SHORT_ROW_WORDS;
      }
    }
    return rows;
  }

  /** Visits the rows that were added since the last visit. */
  visitNewFingerprints(visitor: FingerprintVisitor): void {
    for (; this.visitedBlocks < this.blocks.length; this.visitedBlocks++, this.visitedWords = 0) {
      const block = this.blocks[this.visitedBlocks];
      const end = this.wordsUsedOf(this.visitedBlocks);
      let at = this.visitedWords;
      for (; at < end; at += block[at + Word.Packet] < 0 ? Word.Count : SHORT_ROW_WORDS) {
        visitor.visit(block[at + Word.Fingerprint]);
      }
      this.visitedWords = at;
      if (block === this.block) return;
    }
  }

  /** Gives its memory back. It takes no more rows. */
  clear(): void {
    for (const block of this.blocks) this.pool.giveBack(block);
    this.blocks = [];
    this.filled = [];
    this.block = NO_WORDS;
    this.length = this.used = 0;
  }

  private wordsUsedOf(block: number): number {
    return block < this.filled.length ? this.filled[block] : this.used;
  }

  /** The log doubles by blocks, as copying it would touch twice the memory. */
  private addBlock(): void {
    if (this.blocks.length > 0) this.filled.push(this.used);
    this.block = this.pool.take(FIRST_BLOCK_WORDS << Math.min(this.blocks.length, MOST_DOUBLINGS));
    this.blocks.push(this.block);
    this.used = 0;
  }
}
