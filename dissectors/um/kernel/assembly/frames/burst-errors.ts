import { decoded } from '../blocks/block-decoder';

/**
 * Adds up each burst's wrong bits over the frames that share it. Each value holds those of one period of the window
 * (see slot-counts.ts), counted as if of sub-channel 0.
 */
@unmanaged
export class BurstErrors {
  // What the present verdict has found.
  private first: i32 = 0;
  private second: i32 = 0;
  private third: i32 = 0;
  // What earlier verdicts found in the two periods after the last one taken.
  private carriedToNext: i32 = 0;
  private carriedBeyond: i32 = 0;

  /** Forgets the present verdict's. */
  clear(): void {
    this.first = this.second = this.third = 0;
  }

  addToFirst(errors: i32): void {
    this.first += errors;
  }

  /** Those of the block that was just decoded. */
  addDecoded(): void {
    this.first += load<i32>(decoded.burstErrors, 0);
    this.second += load<i32>(decoded.burstErrors, 4);
    this.third += load<i32>(decoded.burstErrors, 8);
  }

  /** Returns those of the window's first period, which is `distance` after the last one taken. */
  take(distance: i32): i32 {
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
