import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { fastIdioms } from '../bundling/fast-idioms.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const SHARED = { ssr: true, target: 'node20', outDir: here('../dist/cli') } satisfies UserConfig['build'];

/** The program is CommonJS, as V8 can cache the bytecode of a script but Node cannot that of a module. */
const PROGRAM: UserConfig['build'] = {
  ...SHARED,
  emptyOutDir: true,
  rolldownOptions: {
    input: {
      program: here('program.ts'),
      'batch-worker': here('batch/worker.ts'),
      'decoding-worker': here('decoding/worker.ts'),
    },
    output: {
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
      comments: { legal: true, annotation: false, jsdoc: false },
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

/** One arrow in a message would make V8 keep a whole chunk at two bytes a character, and decoding it slows the start. */
function asciiOnly(): Plugin {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return {
    name: 'ascii-only',
    generateBundle(_options, bundle) {
      const analysis = Object.values(bundle).find((file) => file.type === 'chunk' && file.name === 'analysis');
      if (analysis?.type === 'chunk') analysis.code = analysis.code.replace(/[^\0-\x7f]/g, escaped);
    },
  };
}

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  // Left to the bundler, enums are inlined across files.
  oxc: false,
  plugins: [fastIdioms(), asciiOnly()],
  ssr: { noExternal: true },
  build: mode === 'launcher' ? LAUNCHER : PROGRAM,
}));
