import { lowerBound, resized } from '../../correlator/column';

/** Packet numbers in rising order: the rows of the packet list. */
export class PacketSet {
  /** `numbers` is null for every packet up to `count`. */
  constructor(
    readonly count: number,
    private readonly numbers: Uint32Array | null = null,
  ) {}

  at(row: number): number {
    return this.numbers === null ? row + 1 : this.numbers[row];
  }

  /** The row of a packet, or of the next one after it that is in the set. */
  rowFrom(packet: number): number {
    if (this.numbers === null) return Math.max(0, Math.min(this.count, packet - 1));
    return lowerBound(this.numbers, this.count, packet);
  }

  /** The packets of rows `from..to`. */
  slice(from: number, to: number): Uint32Array {
    const numbers = new Uint32Array(Math.max(0, Math.min(to, this.count) - from));
    for (let index = 0; index < numbers.length; index++) numbers[index] = this.at(from + index);
    return numbers;
  }
}

/** Enough for a narrow filter; the list doubles from there. */
const INITIAL_CAPACITY = 1024;

export class NumberList {
  private numbers = new Uint32Array(INITIAL_CAPACITY);
  private length = 0;

  push(number: number): void {
    if (this.length === this.numbers.length) this.numbers = resized(this.numbers, 2 * this.length);
    this.numbers[this.length++] = number;
  }

  view(): Uint32Array {
    return this.numbers.subarray(0, this.length);
  }
}
