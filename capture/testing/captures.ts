import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { memorySource } from '../memory-source';
import { readCapture } from '../read-capture';
import { addSeconds } from '../timestamp';
import type { ByteSource, ReadOptions } from '../types';
import { PcapWriter } from '../write-pcap';
import { PcapngWriter, type PcapngPacket } from '../write-pcapng';

export interface ReadPacket extends PcapngPacket {
  time: number;
  file: number;
}

export function samplePath(name: string): string {
  return fileURLToPath(new URL(`../../samples/${name}.pcap.gz`, import.meta.url));
}

/** Decompressed. */
export function sampleBytes(name: string): Uint8Array {
  return gunzipSync(readFileSync(samplePath(name)));
}

/** Like a file, it overwrites each chunk with the next; like a pipe, it has no random access. */
export function pipeOf(bytes: Uint8Array, chunkSize: number): ByteSource {
  return {
    name: 'pipe',
    size: null,
    async *chunks() {
      const buffer = new Uint8Array(chunkSize);
      for (let offset = 0; offset < bytes.length; offset += chunkSize) {
        const chunk = bytes.subarray(offset, offset + chunkSize);
        buffer.set(chunk);
        yield buffer.subarray(0, chunk.length);
        buffer.fill(0xee);
      }
    },
  };
}

type Readable = Uint8Array | ByteSource;

export function sourcesOf(inputs: Readable | Readable[]): ByteSource[] {
  return [inputs].flat().map((input, index) => ('chunks' in input ? input : memorySource(`file${index}`, input)));
}

export async function read(inputs: Readable | Readable[], options: Partial<ReadOptions> = {}) {
  const streamed: Omit<ReadPacket, 'timestamp'>[] = [];
  const drops: number[][] = [];
  const { summary, packets: store } = await readCapture(
    sourcesOf(inputs),
    {
      packet({ bytes, start, end, time, linkType, originalLength, file }) {
        streamed.push({ data: bytes.slice(start, end), time, linkType, originalLength, file });
      },
      dropped: (...drop) => drops.push(drop),
    },
    { keepPackets: true, ...options },
  );
  const packets = streamed.map((packet): ReadPacket => ({
    ...packet,
    timestamp: addSeconds(summary.epoch, packet.time),
  }));
  return { summary, store: store!, packets, drops };
}

export function pcapOf(packets: readonly PcapngPacket[], resolution?: 'nanoseconds'): Uint8Array {
  const writer = new PcapWriter(packets[0]?.linkType ?? 1, resolution);
  for (const packet of packets) writer.add(packet);
  return writer.take();
}

export function pcapngOf(packets: readonly PcapngPacket[]): Uint8Array {
  const writer = new PcapngWriter();
  for (const packet of packets) writer.add(packet);
  return writer.take();
}

/** Small packets that all differ, one at each time. */
export function packetsAt(times: readonly number[], mark = 0): PcapngPacket[] {
  return times.map((time, index) => ({
    linkType: 1,
    timestamp: addSeconds({ seconds: 1_700_000_000, nanoseconds: 0 }, time),
    data: Uint8Array.from(
      { length: 20 + (index % 7) },
      (_, position) => [mark, index, index >> 8][position] ?? position,
    ),
  }));
}

/** Quick to compare, where `toEqual` on thousands of arrays is not. */
export function contentOf(packets: readonly { data: Uint8Array }[]): string {
  return packets.map(({ data }) => Buffer.from(data).toString('base64')).join('\n');
}

/** The sample `virtual`, as `zstd -19` and `lz4 -12 -B4 -BD -BX --content-size` compress it. */
export function compressedSample(extension: 'zst' | 'lz4'): Uint8Array {
  return new Uint8Array(readFileSync(new URL(`virtual.pcap.${extension}`, import.meta.url)));
}
