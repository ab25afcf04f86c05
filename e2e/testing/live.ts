import { chmodSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { samplePath } from './app';

const FILE_HEADER = 24;
const RECORD_HEADER = 16;

/** A sample, which is a little-endian pcap, to be handed out by the time of its packets. */
export function recording(sample: string) {
  const bytes = gunzipSync(readFileSync(samplePath(sample)));
  const perSecond = bytes.readUInt32LE(0) === 0xa1b23c4d ? 1e9 : 1e6;
  const timeAt = (offset: number) => bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) / perSecond;
  let given = 0;
  return {
    bytes,
    /** What has not been given yet of the packets up to a time. */
    until(seconds: number) {
      const from = given;
      given ||= FILE_HEADER;
      while (given < bytes.length && timeAt(given) - timeAt(FILE_HEADER) <= seconds) {
        given += RECORD_HEADER + bytes.readUInt32LE(given + 8);
      }
      return bytes.subarray(from, given);
    },
  };
}

/** Writes a Node script that stands in for a program. Each run notes its process id and arguments. */
export function fakeProgram(write: (name: string, content: string) => string, name: string, code: string) {
  const note = `fs.writeFileSync(__filename + '.json', JSON.stringify({ pid: process.pid, args: process.argv.slice(2) }));`;
  const path = write(name, `#!${process.execPath}\nconst fs = require('fs');\n${note}\n${code}`);
  chmodSync(path, 0o755);
  return () => JSON.parse(readFileSync(`${path}.json`, 'utf8')) as { pid: number; args: string[] };
}

export function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
