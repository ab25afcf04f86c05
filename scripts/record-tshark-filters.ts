// Asks tshark which packets each filter selects in the samples, and keeps the answers for the tests.
// To add a case, put its filter into the file with "" as the answer. --all asks about the old cases again too.
//   npx tsx scripts/record-tshark-filters.ts [--all]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { samplePath } from '../capture/testing/captures';
import { digestOf, RECORDING, type Recording } from '../engine/packets/testing/recording';
import { DECODE_AS } from './check-wire/tshark';

function tshark(...flags: string[]): string {
  return execFileSync('tshark', flags, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

const recording = JSON.parse(readFileSync(RECORDING, 'utf8')) as Recording;
recording.tshark = /\d+\.\d+\.\d+/.exec(tshark('--version'))![0];
for (const [sample, digests] of Object.entries(recording.samples)) {
  for (const [filter, digest] of Object.entries(digests)) {
    if (digest !== '' && !process.argv.includes('--all')) continue;
    const lines = tshark(
      '-n',
      '-r',
      samplePath(sample),
      ...DECODE_AS,
      '-Y',
      filter,
      '-T',
      'fields',
      '-e',
      'frame.number',
    );
    digests[filter] = digestOf(lines.split('\n').filter(Boolean).map(Number));
  }
}
writeFileSync(RECORDING, `${JSON.stringify(recording, null, 2)}\n`);
