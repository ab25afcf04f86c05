import PcapNgParser from 'pcap-ng-parser';
import { describe, expect, test } from 'vitest';
import { LinkType } from '../../capture/link-types';
import { PcapWriter } from '../../capture/write-pcap';
import type { Finding } from '../../correlator/model';
import { Abis, sdcch } from '../../samples/builder/abis';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { omit } from '../../samples/builder/faults';
import { udpFrame } from '../../samples/builder/network';
import { Discriminator, framed, withLength } from '../../samples/builder/rsl';
import type { OpenCapture } from '../types';
import { prepareExport } from './export';
import type { ExportRequest } from './formats';
import { exported, openBytes, openCalls, openSample } from './testing/open';

const FAULTY: CallScript = { rate: 'full', uplink: 'talk 30, pause 30, talk 30', faults: { mobile: omit(41) } };
const CIPHER = { algorithm: 1, key: Uint8Array.of(0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8) };

const summaryOf = ({ rule, severity, tap, direction, occurrences }: Finding) =>
  [rule, severity, tap, direction, occurrences.length].join();
const findingsOf = ({ analysis }: OpenCapture) => analysis.findings.map(summaryOf).sort();

async function reopened(open: OpenCapture, scope: Omit<ExportRequest, 'format'> = {}) {
  return openBytes(await exported(open, { format: 'pcapng', ...scope }));
}

async function contentOf({ packets }: OpenCapture) {
  const all: string[] = [];
  await packets.scan(null, ({ bytes, start, end }) =>
    all.push(Buffer.from(bytes.subarray(start, end)).toString('hex')),
  );
  return all;
}

describe('the whole capture', async () => {
  const open = await openSample('afs-faults.pcap.gz');
  const file = await exported(open, { format: 'pcapng' });
  const again = await openBytes(file);

  test('is read by pcap-ng-parser, packet for packet', async () => {
    const theirs: string[] = [];
    const parser = new PcapNgParser().on('data', ({ data }) => theirs.push(data.toString('hex')));
    await new Promise((resolve) => parser.write(file, () => setImmediate(resolve)));
    expect(theirs).toHaveLength(open.summary.packets);
    expect(theirs).toEqual(await contentOf(open));
  });

  test('keeps its times, and has each occurrence as a comment that starts with its rule', () => {
    expect([again.summary.epoch, again.summary.duration]).toEqual([open.summary.epoch, open.summary.duration]);
    const expected = open.analysis.findings.flatMap(({ rule, occurrences }) =>
      occurrences.map(({ packet }) => `${packet} ${rule}`),
    );
    const numbers = Array.from({ length: again.packets.count }, (_, index) => index + 1);
    const found = numbers.flatMap((packet) =>
      again.packets.commentsOf(packet).map((text) => `${packet} ${text.split(':')[0]}`),
    );
    expect(expected.length).toBeGreaterThan(20);
    expect(found.sort()).toEqual(expected.sort());
  });

  test('does not collect comments when exported again', async () => {
    expect((await exported(again, { format: 'pcapng' })).equals(file)).toBe(true);
  });
});

test.each(['ahs-faults', 'bursts-rtp-ahs', 'ciphered', 'trxd-v2', 'virtual'])(
  'a channel of %s gives its findings again',
  async (name) => {
    const open = await openSample(`${name}.pcap.gz`);
    const channel = open.analysis.channels.at(-1)!;
    const part = await reopened(open, { channel: channel.id });
    const own = (findings: readonly Finding[]) =>
      findings
        .filter((finding) => finding.channel.id === channel.id)
        .map(summaryOf)
        .sort();

    expect(part.summary.packets).toBeLessThan(open.summary.packets * 0.8);
    expect(own(open.analysis.findings)).not.toEqual([]);
    expect(own(part.analysis.findings)).toEqual(own(open.analysis.findings));
    expect(findingsOf(part).join()).not.toContain('capture-gap');
  },
);

describe('a part of a site', async () => {
  const open = await openSample('scripted-site.pcap.gz');
  const { causes, channels, findings } = open.analysis;
  const streamsOf = (some: typeof channels) => some.flatMap(({ streams }) => streams.map(({ ssrc }) => ssrc)).sort();

  test('a call has its speech on both sides of a handover, and that of no other call', async () => {
    const { call } = channels.find((one) => channels.some((other) => other !== one && other.call === one.call))!;
    const part = await reopened(open, { call });
    expect(part.analysis.channels.map((channel) => channel.call)).toEqual([1, 1]);
    expect(streamsOf(part.analysis.channels)).toEqual(streamsOf(channels.filter((each) => each.call === call)));
    expect(findingsOf(part)).toEqual(
      findings
        .filter(({ channel }) => channel.call === call)
        .map(summaryOf)
        .sort(),
    );
  });

  test('a cause has its channels, and comments for its own findings alone', async () => {
    const own = causes[1].findings.map((id) => findings[id]);
    const file = await exported(open, { format: 'pcapng', cause: 2 });
    const part = await openBytes(file);
    expect(streamsOf(part.analysis.channels)).toEqual(streamsOf([...new Set(own.map(({ channel }) => channel))]));
    expect(findingsOf(part)).toEqual(expect.arrayContaining(own.map(summaryOf)));
    expect([causes[1], causes[0]].map(({ rule }) => file.includes(`${rule}: `))).toEqual([true, false]);
  });

  test('the report of a cause names no other', async () => {
    const report = String(await exported(open, { format: 'html', cause: 2 }));
    expect([causes[1], causes[0]].map(({ subject }) => report.includes(subject))).toEqual([true, false]);
  });

  test('must be there', async () => {
    await expect(exported(open, { format: 'csv', cause: 3 })).rejects.toThrow('The capture has 2 causes');
    await expect(exported(open, { format: 'csv', call: 99 })).rejects.toThrow('no speech of a call 99');
  });
});

