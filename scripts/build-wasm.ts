// Compiles the channel decoder's AssemblyScript into a module that holds the WebAssembly and its tables as text, so
// that Node, a worker and a bundle all load it the same way. Does nothing if that module is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FIRST_PAGES, MOST_PAGES, TABLES_ADDRESS } from '../dissectors/um/kernel/exchange';
import { tableImage } from '../dissectors/um/kernel/tables/image';

const KERNEL = fileURLToPath(new URL('../dissectors/um/kernel', import.meta.url));
const SOURCES = join(KERNEL, 'assembly');
const TARGET = join(KERNEL, 'generated', 'binary.ts');
const ADDRESSES = join(KERNEL, 'generated', 'addresses.ts');
const FLAGS = ['-O3', '--noAssert', '--enable', 'simd,threads', '--runtime', './runtime', '--use', 'abort='];
const MEMORY = ['--importMemory', '--sharedMemory', '--zeroFilledMemory'];

/** The kernel also imports a few files from outside its folder. */
function sourcesFrom(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of readFileSync(path, 'utf8').matchAll(/ from '(\.[^']*)'/g)) {
    sourcesFrom(resolve(dirname(path), `${name}.ts`), found);
  }
  return found;
}

function digestOf(tables: Uint8Array): string {
  const hash = createHash('sha256').update(tables);
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/package.json');
  const sources = sourcesFrom(join(SOURCES, 'index.ts'), sourcesFrom(join(SOURCES, 'runtime.ts')));
  for (const path of [fileURLToPath(import.meta.url), compiler, ...sources]) hash.update(readFileSync(path));
  return hash.digest('hex');
}

/** A decorator on a function is no TypeScript, so the sources keep it in a comment for the linter and the formatter. */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/\/\/ (@inline|@global)/g, '$1') : null;
}

async function compile(tableBytes: number): Promise<Uint8Array> {
  const { default: asc } = await import('assemblyscript/asc');
  const sizes = { initialMemory: FIRST_PAGES, maximumMemory: MOST_PAGES, memoryBase: TABLES_ADDRESS + tableBytes };
  const sizeFlags = Object.entries(sizes).flatMap(([name, size]) => [`--${name}`, String(size)]);
  let binary: Uint8Array = new Uint8Array(0);
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', SOURCES, '--outFile', 'kernel.wasm', ...FLAGS, ...MEMORY, ...sizeFlags],
    { readFile: readSource, writeFile: (_name, contents) => void (binary = contents as Uint8Array) },
  );
  if (error) throw new Error(`The AssemblyScript in ${SOURCES} does not compile:\n${stderr.toString()}`);
  return binary;
}

/** Another build may be reading the file. */
function replaceFile(path: string, text: string): void {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text);
  renameSync(draft, path);
}

function declaration(name: string, bytes: Uint8Array): string {
  return `export const ${name}: string = '${Buffer.from(bytes).toString('base64')}';\n`;
}

const tables = tableImage();
replaceFile(ADDRESSES, `// Written by scripts/build-wasm.ts.\nexport const TABLES_ROOT = ${tables.root};\n`);
const header = `// Written by scripts/build-wasm.ts from inputs ${digestOf(tables.bytes)}.\n`;
if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  const binary = await compile(tables.bytes.length);
  replaceFile(TARGET, header + declaration('KERNEL_BASE64', binary) + declaration('TABLES_BASE64', tables.bytes));
}
