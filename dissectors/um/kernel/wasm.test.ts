import { describe, expect, it } from 'vitest';
import { Kernel } from './wasm';

const BLOCK_BYTES = 1 << 24;

describe("the kernel's memory", () => {
  it('grows, and the views with it', () => {
    const kernel = new Kernel();
    const before = kernel.bytes;
    const last = kernel.allocate(BLOCK_BYTES) + BLOCK_BYTES - 1;
    expect(last).toBeGreaterThan(before.length);
    expect(kernel.bytes[last]).toBe(0);
    expect(before.length).toBeGreaterThan(0);
  });

  it('says so when it is used up, and then gives out again, zeroed, what was released', () => {
    const kernel = new Kernel();
    const block = kernel.allocate(BLOCK_BYTES);
    kernel.bytes[block + 100] = 1;
    expect(() => {
      for (;;) kernel.allocate(BLOCK_BYTES);
    }).toThrow('out of memory. It may take 2000 MiB');
    kernel.exports.release(block, BLOCK_BYTES);
    expect(kernel.allocate(BLOCK_BYTES)).toBe(block);
    expect(kernel.bytes[block + 100]).toBe(0);
  });
});
