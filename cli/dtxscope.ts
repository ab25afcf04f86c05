#!/usr/bin/env node
// Starts the command from V8's cached bytecode, which saves a tenth of the time that a million packets take.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { needsBoundsChecks, rerunWithBoundsChecks } from './address-space';

const folder = dirname(fileURLToPath(import.meta.url));
const requireBuiltIn = createRequire(import.meta.url);
const loaded = new Map<string, { exports: unknown; script: Script }>();

/** `require` for the bundle's chunks. V8 ignores a cache that another version of it wrote. */
function load(id: string): unknown {
  if (!id.startsWith('./')) return requireBuiltIn(id);
  const filename = join(folder, id);
  let chunk = loaded.get(filename);
  if (!chunk) {
    const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
    const source = `(function (exports, require, module, __filename) {'use strict';${readFileSync(filename, 'utf8')}\n})`;
    chunk = { exports: {}, script: new Script(source, { filename, cachedData }) };
    loaded.set(filename, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, chunk, filename);
  }
  return chunk.exports;
}

// The build runs one analysis this way, so that the cache holds every function that it called.
if (process.env.DTXSCOPE_WRITE_CODE_CACHE) {
  process.on('exit', () => {
    for (const [filename, { script }] of loaded) writeFileSync(`${filename}.cache`, script.createCachedData());
  });
}

// Left alone, V8 lets the heap grow to several times what is in use, and a long capture pays for that in memory.
setFlagsFromString('--heap-growing-percent=20');

if (needsBoundsChecks()) await rerunWithBoundsChecks();
else load('./program.cjs');
