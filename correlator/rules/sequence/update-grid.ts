import type { DtxSchedule } from '../../../dissectors/codec';

/** When the next update is due, where updates count from the first SID. */
export class UpdateGrid {
  /** The previous SID. */
  anchor = 0;
  /** The allowed distances from it, the regular one first. Empty if the next update sets the grid. */
  distances: readonly number[] = [];
  /** A period on an earlier grid that the sender may return to. */
  former: number | null = null;

  /** The distances after an update that came on time. */
  readonly regular: readonly number[];

  constructor(private readonly schedule: DtxSchedule) {
    this.regular = [schedule.interval];
  }

  set(anchor: number, distances: readonly number[], former: number | null = null): void {
    this.anchor = anchor;
    this.distances = distances;
    this.former = former;
  }

  get isSet(): boolean {
    return this.distances.length > 0;
  }

  get isFirst(): boolean {
    return this.distances[0] === this.schedule.firstUpdate;
  }

  get due(): number {
    return this.anchor + this.distances[0];
  }

  /** After this period the update is missing by every reading. */
  get latest(): number {
    let latest = this.formerDue ?? -Infinity;
    for (const distance of this.distances) latest = Math.max(latest, this.anchor + distance);
    return latest;
  }

  allows(period: number): boolean {
    const isOnFormer = this.former !== null && (period - this.former) % this.schedule.interval === 0;
    return this.distances.includes(period - this.anchor) || (isOnFormer && period <= this.due + this.schedule.interval);
  }

  /** Where the update was due, if one at `period` is on the grid but whole intervals late. */
  dueIfSkipped(period: number): number | undefined {
    const dues = this.distances.map((distance) => this.anchor + distance);
    return dues.find((due) => period > due && (period - due) % this.schedule.interval === 0);
  }

  private get formerDue(): number | null {
    if (this.former === null) return null;
    return this.former + this.schedule.interval * Math.ceil((this.anchor + 1 - this.former) / this.schedule.interval);
  }
}
