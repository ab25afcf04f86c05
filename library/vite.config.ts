import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { fastIdioms } from '../bundling/fast-idioms.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  logLevel: 'warn',
  // Left to the bundler, enums are inlined across files.
  oxc: false,
  plugins: [fastIdioms()],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: here('../dist/library'),
    emptyOutDir: true,
    rolldownOptions: { input: here('index.ts'), output: { topLevelVar: false } },
  },
});
