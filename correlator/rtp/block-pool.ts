import type { NumberArray } from '../column';

const SLAB_WORDS = 1 << 20;
/** Smaller leftovers are not worth keeping, and no more are looked through. */
const SMALLEST_SPARE_WORDS = 256;
const MOST_SPARES = 32;

interface ColumnType<Column> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * Memory for the logs of all streams, and afterwards for their tracks. The first touch of a page costs more than all
 * that is done in it, so a track moves into the blocks of logs that have been read.
 */
export class BlockPool {
  private slab = new Int32Array(0);
  private used = 0;
  private spares: Int32Array[] = [];

  take(words: number): Int32Array {
    if (words > SLAB_WORDS / 4) return new Int32Array(words);
    if (this.used + words > this.slab.length) {
      this.slab = new Int32Array(SLAB_WORDS);
      this.used = 0;
    }
    return this.slab.subarray(this.used, (this.used += words));
  }

  giveBack(blocks: readonly Int32Array[]): void {
    const spares = [...this.spares, ...blocks].filter(({ length }) => length >= SMALLEST_SPARE_WORDS);
    this.spares = spares.sort((first, second) => first.length - second.length).slice(-MOST_SPARES);
  }

  /** A copy of the start of a column from `column`, whose memory is taken back. */
  shorten<Column extends Int32Array | Float32Array>(column: Column, length: number): Column {
    this.giveBack([new Int32Array(column.buffer, column.byteOffset, column.length)]);
    return column.slice(0, length) as Column;
  }

  /** A column of zeros, of the same type as `like`. */
  column<Column extends NumberArray>(like: Column, length: number): Column {
    const type = like.constructor as ColumnType<Column>;
    const words = Math.ceil((length * type.BYTES_PER_ELEMENT) / Int32Array.BYTES_PER_ELEMENT);
    const spare = this.spares.findIndex((block) => block.length >= words);
    const block = spare < 0 ? this.take(words) : this.spares[spare].fill(0, 0, words);
    if (spare >= 0) this.spares[spare] = block.subarray(words);
    return new type(block.buffer, block.byteOffset, length);
  }
}
