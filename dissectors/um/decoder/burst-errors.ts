/**
 * Adds up each burst's wrong bits over the frames that share it. Each value holds those of one period of the window
 * (see slot-counts.ts), counted as if of sub-channel 0.
 */
export class BurstErrors {
  // What the present verdict has found.
  private first = 0;
  private second = 0;
  private third = 0;
  // What earlier verdicts found in the two periods after the last one taken.
  private carriedToNext = 0;
  private carriedBeyond = 0;

  /** Forgets the present verdict's. */
  clear(): void {
    this.first = this.second = this.third = 0;
  }

  addToFirst(errors: number): void {
    this.first += errors;
  }

  add(byPeriod: Int32Array): void {
    this.first += byPeriod[0];
    this.second += byPeriod[1];
    this.third += byPeriod[2];
  }

  /** Returns those of the window's first period, which is `distance` after the last one taken. */
  take(distance: number): number {
    if (distance > 1) {
      this.carriedToNext = distance === 2 ? this.carriedBeyond : 0;
      this.carriedBeyond = 0;
    }
    const errors = this.first + this.carriedToNext;
    this.carriedToNext = this.second + this.carriedBeyond;
    this.carriedBeyond = this.third;
    return errors;
  }
}
