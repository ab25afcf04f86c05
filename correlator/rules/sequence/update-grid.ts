import { FIRST_UPDATE_PERIODS, UPDATE_PERIODS } from '../../amr-cadence';

/** When the next SID_UPDATE is due: 3 periods after SID_FIRST, then every 8. */
export class UpdateGrid {
  /** The previous SID. */
  anchor = 0;
  /** The allowed distances from it, the regular one first. Empty if the next update sets the grid. */
  distances: readonly number[] = [];
  /** A period on an earlier grid that the sender may return to. */
  former: number | null = null;

  set(anchor: number, distances: readonly number[], former: number | null = null): void {
    this.anchor = anchor;
    this.distances = distances;
    this.former = former;
  }

  get isSet(): boolean {
    return this.distances.length > 0;
  }

  get isFirst(): boolean {
    return this.distances[0] === FIRST_UPDATE_PERIODS;
  }

  get due(): number {
    return this.anchor + this.distances[0];
  }

  /** After this period the update is missing by every reading. */
  get latest(): number {
    return Math.max(this.anchor + Math.max(...this.distances), this.formerDue ?? -Infinity);
  }

  allows(period: number): boolean {
    const isOnFormer = this.former !== null && (period - this.former) % UPDATE_PERIODS === 0;
    return this.distances.includes(period - this.anchor) || (isOnFormer && period <= this.due + UPDATE_PERIODS);
  }

  /** Where the update was due, if one at `period` is on the grid but whole intervals late. */
  dueIfSkipped(period: number): number | undefined {
    const dues = this.distances.map((distance) => this.anchor + distance);
    return dues.find((due) => period > due && (period - due) % UPDATE_PERIODS === 0);
  }

  private get formerDue(): number | null {
    if (this.former === null) return null;
    return this.former + UPDATE_PERIODS * Math.ceil((this.anchor + 1 - this.former) / UPDATE_PERIODS);
  }
}
