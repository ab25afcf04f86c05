#!/usr/bin/env node
// Starts the command from V8's cached bytecode, which saves a tenth of the time that a million packets take.
import type { Script } from 'node:vm';
import { needsBoundsChecks, rerunWithBoundsChecks } from './address-space';

// An `import` of one of Node's modules would also load all that it keeps for later.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { isAscii } = process.getBuiltinModule('node:buffer');
const { join } = process.getBuiltinModule('node:path');
const vm = process.getBuiltinModule('node:vm');

const loaded = new Map<string, { exports: unknown; script: Script }>();

/** `require` for the bundle's chunks. V8 ignores a cache that another version of it wrote. */
function load(id: string): unknown {
  if (!id.startsWith('./')) return process.getBuiltinModule(id);
  const filename = join(import.meta.dirname, id);
  let chunk = loaded.get(filename);
  if (!chunk) {
    const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
    const source = `(function (exports, require, module, __filename) {'use strict';${textOf(filename)}\n})`;
    chunk = { exports: {}, script: new vm.Script(source, { filename, cachedData }) };
    loaded.set(filename, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, chunk, filename);
  }
  return chunk.exports;
}

function textOf(filename: string): string {
  const bytes = readFileSync(filename);
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}

// The build runs one analysis this way, so that the cache holds every function that it called.
if (process.env.DTXSCOPE_WRITE_CODE_CACHE) {
  process.on('exit', () => {
    for (const [filename, { script }] of loaded) writeFileSync(`${filename}.cache`, script.createCachedData());
  });
}

// Node's own cached bytecode is void once a flag has changed, so what every command needs is loaded first.
for (const id of ['node:child_process', 'node:tty']) process.getBuiltinModule(id);
const { setFlagsFromString } = process.getBuiltinModule('node:v8');
// Left alone, V8 lets the heap grow to several times what is in use, and a long capture pays for that in memory.
setFlagsFromString('--heap-growing-percent=20');
// Later versions of V8 gain nothing by these.
if (process.versions.v8.startsWith('11.3.')) {
  // Optimising code that runs once a call costs more than it saves, so V8 waits three times as long.
  setFlagsFromString('--interrupt-budget=200000');
  // V8 would throw optimised code away each time that it finds a kind of object to live long.
  setFlagsFromString('--no-allocation-site-pretenuring');
}

if (needsBoundsChecks()) await rerunWithBoundsChecks();
else load('./program.cjs');
