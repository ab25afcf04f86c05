import type { PayloadFault } from '../../dissectors/amr/payload';
import type { FrameKind } from '../../dissectors/frame';

export const enum Word {
  Packet,
  Fingerprint,
  Time,
  Sequence,
  Timestamp,
  Traits,
  Count,
}

/** Above the kind, which takes five bits, and the mode, the CMR and the payload fault, which take four each. */
export const enum RowFlag {
  Marker = 1 << 17,
  /** Not the first frame of its packet. */
  Bundled = 1 << 18,
  /** DTMF or another codec: it counts for loss alone. */
  Foreign = 1 << 19,
  /** The sequence numbers start anew. */
  Restart = 1 << 20,
  /** The stream goes on after a hold or an announcement. */
  Resumed = 1 << 21,
  /** With interleaving: the frames before it were in a packet that was lost. */
  AfterHole = 1 << 22,
  /** Sequence numbers that are missing before such a row are no loss. */
  FreshStart = Restart | Resumed,
}

/** Finer than one tick of the RTP clock, and 32 bits still hold two days. */
export const TIME_UNITS_PER_SECOND = 10_000;

export function packTraits(kind: FrameKind, mode: number, cmr: number, fault: PayloadFault): number {
  return kind | (mode << 5) | (cmr << 9) | (fault << 13);
}

/** The rows of one log, for reading. One object serves many logs. */
export class FrameRows {
  length = 0;
  private origin = 0;
  private words: Int32Array = new Int32Array(0);
  /** What `keep` moves the rows into. */
  private spareWords: Int32Array = new Int32Array(0);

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
    return this.traits(row) & 0x1f;
  }

  mode(row: number): number {
    return (this.traits(row) >> 5) & 0x0f;
  }

  cmr(row: number): number {
    return (this.traits(row) >> 9) & 0x0f;
  }

  fault(row: number): PayloadFault {
    return (this.traits(row) >> 13) & 0x0f;
  }

  has(row: number, flag: RowFlag): boolean {
    return (this.traits(row) & flag) !== 0;
  }

  mark(row: number, flag: RowFlag): void {
    this.words[row * Word.Count + Word.Traits] |= flag;
  }

  renumber(row: number, sequence: number): void {
    this.words[row * Word.Count + Word.Sequence] = sequence;
  }

  /** Timestamp units from one row to another. */
  ticksBetween(earlier: number, later: number): number {
    return (this.timestamp(later) - this.timestamp(earlier)) | 0;
  }

  /** Sequence numbers that are missing, and markers. */
  tally(): { lost: number; markers: number } {
    const { words } = this;
    const tally = { lost: 0, markers: 0 };
    for (let at = 0, expected = words[Word.Sequence]; at < this.length * Word.Count; at += Word.Count) {
      const sequence = words[at + Word.Sequence];
      if (sequence > expected && !(words[at + Word.Traits] & RowFlag.FreshStart)) tally.lost += sequence - expected;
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

  /** One word of every row. */
  column(word: Word): Int32Array {
    const { words } = this;
    const column = new Int32Array(this.length);
    for (let row = 0; row < column.length; row++) column[row] = words[row * Word.Count + word];
    return column;
  }

  /** Keeps the given rows, in the given order. */
  keep(rows: ArrayLike<number>): void {
    const { words } = this;
    const kept = this.spareWords.length < words.length ? new Int32Array(words.length) : this.spareWords;
    for (let index = 0; index < rows.length; index++) {
      const from = rows[index] * Word.Count;
      for (let word = 0; word < Word.Count; word++) kept[index * Word.Count + word] = words[from + word];
    }
    this.words = kept;
    this.spareWords = words;
    this.length = rows.length;
  }

  private traits(row: number): number {
    return this.words[row * Word.Count + Word.Traits];
  }
}
