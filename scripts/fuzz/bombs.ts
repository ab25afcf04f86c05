// Small files that would take hours or gigabytes without the limits.
import { gzipSync } from 'node:zlib';
import { KIB, MIB } from '../../capture/limits';
import { fields, join, zstdFrame } from '../../capture/testing/blocks';
import { packetsAt, pcapngOf, pcapOf } from '../../capture/testing/captures';

const le = fields(true);
const LARGEST_WINDOW_LOG = 27;

function repeated(bytes: Uint8Array, count: number): Uint8Array {
  return Buffer.alloc(bytes.length * count, bytes);
}

/** A gzip file whose members after the first are all the same. */
function gzipMembers(start: Uint8Array, member: Uint8Array, count: number): Uint8Array {
  return join(gzipSync(start), repeated(gzipSync(member), count));
}

function lz4Frame(start: Uint8Array, block: Uint8Array, count: number): Uint8Array {
  const stored = join(le.u32(2 ** 31 + start.length), start);
  return join(le.u32(0x184d2204), [0x60, 0x70, 0], stored, repeated(join(le.u32(block.length), block), count));
}

const pcap = pcapOf(packetsAt([0]));
const pcapng = pcapngOf(packetsAt([0]));
const smallestPacket = join(le.u32(1_700_000_000), le.u32(0), le.u32(1), le.u32(1), [0]);

export const BOMBS: readonly (() => Uint8Array)[] = [
  // 64 GiB of the smallest packets, compressed twice.
  () => gzipSync(gzipMembers(pcap, repeated(smallestPacket, MIB), 4000)),
  // Comments, which are kept as text.
  () => gzipMembers(pcapng, repeated(le.packet(0, 0n, [0], le.option(1, 'x'.repeat(60_000))), 100), 1000),
  // Interfaces without end.
  () => gzipMembers(pcapng, repeated(le.interface(1), 100_000), 100),
  // Members that hold nothing.
  () => gzipSync(gzipMembers(pcap, join(), MIB)),
  // Blocks of one byte, for each of which the whole window is moved.
  () =>
    zstdFrame(
      [pcapng, le.block(0x0bad, new Uint8Array(MIB)).subarray(0, KIB), ...Array(100_000).fill(join([0]))],
      LARGEST_WINDOW_LOG,
    ),
  // One literal, then a match of 255 MiB.
  () => lz4Frame(pcap, join([0x1f, 1, 1, 0], new Uint8Array(MIB).fill(0xff), [0]), 4),
];
