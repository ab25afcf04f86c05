import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  logLevel: 'warn',
  // Left to the bundler, enums are inlined across files.
  oxc: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: here('../dist/cli'),
    emptyOutDir: true,

    rolldownOptions: {
      input: { dtxscope: here('dtxscope.ts'), 'batch-worker': here('batch/worker.ts') },
      output: {
        chunkFileNames: '[name]-[hash].js',
        // V8 inlines across a module's own constants, but not across imports or `var`s: the analysis is one chunk.
        topLevelVar: false,
        codeSplitting: { groups: [{ name: 'analysis', test: /engine[\\/]open-capture\.ts$/ }] },
      },
    },
  },
});
