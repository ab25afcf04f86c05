import { expect, it } from 'vitest';
import { recording } from '../e2e/testing/live';
import { openBytes } from './export/testing/open';
import { GrowingCapture } from './live-window';
import { parseProfile } from './profile/parse-profile';
import { QUERIES } from './queries';
import { outlineOf } from './timeline/outline';

const { bytes } = recording('afs-faults.pcap.gz');
const TASK = { progress() {}, cancelled: false };

function written(size, content = bytes) {
  const read = async (offset, length) => content.subarray(offset, Math.min(size, offset + length));
  return { name: 'live.pcap', size, read };
}

const growing = (content?) => new GrowingCapture(written(0, content), parseProfile(''));

it('gives nothing before the first whole packet', async () => {
  const capture = growing();
  for (const size of [0, 10, 24, 30]) expect(await capture.advance(written(size), 0)).toBeNull();
});

it('can read the latest packet wherever the file ends, and leaves an earlier view as it was', async () => {
  const whole = await openBytes(bytes);
  const capture = growing();
  const first = await capture.advance(written(5000), 0);
  const count = first.packets.count;
  for (let size = 5000; size < bytes.length; size += 100_003) {
    const open = await capture.advance(written(size), 0);
    const [latest, expected] = await Promise.all([open, whole].map(({ packets }) => packets.read(open.packets.count)));
    expect(latest).toEqual(expected);
  }
  expect(await QUERIES.countPackets(first, { filter: 'ip' }, TASK)).toBe(count);
});

it('ends a call when its source has been quiet for long', async () => {
  const capture = growing();
  const file = written(recording('afs-faults.pcap.gz').until(8).length);
  const provisional = async (quiet) =>
    outlineOf(await capture.advance(file, quiet)).findings.map((one) => one.isProvisional);
  expect(new Set(await provisional(0))).toEqual(new Set([true]));
  expect(new Set(await provisional(700))).toEqual(new Set([false]));
});

it('says so if the file is no capture', async () => {
  const text = Buffer.from('Welcome to this BTS. '.repeat(50));
  await expect(growing(text).advance(written(text.length, text), 0)).rejects.toThrow('live.pcap');
});
