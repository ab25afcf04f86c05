import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PATIENCE_MS = 120_000;

/** Type-checks and runs the example of docs/library.md in a project that has dtxscope installed. */
export function checkLibraryExample(project: string): void {
  const example = /```ts\n([^]*?)```/.exec(readFileSync('docs/library.md', 'utf8'))?.[1];
  assert.ok(example, 'docs/library.md has no example.');
  // The last lines show that the declarations are found, and are not all `any`.
  writeFileSync(join(project, 'example.mts'), `${example}\n// @ts-expect-error\nreport.findings[0]?.noSuchName;\n`);
  const node = (...args: string[]): string => {
    const run = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8', timeout: PATIENCE_MS });
    assert.equal(run.status, 0, `${args.join(' ')}: ${run.error ?? run.stdout + run.stderr}`);
    return run.stdout;
  };
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types'), '--lib', 'es2023'];
  node(resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'example.mts');
  assert.match(node('example.mjs'), /onset-missing on /);
  console.log("The library's example passes the type check, and runs.");
}
