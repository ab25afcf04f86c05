// Writes the library's type declarations: those of its entry point, and of the few files that they name.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import typescript from 'typescript';

const OUTPUT = 'dist/library/types';
const RELATIVE_IMPORT = /from '(\.[^']*)'/g;

// A set visits what is added while it is walked.
const modules = new Set(['library/index']);
for (const name of modules) {
  const fileName = `${name}.ts`;
  const { outputText, diagnostics = [] } = typescript.transpileDeclaration(readFileSync(fileName, 'utf8'), {
    fileName,
  });
  if (diagnostics.length > 0) {
    throw new Error(`${fileName}: ${typescript.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  }
  for (const [, path] of outputText.matchAll(RELATIVE_IMPORT)) modules.add(join(dirname(name), path));
  mkdirSync(join(OUTPUT, dirname(name)), { recursive: true });
  // Node's way of finding modules needs the extension.
  writeFileSync(join(OUTPUT, `${name}.d.ts`), outputText.replace(RELATIVE_IMPORT, "from '$1.js'"));
}
