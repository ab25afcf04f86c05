import { columnIn, type NumberArray } from '../column';
import { FrameRows } from './frame-rows';

/** Every column starts at a multiple of the widest element. */
const ALIGNMENT = 8;
/** Holds some thirty calls. Where columns are kept, the unused end of the last slab is kept with them. */
const LARGEST_KEPT_SLAB = 1 << 20;

/** Working memory that one track after another is built in. */
export class Scratch {
  readonly rows = new FrameRows();
  private arrivals = new Float64Array(0);
  /** Columns are cut from it, as a buffer of its own would cost a column more than filling it. */
  private slab = new Uint8Array(0);
  private buffer = this.slab.buffer;
  private used = 0;

  /** With `lendsColumns`, a track's columns are valid only until `reclaimColumns`. */
  constructor(private readonly lendsColumns: boolean) {}

  arrivalsFor(entries: number): Float64Array {
    if (this.arrivals.length < entries) this.arrivals = new Float64Array(2 * entries);
    return this.arrivals;
  }

  /** A column of zeros, of the same type as `like`. */
  column<Column extends NumberArray>(like: Column, length: number): Column {
    const bytes = Math.ceil((length * like.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (this.used + bytes > this.slab.length) this.addSlab(bytes);
    const start = this.used;
    this.used += bytes;
    return columnIn(this.buffer, start, length, like);
  }

  reclaimColumns(): void {
    if (!this.lendsColumns) return;
    this.slab.fill(0, 0, this.used);
    this.used = 0;
  }

  private addSlab(leastBytes: number): void {
    const doubled = 2 * (this.slab.length + leastBytes);
    this.slab = new Uint8Array(
      this.lendsColumns ? doubled : Math.max(leastBytes, Math.min(doubled, LARGEST_KEPT_SLAB)),
    );
    this.buffer = this.slab.buffer;
    this.used = 0;
  }
}
