import { expect, test } from 'vitest';
import type { Packet } from '../capture/types';
import { dissect, samplePackets, transcript } from './testing/dissect';
import { ascii, datagram, filled, frameOf, gsmtap, join, packetsOf } from './testing/packets';
import { WRAPPINGS } from './testing/wrappings';
import type { TreeNode } from './tree/description';
import { Random } from './um/testing/random';

const ROUNDS = 60;
const PACKETS_PER_ROUND = 60;

const real = (
  await Promise.all(['virtual', 'trxd-v2', 'bursts-rtp-ahs'].map((name) => samplePackets(name, 2800)))
).flat();
const built = [
  join('a5ff072f', filled(30, 0x11), '2100078f 0000000010'),
  ascii('SIP/2.0 200 OK\r\nl: 9\r\n\r\nv=0\r\nc=IN IP6 ::1\r\nm=audio 4 RTP/AVP 98\r\na=rtpmap:98 AMR/8000\r\n'),
  gsmtap(2, 6, '062e 15704e 05 62 8c080000000400000000000000000005 72010c 0503 812345 69 112233445566778899 0302 2014'),
].map((payload) => datagram('10.0.0.1:1984', '10.0.0.2:4729', payload));
/** One frame for each size and port, so that rare messages weigh as much as bursts. */
const seeds = [
  ...new Map(real.map(frameOf).map((frame) => [`${frame.length} ${frame[37]}`, frame])).values(),
  ...built,
  ...built,
];

function mutated(frame: Uint8Array, below: (limit: number) => number) {
  const bytes = frame.slice(0, below(5) === 0 ? below(frame.length) : frame.length);
  for (let edits = below(4); edits > 0; edits--) bytes[below(bytes.length)] = [0, 0xff, below(8), below(256)][below(4)];
  return bytes;
}

const lines = (nodes: TreeNode[]) => nodes.map(({ label, display }) => `${label}: ${display}`).join(' | ');

/** The same packet with other bytes around it. */
function moved(packet: Packet): Packet {
  return { ...packet, bytes: join('000000', frameOf(packet), filled(8, 0)) };
}

test('mutated packets break neither path, and nothing outside a packet decides what it holds', () => {
  const random = new Random(5);
  const below = (limit: number) => Math.floor(random.next() * limit);
  const wrappings = Object.values(WRAPPINGS);
  let malformed = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const { wrap, linkType } = wrappings[round % 2 ? 0 : (round / 2) % wrappings.length];
    const frames = Array.from({ length: PACKETS_PER_ROUND }, (_, id) =>
      [wrap(seeds[below(seeds.length)].subarray(14), id)].flat(),
    );
    const packets = packetsOf(
      frames
        .flat()
        .slice(0, PACKETS_PER_ROUND)
        .map((frame) => mutated(frame, below)),
      linkType,
    );
    for (const packet of packets) if (below(2)) packet.originalLength += 50;
    const result = dissect(packets);
    const elsewhere = dissect(packets.map(moved));
    expect(transcript(elsewhere, [])).toEqual(transcript(result, []));

    for (const { number } of packets) {
      const { nodes, sources, info, ...row } = result.describe(number);
      const strays = nodes.filter(
        ({ source, start, length }) => !(start >= 0 && length >= 0 && start + length <= sources[source].bytes.length),
      );
      expect(strays).toEqual([]);
      expect(info + lines(nodes)).not.toMatch(/undefined|NaN|\p{Cc}/u);

      expect(lines(elsewhere.describe(number).nodes)).toBe(lines(nodes));
      if (row.malformed) malformed++;
    }
  }
  expect(malformed).toBeGreaterThan(50);
});
