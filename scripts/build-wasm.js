// Compiles the channel decoder's AssemblyScript into a module that holds the WebAssembly as text, so that Node, a
// worker and a bundle all load it the same way. Does nothing if that module is up to date.
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const KERNEL = fileURLToPath(new URL('../dissectors/um/kernel', import.meta.url));
const SOURCES = join(KERNEL, 'assembly');
const TARGET = join(KERNEL, 'generated', 'binary.ts');
const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];
// The memory never grows, so views of it stay valid. With its start unused, constants fold into the addresses.
const MEMORY = ['--lowMemoryUnused', '--initialMemory', '4', '--maximumMemory', '4'];

function digestOfInputs() {
  const hash = createHash('sha256');
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/package.json');
  const sources = readdirSync(SOURCES).map((name) => join(SOURCES, name));
  for (const path of [fileURLToPath(import.meta.url), compiler, ...sources.sort()]) hash.update(readFileSync(path));
  return hash.digest('hex');
}

/** A decorator on a function is no TypeScript, so the sources keep it in a comment for the linter and the formatter. */
function readSource(name, folder) {
  const path = join(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', SOURCES, '--outFile', 'kernel.wasm', ...FLAGS, ...MEMORY],
    { readFile: readSource, writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The AssemblyScript in ${SOURCES} does not compile:\n${stderr.toString()}`);
  return Buffer.from(binary);
}

const header = `// Written by scripts/build-wasm.js from inputs ${digestOfInputs()}.\n`;
if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  const text = `${header}export const KERNEL_BASE64: string = '${(await compile()).toString('base64')}';\n`;
  const draft = `${TARGET}.${process.pid}`;
  mkdirSync(dirname(TARGET), { recursive: true });
  writeFileSync(draft, text);
  renameSync(draft, TARGET);
}
