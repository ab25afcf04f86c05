import type { PayloadFault } from '../../dissectors/amr/payload';
import type { FrameKind } from '../../dissectors/frame';
import { resized } from '../column';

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

const TIME_UNITS_PER_SECOND = 10_000;
const MAX_TIME_UNITS = 2 ** 31 - 1;

export function packTraits(kind: FrameKind, mode: number, cmr: number, fault: PayloadFault): number {
  return kind | (mode << 4) | (cmr << 8) | (fault << 12);
}

/** The frames of one stream as they arrive, one row each. A row's words lie together, as many streams grow at once. */
export class FrameLog {
  length = 0;
  private words = new Int32Array(16 * Word.Count);

  constructor(private readonly origin: number) {}

  add(sequence: number, timestamp: number, packet: number, time: number, traits: number, fingerprint: number): void {
    const at = this.length++ * Word.Count;
    if (at === this.words.length) this.words = resized(this.words, at * 2);
    const words = this.words;
    const units = (time - this.origin) * TIME_UNITS_PER_SECOND + 0.5;
    words[at + Word.Sequence] = sequence;
    words[at + Word.Timestamp] = timestamp;
    words[at + Word.Packet] = packet;
    words[at + Word.Fingerprint] = fingerprint;
    words[at + Word.Time] = Math.max(-MAX_TIME_UNITS, Math.min(MAX_TIME_UNITS, units));
    words[at + Word.Traits] = traits;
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
    return this.origin + this.words[row * Word.Count + Word.Time] / TIME_UNITS_PER_SECOND;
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
