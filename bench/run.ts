// Usage: npm run bench [-- PART...]. Needs tshark, GNU time, a C compiler and libosmocoding, and 7 GB in the temporary folder.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { REPEATS } from './measure';
import { PARTS } from './parts';

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !(name in PARTS));
if (unknown) throw new Error(`"${unknown}" is none of: ${Object.keys(PARTS).join(', ')}`);

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node.js ${process.version}; medians of ${REPEATS}\n`,
);
console.log('| Work | dtxscope | Beside | Ratio | Must reach | Met |\n| --- | --- | --- | --- | --- | --- |');
for (const name of wanted) {
  const folder = mkdtempSync(join(tmpdir(), 'dtxscope-bench-'));
  try {
    for await (const { work, ours, peer, ratio, target, isMet } of PARTS[name]((file) => join(folder, file))) {
      const verdict = isMet ? 'yes' : '**no**';
      console.log(`| ${[work, ours, peer, ratio, target, isMet === null ? '' : verdict].join(' | ')} |`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
