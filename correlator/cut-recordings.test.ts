// Cutting a real recording, or dropping packets from it, may hide its faults but must not add any.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { seededRandom } from '../samples/builder/voice';
import { analyseFiles } from './testing/analyse';

const FILE_HEADER = 24;
const RECORD_HEADER = 16;

test.each(['trxd-v2', 'virtual', 'bursts-rtp-ahs'])('%s gains no alarm from cuts and drops', async (name) => {
  const file = gunzipSync(readFileSync(new URL(`../samples/${name}.pcap.gz`, import.meta.url)));
  const records: Buffer[] = [];
  for (let at = FILE_HEADER; at < file.length; at += records.at(-1)!.length) {
    records.push(file.subarray(at, at + RECORD_HEADER + file.readUInt32LE(at + 8)));
  }
  const findingsIn = async (kept: Buffer[], severities: string[]) => {
    const { findings } = await analyseFiles([Buffer.concat([file.subarray(0, FILE_HEADER), ...kept])]);
    const chosen = findings.filter(({ severity }) => severities.includes(severity));
    return chosen.map(({ channel, rule, direction, tap }) => `${channel.label} ${rule} ${direction} ${tap}`);
  };
  const known = await findingsIn(records, ['error', 'warning', 'info']);
  expect(known).not.toEqual([]);

  const random = seededRandom(1);
  for (let round = 0; round < 5; round++) {
    const at = Math.floor(records.length * (0.2 + 0.5 * random()));
    const [head, tail] = [records.slice(0, at), records.slice(at + 30 + Math.floor(200 * random()))];
    for (const kept of [head, tail, [...head, ...tail]]) {
      const alarms = await findingsIn(kept, ['error', 'warning']);
      expect(alarms.filter((alarm) => !known.includes(alarm))).toEqual([]);
    }
  }
});
