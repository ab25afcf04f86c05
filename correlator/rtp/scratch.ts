import type { NumberArray } from '../column';
import { FrameRows } from './frame-rows';

interface ColumnType<Column> {
  new (length: number): Column;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

/** Every column starts at a multiple of the widest element. */
const ALIGNMENT = 8;

/** Working memory that one track after another is built in. */
export class Scratch {
  readonly rows = new FrameRows();
  private arrivals = new Float64Array(0);
  private columns = new Uint8Array(0);
  private buffer = this.columns.buffer;
  private used = 0;

  /** With `lendsColumns`, a track's columns are valid only until `reclaimColumns`. */
  constructor(private readonly lendsColumns: boolean) {}

  arrivalsFor(entries: number): Float64Array {
    if (this.arrivals.length < entries) this.arrivals = new Float64Array(2 * entries);
    return this.arrivals;
  }

  /** A column of zeros, of the same type as `like`. */
  column<Column extends NumberArray>(like: Column, length: number): Column {
    const type = like.constructor as ColumnType<Column>;
    if (!this.lendsColumns) return new type(length);
    const bytes = Math.ceil((length * type.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (this.used + bytes > this.columns.length) {
      this.columns = new Uint8Array(2 * (this.columns.length + bytes));
      this.buffer = this.columns.buffer;
      this.used = 0;
    }
    const start = this.used;
    this.used += bytes;
    return new type(this.buffer, start, length);
  }

  reclaimColumns(): void {
    this.columns.fill(0, 0, this.used);
    this.used = 0;
  }
}
