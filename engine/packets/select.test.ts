import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { Cancelled } from '../../capture/errors';
import { pcapOf, read, sampleBytes } from '../../capture/testing/captures';
import { fieldCollector } from '../../dissectors/tree/describe-packet';
import { FIELDS } from '../../dissectors/tree/registry';
import { openBytes, openSample } from '../export/testing/open';
import { compileFilter } from '../filter/compile';
import type { OpenCapture } from '../types';
import { contextOf } from './context';
import { IndexedSource } from './indexed-source';
import { selectPackets } from './select';
import { sampleShapes } from './shape-samples';
import { digestOf, RECORDING, type Recording } from './testing/recording';
import { selected, selectedByDissection } from './testing/select';

const recording: Recording = JSON.parse(readFileSync(RECORDING, 'utf8'));

describe.each(Object.entries(recording.samples))('the packets that tshark selects in %s', (sample, digests) => {
  let open: OpenCapture;
  beforeAll(async () => void (open = await openSample(`${sample}.pcap.gz`)));

  it.each(Object.entries(digests))('%s', async (filter, digest) => {
    expect(digestOf(await selected(open, filter))).toBe(digest);
    expect(digestOf(await selectedByDissection(open, filter))).toBe(digest);
  });
});

/** Where the index claims to know a field of a packet, and a dissection finds something else. */
async function disagreementsIn(open: OpenCapture, stride: number) {
  const source = new IndexedSource(open, await sampleShapes(open));
  const readers = FIELDS.map((field) => [field, source.reader(field, 'presence')] as const);
  const found = new Map();
  const collect = fieldCollector(contextOf(open), FIELDS, (field, value) => found.set(field, [...(found.get(field) ?? []), value]));
  const packets = Array.from({ length: Math.floor(open.packets.count / stride) }, (_, index) => index * stride + 1);
  const disagreements: string[] = [];
  let answers = 0;
  await open.packets.scan(packets, (packet) => {
    found.clear();
    collect(packet);
    source.packet = packet.number;
    for (const [field, readIndex] of readers) {
      source.isUndecided = false;
      const [indexed, dissected] = [readIndex(), found.get(field) ?? []];
      if (source.isUndecided || indexed.length + dissected.length === 0) continue;
      const textOf = (values) => (field.type === 'protocol' ? values.length > 0 : [...new Set(values.map(String))].sort().join(' '));
      answers++;
      if (textOf(indexed) !== textOf(dissected)) disagreements.push(`${packet.number} ${field.name}`);
    }
  });
  expect(answers).toBeGreaterThan(10 * packets.length);
  return disagreements.slice(0, 10);
}

describe('the index', () => {
  it.each(Object.keys(recording.samples))('agrees with a dissection on every field in %s', async (sample) => {
    expect(await disagreementsIn(await openSample(`${sample}.pcap.gz`), 7)).toEqual([]);
  });

  it.each(['virtual', 'trxd-v2', 'bursts-rtp-ahs'])('agrees on cut and damaged packets of %s', async (sample) => {
    const packets = (await read(sampleBytes(sample))).packets.slice(900, 2100);
    const damaged = packets.map((packet, index) => {
      const data = Uint8Array.from(packet.data);
      if (index % 3 === 0) data[12 + ((index * 7) % 48)] ^= 1 << (index % 8);
      return { ...packet, data: index % 11 === 0 ? data.subarray(0, 20 + (index % 45)) : data };
    });
    expect(await disagreementsIn(await openBytes(pcapOf(damaged)), 1)).toEqual([]);
  });

  it('spares the reading of every packet that it can speak for', async () => {
    const open = await openSample('bursts-rtp-ahs.pcap.gz');
    await selected(open, 'ip');
    const scan = vi.spyOn(open.packets, 'scan');
    const packetsRead = () => scan.mock.calls.flatMap(([numbers]) => Array.from(numbers!));
    await selected(open, 'rtp.marker == 1 && ip.src == 127.0.0.0/8 || gsmtap.ts == 3 && udp.port == 4729 || dtx.kind == onset');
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
