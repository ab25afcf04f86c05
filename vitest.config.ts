import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { skippedTests } from './scripts/skipped-tests.ts';

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    reporters: ['default', skippedTests],
    // Each end-to-end file starts a browser, so more workers than this only cost memory.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Generous, so that a busy machine fails no test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
