import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import { fastIdioms } from '../bundling/fast-idioms.ts';

/**
 * Monaco's JSON mode imports every editor feature along with its worker helper. They arrive after the editor's
 * services are fixed, so each editor made later throws "depends on UNKNOWN service". We use none of them.
 */
function slimJsonMode(): Plugin {
  return {
    name: 'slim-json-mode',
    transform: {
      filter: { id: /monaco-editor\/esm\/vs\/internal\/common\/workers\.js$/ },
      handler: (code) => ({
        code: code.replace(/^import '.*\/(contrib|standalone|diffEditor)\/.*';$/gm, ''),
        map: null,
      }),
    },
  };
}

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  // Left to the bundler, enums are inlined across files.
  oxc: false,
  plugins: [slimJsonMode()],
  worker: { format: 'es', plugins: () => [fastIdioms()] },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'es2023',
    // The content security policy allows no font or WebAssembly from a data: address.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // Monaco is that large, and is loaded only when an editor is first used.
    chunkSizeWarningLimit: 4000,
  },
});
