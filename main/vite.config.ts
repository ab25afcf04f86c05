import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node22',
    outDir: '../dist/main',
    emptyOutDir: true,
    rolldownOptions: {
      input: { main: 'main.ts', preload: 'preload.ts' },
      external: ['electron'],
      // A sandboxed preload cannot be an ES module.
      output: { format: 'cjs', entryFileNames: '[name].cjs' },
    },
  },
});
