import { Damage } from '../errors';
import { formatBytes, LIMITS, MIB } from '../limits';

const SLAB_SIZE = MIB;

/** Shared by the inputs of one capture. */
export interface MemoryBudget {
  bytesLeft: number;
}

/** The content of an input that has no random access, held in memory. */
export class KeptBytes {
  private readonly slabs: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly budget: MemoryBudget) {}

  /** Passes chunks on, keeping a copy of each. */
  async *keep(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      if (chunk.length > this.budget.bytesLeft) {
        throw new Damage(
          `does not fit in memory beyond offset ${this.size}: compressed and piped inputs may take ` +
            `${formatBytes(LIMITS.keptBytes)}. Save it as a plain file, which can be of any size`,
        );
      }
      this.budget.bytesLeft -= chunk.length;
      this.append(chunk);
      yield chunk;
    }
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.min(length, this.size - offset));
    for (let filled = 0; filled < bytes.length;) {
      const start = (offset + filled) % SLAB_SIZE;
      const part = this.slabs[Math.floor((offset + filled) / SLAB_SIZE)].subarray(start, start + bytes.length - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  release(): void {
    this.budget.bytesLeft += this.size;
    this.slabs.length = this.size = 0;
  }

  private append(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length > 0;) {
      const start = this.size % SLAB_SIZE;
      if (start === 0) this.slabs.push(new Uint8Array(SLAB_SIZE));
      const part = rest.subarray(0, SLAB_SIZE - start);
      this.slabs[this.slabs.length - 1].set(part, start);
      this.size += part.length;
      rest = rest.subarray(part.length);
    }
  }
}
