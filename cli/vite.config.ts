import { fileURLToPath } from 'node:url';
import { defineConfig, type UserConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const SHARED = { ssr: true, target: 'node20', outDir: here('../dist/cli') } satisfies UserConfig['build'];

/** The program is CommonJS, as V8 can cache the bytecode of a script but Node cannot that of a module. */
const PROGRAM: UserConfig['build'] = {
  ...SHARED,
  emptyOutDir: true,
  rolldownOptions: {
    input: { program: here('program.ts'), 'batch-worker': here('batch/worker.ts') },
    output: {
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
      // V8 inlines across a file's own constants, but not across imports or `var`s: the analysis is one chunk.
      topLevelVar: false,
      codeSplitting: { groups: [{ name: 'analysis', test: /engine[\\/]open-capture\.ts$/ }] },
    },
  },
};

const LAUNCHER: UserConfig['build'] = {
  ...SHARED,
  emptyOutDir: false,
  rolldownOptions: { input: here('dtxscope.ts') },
};

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  // Left to the bundler, enums are inlined across files.
  oxc: false,
  ssr: { noExternal: true },
  build: mode === 'launcher' ? LAUNCHER : PROGRAM,
}));
