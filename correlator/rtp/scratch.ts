import type { BlockPool } from './block-pool';
import { FrameRows } from './frame-rows';

/** Working memory that one track after another is built in. */
export class Scratch {
  readonly rows = new FrameRows();
  private arrivals = new Float64Array(0);

  constructor(readonly pool: BlockPool) {}

  arrivalsFor(entries: number): Float64Array {
    if (this.arrivals.length < entries) this.arrivals = new Float64Array(2 * entries);
    return this.arrivals;
  }
}
