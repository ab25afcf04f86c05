// Each capture in a folder, fed to a watch in pieces, must end with exactly the report of `analyze`.
// Usage: check-pieces.ts FOLDER [BYTES]. Without BYTES, the pieces have all sizes from one byte.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { mixedSizes, reportOfFile, watchInPieces } from '../engine/testing/pieces';

const [folder, size] = process.argv.slice(2);
const names = readdirSync(folder).filter((name) => /\.pcap(ng)?\.gz$/.test(name));
assert.ok(names.length > 0, `${folder} holds no captures.`);
for (const name of names) {
  const bytes = gunzipSync(readFileSync(join(folder, name)));
  const { report } = await watchInPieces(bytes, size ? () => Number(size) : mixedSizes);
  assert.deepEqual(report, await reportOfFile(bytes), `${name} gives another report in pieces.`);
}
console.log(`${names.length} captures give the same report in pieces.`);
