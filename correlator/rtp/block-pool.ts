/** Blocks are cut from slabs, as a buffer of its own would cost a small block more than its words. */
const SLAB_WORDS = 1 << 18;

/** Memory for the logs of all streams. The first touch of a page costs more than all that is done in it, so it is reused. */
export class BlockPool {
  private slab = new Int32Array(0);
  private used = 0;
  /** By the power of two that is their length. */
  private readonly spares: Int32Array[][] = Array.from({ length: Math.log2(SLAB_WORDS) + 1 }, () => []);

  /** A block of at least so many words, or of a whole slab. It may hold anything. */
  take(leastWords: number): Int32Array {
    const power = Math.ceil(Math.log2(Math.min(leastWords, SLAB_WORDS)));
    const spare = this.spares[power].pop();
    if (spare) return spare;
    const words = 2 ** power;
    if (this.used + words > this.slab.length) {
      this.slab = new Int32Array(SLAB_WORDS);
      this.used = 0;
    }
    return this.slab.subarray(this.used, (this.used += words));
  }

  giveBack(block: Int32Array): void {
    this.spares[Math.log2(block.length)].push(block);
  }
}