test('a finding in a long ciphered call takes the seconds round it, its signalling, and nothing foreign', async () => {
  const call: CallScript = {
    ...FAULTY,
    uplink: 'talk 1200, pause 30, talk 900',
    cipher: CIPHER,
    faults: { mobile: omit(1211) },
  };
  const chat = udpFrame(
    { address: '192.0.2.7', port: 9000 },
    { address: '192.0.2.8', port: 9001 },
    Buffer.from('private'),
  );
  const frames = [
    ...buildFrames([call, { rate: 'full', timeslot: 5, start: 1200, uplink: 'talk 50' }]),
    { time: 24, bytes: chat },
  ];
  const open = await openBytes(toPcap(frames.sort((first, second) => first.time - second.time)));
  const file = await exported(open, { format: 'pcapng', finding: 0 });
  const part = await openBytes(file);

  expect(findingsOf(part)).toEqual(['sid-update-missing,error,air,uplink,1']);
  expect(part.analysis.tracks.map(({ startTime, endTime }) => Math.round(endTime - startTime))).toEqual([20, 20]);
  expect(file.includes('private')).toBe(false);
});

test('a warning comes exactly when the file holds a key, and no other format holds one', async () => {
  const open = await openCalls({ ...FAULTY, cipher: CIPHER }, { ...FAULTY, bts: 1 });
  const [ciphered, clear] = open.analysis.channels.map(({ id }) => id);
  for (const [channel, holdsKey] of [
    [undefined, true],
    [ciphered, true],
    [clear, false],
  ] as const) {
    const { warnings } = await prepareExport(open, { format: 'pcapng', channel });
    expect((await exported(open, { format: 'pcapng', channel })).includes(Buffer.from(CIPHER.key))).toBe(holdsKey);
    expect(warnings).toEqual(holdsKey ? [expect.stringContaining('cipher key')] : []);
  }
  for (const format of ['html', 'csv', 'svg', 'msc'] as const) {
    expect((await exported(open, { format })).toString()).not.toMatch(/c1.?c2.?c3|193,\s*194/i);
  }
});

test.each([
  ['a key on the SDCCH is warned of', [2, ...CIPHER.key], [expect.stringContaining('cipher key in 1 RSL packet')]],
  ['a command to use no cipher is not', [1], []],
])('%s', async (_name, information, expected) => {
  const { events } = new Abis().open(1, sdcch(0), []);
  const command = [Discriminator.Dedicated, 0x26, 0x01, sdcch(0).description[0], ...withLength(0x07, information)];
  events.push({ bts: 0, trx: 0, time: 0.1, fromBts: false, bytes: framed(command) });
  const open = await openBytes(toPcap(buildFrames([{ ...FAULTY, trx: 0, start: 20 }], undefined, events)));
  for (const call of [undefined, 1]) {
    expect((await prepareExport(open, { format: 'pcapng', call })).warnings).toEqual(expected);
  }
});

test("the warning says when a part holds another call's RSL", async () => {
  const open = await openCalls({ ...FAULTY, cipher: CIPHER }, { ...FAULTY, timeslot: 5 });
  const warningOf = async (call?: number) => (await prepareExport(open, { format: 'pcapng', call })).warnings.join();
  expect(await warningOf(2)).toMatch(/cipher key.*other calls on the same TRX/);
  expect(await warningOf()).toMatch(/cipher key in 1 RSL packet. Whoever/);
});

test('bare GSMTAP is wrapped in UDP, where Wireshark looks for it', async () => {
  const writer = new PcapWriter(LinkType.Gsmtap);
  for (const { bytes } of buildFrames([{ ...FAULTY, sources: ['gsmtap'] }])) {
    writer.add({ timestamp: { seconds: 0, nanoseconds: 0 }, data: bytes.subarray(42) });
  }
  const open = await openBytes(writer.take());
  const again = await reopened(open);
  const [[bare], [wrapped]] = [await contentOf(open), await contentOf(again)];

  expect(wrapped).toBe(`450000c00000000040117c2b7f0000017f0000011279127900ac0000${bare}`);
  expect(findingsOf(again)).toEqual(['sid-update-missing,error,air,uplink,1']);
});
