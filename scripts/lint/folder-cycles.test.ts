import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, onTestFinished, test } from 'vitest';
import { noFolderCycles } from './folder-cycles.js';

function problemsIn(sources: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), 'folder-cycles-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = Object.entries(sources);
  for (const [file, text] of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  const config: Linter.Config = {
    files: ['**/*.{ts,js}'],
    languageOptions: { parser: typescript.parser },
    plugins: { local: { rules: { cycles: noFolderCycles } } },
    rules: { 'local/cycles': ['error', { root }] },
  };
  const linter = new Linter({ cwd: root });
  return files.flatMap(([file, text]) => linter.verify(text, config, join(root, file)).map(({ message }) => message));
}

const CHAIN = {
  'top/a/deep/one.ts': "import type { B } from '../../b/two';",
  'top/b/two.ts': "export * from '../c';",
  'top/c/index.ts': '',
};
const CIRCLE = { ...CHAIN, 'top/c/late.ts': "await import('../a/other');" };

test('a circle of folders is found, though no files form one', () => {
  const problems = problemsIn(CIRCLE);
  expect(problems).toHaveLength(3);
  expect(problems[0]).toContain('top/a → top/b → top/c → top/a');
});

test('a test may import against the direction', () => {
  expect(problemsIn({ ...CHAIN, 'top/c/late.test.ts': "import '../a/other';" })).toEqual([]);
});
