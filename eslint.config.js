import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noFolderCycles } from './scripts/lint/folder-cycles.js';

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];

/** Lowest first. A layer imports only from those before it. */
const LAYERS = ['capture', 'dissectors', 'correlator', 'engine'];
const HOSTS = ['host', 'live', 'library', 'backend', 'cli', 'renderer', 'main'];
const TOOLS = ['samples', 'bench', 'e2e', 'scripts'];

function barImports(folder, barredFolders, barredModules = []) {
  const message = 'Imports run one way: cli, renderer → engine → correlator → dissectors → capture.';
  const patterns = [{ regex: `^(\\.\\./)+(${barredFolders.join('|')})/`, message }];
  if (barredModules.length > 0) {
    patterns.push({ group: barredModules, message: `${folder}/ must also run where this module does not exist.` });
  }
  return {
    files: [`${folder}/**`],
    ignores: [...TESTS, '**/vite.config.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'release', '**/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error', 'no-nested-ternary': 'error' },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
    },
  },
  {
    plugins: { local: { rules: { 'no-folder-cycles': noFolderCycles } } },
    rules: {
      'local/no-folder-cycles': ['error', { root: fileURLToPath(new URL('.', import.meta.url)) }],
    },
  },
  {
    files: ['dissectors/**'],
    ignores: [...TESTS, 'dissectors/{describe,tree}/**', '**/{tree,*-tree,fields}.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '[/-]tree(/|$)|/describe/', message: 'The streaming pass must load no field table.' }] },
      ],
    },
  },
  LAYERS.map((layer, index) =>
    barImports(layer, [...LAYERS.slice(index + 1), ...HOSTS, ...TOOLS], ['node:*', 'electron', 'preact']),
  ),
  barImports('host', ['live', 'library', 'backend', 'cli', 'renderer', 'main', ...TOOLS]),
  barImports('live', ['library', 'backend', 'cli', 'renderer', 'main', ...TOOLS]),
  barImports('library', ['backend', 'cli', 'renderer', 'main', ...TOOLS]),
  // Both hosts share with the window the types of what passes between them, and nothing else.
  barImports('backend', ['renderer(?!/host/types$)', 'library', 'cli', 'main', ...TOOLS]),
  barImports('cli', ['renderer', 'main', ...TOOLS]),
  barImports('main', ['renderer(?!/host/(types|bridge)$)', 'cli', ...LAYERS, ...TOOLS]),
  barImports('renderer', ['library', 'backend', 'cli', 'main', 'bench', 'e2e', 'scripts'], ['node:*', 'electron']),
);
