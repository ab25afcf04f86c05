import { Random } from '../../dissectors/um/testing/random';

export class Dice extends Random {
  constructor(readonly seed: number) {
    super(seed);
  }

  /** From 0 up to, but without, `limit`. */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** From 1 to `limit`, with each order of magnitude as likely as the next. */
  size(limit: number): number {
    return Math.max(1, Math.round(limit ** this.next()));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
