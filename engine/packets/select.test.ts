import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { Cancelled } from '../../capture/errors';
import { pcapngOf, pcapOf, read, sampleBytes } from '../../capture/testing/captures';
import { WRAPPINGS } from '../../dissectors/testing/wrappings';
import { openBytes, openSample } from '../export/testing/open';
import { compileFilter } from '../filter/compile';
import type { OpenCapture } from '../types';
import { selectPackets } from './select';
import { digestOf, RECORDING, type Recording } from './testing/recording';
import { compareIndex, selected, selectedByDissection } from './testing/select';

const recording: Recording = JSON.parse(readFileSync(RECORDING, 'utf8'));

describe.each(Object.entries(recording.samples))('the packets that tshark selects in %s', (sample, digests) => {
  let open: OpenCapture;
  beforeAll(async () => void (open = await openSample(`${sample}.pcap.gz`)));

  it.each(Object.entries(digests))('%s', async (filter, digest) => {
    expect(digestOf(await selected(open, filter))).toBe(digest);
    expect(digestOf(await selectedByDissection(open, filter))).toBe(digest);
  });
});

async function expectAgreement(open: OpenCapture, stride: number) {
  const { disagreements, answersPerPacket } = await compareIndex(open, stride);
  expect(disagreements).toEqual([]);
  expect(answersPerPacket).toBeGreaterThan(10);
}

describe('the index', () => {
  it.each(Object.keys(recording.samples))('agrees with a dissection on every field in %s', async (sample) => {
    await expectAgreement(await openSample(`${sample}.pcap.gz`), 7);
  });

  it.each(['virtual', 'trxd-v2', 'bursts-rtp-ahs'])('agrees on cut and damaged packets of %s', async (sample) => {
    const packets = (await read(sampleBytes(sample))).packets.slice(900, 2100);
    const damaged = packets.map((packet, index) => {
      const data = Uint8Array.from(packet.data);
      if (index % 3 === 0) data[12 + ((index * 7) % 48)] ^= 1 << (index % 8);
      return { ...packet, data: index % 11 === 0 ? data.subarray(0, 20 + (index % 45)) : data };
    });
    await expectAgreement(await openBytes(pcapOf(damaged)), 1);
  });

  it('agrees where the same flows come over many links and tunnels', async () => {
    const packets = (await read(sampleBytes('virtual'))).packets.slice(900, 1900);
    const wrappings = Object.values(WRAPPINGS);
    const mixed = packets.flatMap((packet, index) => {
      const { wrap, linkType = 1 } = wrappings[index % wrappings.length];
      const frames = [wrap(packet.data.subarray(14), index)].flat();
      return frames.map((data) => ({ timestamp: packet.timestamp, linkType, data }));
    });
    await expectAgreement(await openBytes(pcapngOf(mixed)), 1);
  });

  it('spares the reading of every packet that it can speak for', async () => {
    const open = await openSample('bursts-rtp-ahs.pcap.gz');
    await selected(open, 'ip');
    const scan = vi.spyOn(open.packets, 'scan');
    const packetsRead = () => scan.mock.calls.flatMap(([numbers]) => Array.from(numbers!));
    await selected(
      open,
      'rtp.marker == 1 && ip.src == 127.0.0.0/8 || gsmtap.ts == 3 && udp.port == 4729 || dtx.kind == onset',
    );
    expect(packetsRead()).toEqual([]);
    await selected(open, 'amr.nb.toc.ft == 8 && rtp.seq % 2 == 0');
    expect(packetsRead()).toEqual(await selected(open, 'rtp.seq % 2 == 0'));
  });
});

it('reports progress and stops when it is cancelled', async () => {
  const open = await openSample('virtual.pcap.gz');
  const task = { cancelled: false, reports: 0, progress: () => void (task.cancelled = ++task.reports === 3) };
  await expect(selectPackets(open, await compileFilter('ip.ttl == 64'), task)).rejects.toThrow(Cancelled);
  expect(task.reports).toBe(3);
});
