import { describe, expect, test } from 'vitest';
import { LIMITS } from './limits';
import { dissect, samplePackets, transcript } from './testing/dissect';
import { datagram, ethernet, filled, frameOf, ipv4, ipv6, join, packetsOf, rtp, udp } from './testing/packets';
import { WRAPPINGS } from './testing/wrappings';

// From the BTS's start into two calls, with one TRXD datagram in eight to keep it quick.
const isTrxd = (frame: Uint8Array) => frame[23] === 17 && frame[34] === 0x16 && [0x46, 0xaa].includes(frame[35]);
const call = (await samplePackets('ahs-faults', 1800))
  .map(frameOf)
  .filter((frame, index) => !isTrxd(frame) || index % 8 === 0);
const original = dissect(call);
const SID = 'f044 0000000010';

test('the call has every kind of traffic', () => {
  for (const list of [original.rtp, original.bursts, original.rsl, original.control])
    expect(list.length).toBeGreaterThan(3);
});

describe.each(Object.entries(WRAPPINGS))('a call in %s', (_, { wrap, linkType, shows }) => {
  test('gives the same events and the same trees', () => {
    const frames = call.flatMap((frame, index) => wrap(frame.subarray(14), index));
    const wrapped = dissect(packetsOf(frames, linkType));
    expect(transcript(wrapped).join('\n')).toBe(transcript(original).join('\n'));
    expect(wrapped.dissector.warnings).toEqual([]);
    for (const kind of ['rtp', 'rsl', 'bursts'] as const) {
      const { info, malformed, all } = wrapped.describe(wrapped[kind][2].packet);
      expect(info).toBe(original.describe(original[kind][2].packet).info);
      expect(malformed).toBe(false);
      expect(all(shows)).not.toEqual([]);
    }
  });
});

test('IPv6 endpoints are written as RFC 5952 asks', () => {
  const { rtp: packets } = dissect([ethernet(0x86dd, ipv6(1, 0xab, 17, udp(4000, 4002, rtp(1, SID))))]);
  expect(packets[0].flow).toMatchObject({
    source: { address: '2001:db8::1', port: 4000 },
    destination: { address: '2001:db8::ab' },
  });
});

test('a packet that ICMP quotes belongs to no stream, and is shown as far as it goes', () => {
  const sent = datagram('10.0.0.1:4000', '10.0.0.2:4002', rtp(1, SID));
  const error = ethernet(0x0800, ipv4('10.0.0.2', '10.0.0.1', 1, ['0303 0000 00000000', sent.subarray(14, -3)]));
  const result = dissect([sent, error]);
  expect(result.rtp.map(({ packet }) => packet)).toEqual([1]);
  const tree = result.describe(2);
  expect(tree).toMatchObject({ protocol: 'ICMP', info: 'Port unreachable', source: '10.0.0.2', malformed: false });
  expect(tree.values('rtp.seq')).toEqual([1]);
});

test('tunnels nest only so deep', () => {
  const nest = (depth: number) => {
    let ip = ipv4('10.0.0.1', '10.0.0.2', 17, udp(4000, 4002, rtp(1, SID)));
    for (let level = 0; level < depth; level++) ip = ipv4('10.0.1.1', '10.0.1.2', 4, ip);
    return dissect([ethernet(0x0800, ip)]);
  };
  expect(nest(LIMITS.layers - 3).rtp).toHaveLength(1);
  const tooDeep = nest(LIMITS.layers - 2);
  expect(tooDeep.rtp).toEqual([]);
  expect(tooDeep.dissector.warnings).toEqual([expect.stringContaining('nested headers')]);
  expect(tooDeep.describe(1).malformed).toBe(true);
});

test('an unknown link type is named, and its bytes are shown', () => {
  const result = dissect(packetsOf([join('010203')], 127));
  expect(result.dissector.warnings).toEqual([expect.stringContaining('1 packet of link type 127')]);
  expect(result.describe(1).values('data.data')).toEqual([join('010203')]);
});

test('each whole copy of a fragmented datagram is one, and a stray copy spoils no later datagram', () => {
  const [[head, tail], next] = [1, 2].map((sequence) => {
    const frame = datagram('10.0.0.3:4000', '10.0.0.4:4002', rtp(sequence, filled(20, sequence)));
    return WRAPPINGS.fragments.wrap(frame.subarray(14), 7) as Uint8Array[];
  });
  const result = dissect([head, head, tail, tail, tail, ...next]);
  expect(result.rtp.map(({ packet, payload }) => [packet, payload.slice(-2)])).toEqual([
    [3, '01'],
    [4, '01'],
    [7, '02'],
  ]);
  expect(result.describe(4).values('frame.reassembled_from')).toEqual([2, 4]);
});

test('a flood of lone fragments is dropped, and later datagrams are still put together', () => {
  const lone = Array.from({ length: 2 * LIMITS.fragmentedDatagrams }, (_, id) =>
    ethernet(0x0800, ipv4('10.0.0.1', '10.0.0.2', 17, '0011223344556677', id, 0x2000)),
  );
  const whole = WRAPPINGS.fragments.wrap(
    datagram('10.0.0.3:4000', '10.0.0.4:4002', rtp(1, [SID, SID, SID])).subarray(14),
    1,
  );
  const result = dissect(packetsOf([...lone, ...(whole as Uint8Array[])]).map((packet) => ({ ...packet, time: 0 })));
  expect(result.rtp).toHaveLength(1);
  expect(result.dissector.warnings).toEqual([expect.stringContaining('lacked fragments')]);
});

test('past the limit on flows, speech is still followed', () => {
  const [packet] = packetsOf([datagram('10.0.0.1:1000', '10.0.0.2:2000', 'ff')]);
  const { dissector, rtp: packets } = dissect([packet]);
  const addressAt = packet.start + 26;
  for (let host = 0; host < LIMITS.flows + 10; host++) {
    packet.bytes.set([11, host >> 16, host >> 8, host], addressAt);
    dissector.dissect(packet);
  }
  dissector.dissect(packetsOf([datagram('10.0.0.1:4000', '10.0.0.2:4002', rtp(1, SID))])[0]);
  expect(dissector.flows).toHaveLength(LIMITS.flows + 1);
  expect(packets).toHaveLength(1);
  expect(dissector.warnings).toEqual([expect.stringContaining(`more than ${LIMITS.flows} flows`)]);
});
