// The same call must give the same findings however it was saved.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { piecesOf } from '../capture/testing/blocks';
import { compressedSample, pcapngOf, pcapOf, pipeOf, read, sampleBytes, sourcesOf } from '../capture/testing/captures';
import { addSeconds } from '../capture/timestamp';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { analyzeCapture, openCapture } from './open-capture';
import { type Report, reportOf } from './report/report';

const ETHERNET_HEADER = 14;
const GSMTAP_PORT = 4729;

async function report(inputs, options = DEFAULT_OPTIONS): Promise<Report> {
  return reportOf(await analyzeCapture(sourcesOf(inputs), options));
}

/** Without what depends on the numbers and times of packets. */
function essence({ channels, findings }: Report) {
  return {
    tracks: channels.flatMap(({ id, tracks }) =>
      tracks.map(({ tap, direction, counts }) => [id, tap, direction, counts]),
    ),
    findings: findings
      .map(({ rule, severity, channel, tap, direction, blame, packets }) =>
        [rule, severity, channel, tap, direction, blame, packets.length].join(' '),
      )
      .sort(),
  };
}

async function sample(name: string) {
  const bytes = sampleBytes(name);
  return { bytes, packets: (await read(bytes)).packets, original: await report(bytes) };
}

const shifted = (packets, seconds: number) =>
  packets.map((packet) => ({ ...packet, timestamp: addSeconds(packet.timestamp, seconds) }));

describe.each(['afs-faults', 'bursts-rtp-ahs'])('%s', async (name) => {
  const { bytes, packets, original } = await sample(name);
  const rawIp = packets.map((packet) => ({ ...packet, linkType: 101, data: packet.data.subarray(ETHERNET_HEADER) }));
  const parts = Array.from({ length: 7 }, (_, part) =>
    pcapOf(packets.slice((part * packets.length) / 7, ((part + 1) * packets.length) / 7)),
  );

  it('has findings to compare', () => expect(original.findings.length).toBeGreaterThan(0));

  it.each([
    ['as nanosecond pcap', () => pcapOf(packets, 'nanoseconds')],
    ['as pcapng', () => pcapngOf(packets)],
    ['as raw IP', () => pcapOf(rawIp)],
    ['in parts, given backwards', () => parts.toReversed()],
    [
      'in several gzip members',
      () => Buffer.concat(piecesOf(bytes, 300_000).map((piece) => gzipSync(piece, { level: 1 }))),
    ],
    ['through a pipe', () => pipeOf(bytes, 4096)],
  ])('gives the very same report %s', async (_, inputs) => {
    const { findings, channels, streams, warnings } = original;
    expect(await report(inputs())).toMatchObject({ findings, channels, streams, warnings });
  });

  it.each([2, 3])('gives the same findings when merged with itself %i times', async (copies) => {
    expect(essence(await report(Array(copies).fill(bytes)))).toEqual(essence(original));
  });

  it('gives the same findings when packets are kept', async () => {
    const open = await openCapture(sourcesOf(bytes), DEFAULT_OPTIONS);
    expect([reportOf(open), open.packets.count]).toEqual([original, packets.length]);
  });

  it('blames nobody for a short snap length, and says what to pass to tcpdump', async () => {
    const cut = await report(pcapOf(packets.map((packet) => ({ ...packet, data: packet.data.subarray(0, 58) }))));
    expect(cut.warnings).toContainEqual(expect.stringContaining('tcpdump -s 0'));
    expect(cut.findings.filter(({ rule }) => rule.startsWith('rtp-payload'))).toEqual([]);
  });
});

it.each(['zst', 'lz4'] as const)('gives the same channels and findings from a .%s file', async (extension) => {
  const { findings, channels } = await report(sampleBytes('virtual'));
  expect(channels).not.toEqual([]);
  expect(await report(compressedSample(extension))).toMatchObject({ findings, channels });
});

describe.each(['bursts-ahs-faults', 'afs-faults'])('a broken clock in %s', async (name) => {
  const { packets, original } = await sample(name);
  const half = packets.length >> 1;
  // Without a clock, a frozen RTP timestamp cannot be told from an early SID, which is worth a note but no alarm.
  const sequenceFindings = (of: Report) =>
    essence(of).findings.filter((finding) => /^(sid|onset|marker)-\S+ (error|warning)/.test(finding));

  it.each([
    ['all zero', packets.map((packet) => ({ ...packet, timestamp: { seconds: 0, nanoseconds: 0 } }))],
    ['stepping back an hour', [...packets.slice(0, half), ...shifted(packets.slice(half), -3600)]],
  ])('leaves the sequence rules working with timestamps %s', async (_, retimed) => {
    const result = await report(pcapOf(retimed));
    expect(sequenceFindings(original)).not.toEqual([]);
    expect(sequenceFindings(result)).toEqual(sequenceFindings(original));
    expect(result.warnings).toContainEqual(expect.stringContaining('timestamp'));
  });
});

describe('air and A-bis from two machines', async () => {
  const { packets, original } = await sample('bursts-rtp-ahs');
  const isAir = ({ data }) => data[36] * 256 + data[37] === GSMTAP_PORT;
  const abis = pcapOf(packets.filter((packet) => !isAir(packet)));
  const airBy = (seconds: number) => pcapOf(shifted(packets.filter(isAir), seconds));

  it.each([
    [-90, 'behind'],
    [3600, 'ahead of'],
  ])('gives the same findings with clocks %i s apart, and says so', async (seconds, way) => {
    const result = await report([abis, airBy(seconds)]);
    expect(essence(result)).toEqual(essence(original));
    expect(result.warnings).toEqual([expect.stringMatching(`clock of file1 is .* ${way} .* corrected`)]);
  });

  it('says that a pipe cannot be corrected', async () => {
    const { warnings } = await report([abis, pipeOf(airBy(90), 65_536)]);
    expect(warnings).toEqual([expect.stringContaining('give files instead of a pipe')]);
  });
});
