import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { productSources } from './sources';

const STAMP = 'dist/built-from';
const OUTPUTS = [
  'dist/cli/dtxscope.js',
  'dist/library/index.js',
  'dist/renderer/index.html',
  'dist/main/main.cjs',
  STAMP,
];
const RECIPES = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts/build-wasm.ts'];

/** Notes what dist/ was built from. */
export function stampBuild(): void {
  writeFileSync(STAMP, fingerprint());
}

export function buildIfStale(): void {
  if (OUTPUTS.every(existsSync) && readFileSync(STAMP, 'utf8') === fingerprint()) return;
  console.error('Building dtxscope.');
  const { status } = spawnSync('npm run --silent build', { shell: true, stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) throw new Error('The build failed.');
}

function fingerprint(): string {
  const hash = createHash('sha256');
  for (const path of [...RECIPES, ...productSources()]) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}
