import type { Observed } from '../../dissectors/events';
import type { BlockPool } from './block-pool';
import { type FrameRows, TIME_UNITS_PER_SECOND, Word } from './frame-rows';

const NO_WORDS = new Int32Array(0);
const FIRST_BLOCK_ROWS = 32;
const MAX_TIME_UNITS = 2 ** 31 - 1;
/** A short row ends before `Word.Sequence`. */
const SHORT_ROW_WORDS = 3;

/**
 * The frames of one stream as they arrive, in as little memory as is cheap: touching it is the largest cost of an
 * analysis. Most rows go on as the last did, with the next sequence number, the same step of the timestamp and the
 * same traits. Those are short. A whole row has its packet number negated.
 */
export class FrameLog {
  length = 0;
  private filled: Int32Array[] = [];
  private block: Int32Array = NO_WORDS;
  private used = 0;
  private sequence = 0;
  private timestamp = 0;
  private step = 0;
  private traits = -1;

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

  /** Gives its memory back. It takes no more rows. */
  clear(): void {
    this.pool.giveBack(this.blocks());
    this.filled = [];
    this.block = NO_WORDS;
    this.length = this.used = 0;
  }

  private blocks(): Int32Array[] {
    return [...this.filled, this.block.subarray(0, this.used)];
  }

  /** The log doubles by blocks, as copying it would touch twice the memory. */
  private addBlock(): void {
    this.filled = this.blocks();
    this.block = this.pool.take(Math.max(FIRST_BLOCK_ROWS, this.length) * SHORT_ROW_WORDS);
    this.used = 0;
  }
}
