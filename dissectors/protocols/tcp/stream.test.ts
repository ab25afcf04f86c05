import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dissect, samplePackets, transcript } from '../../testing/dissect';
import { filled, ipa, join, packetsOf, segment, snapped } from '../../testing/packets';

const BTS = '10.0.0.2:40000';
const BSC = '10.0.0.1:3003';
const SYN = 0x02;
/** A release for each timeslot, 7 bytes each. */
const messages = [0, 1, 2, 3, 4, 5, 6, 7].map((timeslot) => ipa(0, '082e01', 0x08 | timeslot));
const stream = join(messages);
const ALL = [0, 1, 2, 3, 4, 5, 6, 7];

const opening = (first = 1000) => segment(BSC, BTS, first - 1, '', undefined, SYN);
const bytes = (from: number, to: number, first = 1000) => segment(BSC, BTS, first + from, stream.subarray(from, to));
const whole = (index: number) => bytes(7 * index, 7 * index + 7);
const ack = (upTo: number, payload = '') => segment(BTS, BSC, 5000, payload, 1000 + upTo);
const timeslots = (result: ReturnType<typeof dissect>) => result.rsl.map(({ lchan }) => lchan.timeslot);

test('however a stream is cut up, shuffled and repeated, each message comes once and in order', () => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: stream.length - 1 }), { maxLength: 30 });
  const extras = fc.array(fc.tuple(fc.nat(stream.length - 1), fc.integer({ min: 1, max: 20 })), { maxLength: 8 });
  const order = fc.array(fc.nat(100), { minLength: 40, maxLength: 40 });
  const start = fc.constantFrom(1000, 2 ** 31 - 20, 2 ** 32 - 20);
  const property = fc.property(cuts, extras, order, start, (points, repeats, ranks, first) => {
    const edges = [0, ...points.toSorted((a, b) => a - b), stream.length];
    const ranges = [
      ...edges.slice(1).map((to, index) => [edges[index], to]),
      ...repeats.map(([from, size]) => [from, from + size]),
    ];
    const shuffled = ranges.map((range, index) => ({ range, rank: ranks[index] })).sort((a, b) => a.rank - b.rank);
    const result = dissect([opening(first), ...shuffled.map(({ range }) => bytes(range[0], range[1], first))]);
    expect(timeslots(result)).toEqual(ALL);
    expect(result.gaps).toEqual([]);
    const shown = result.packets.flatMap(({ number }) => result.describe(number).values('gsm_abis_rsl.ch_no_TN'));
    expect(shown.toSorted()).toEqual(ALL);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a capture that starts inside a message picks up at the next', () => {
  expect(timeslots(dissect([bytes(3, 28), bytes(28, 56)]))).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test('bytes that were acknowledged but not captured are a gap, and a request stays ahead of its answer', () => {
  const result = dissect([whole(0), ack(14), whole(2), ack(21, '0004 00 0833010a')]);
  expect(result.rsl.map(({ type, packet }) => [type, packet])).toEqual([
    ['release', 1],
    ['release', 3],
    ['release-ack', 4],
  ]);
  expect(result.gaps).toEqual([
    { fromTime: 0, toTime: 0.01, evidence: expect.stringContaining('7 TCP bytes from 10.0.0.1 port 3003') },
  ]);
});

test('with one direction only, segments wait a second for a hole to fill', () => {
  const frames = [whole(0), whole(2), segment('10.0.0.8:1', '10.0.0.9:2', 0, '')];
  const { dissector, rsl } = dissect([frames[2]]);
  const packets = packetsOf(frames).map((packet, index) => ({ ...packet, time: [0, 0.1, 1.2][index] }));
  const counts = packets.map((packet) => (dissector.dissect(packet), rsl.length));
  expect(counts).toEqual([1, 1, 2]);
});

test('a gap at the end is reported, but the FIN is none', () => {
  expect(dissect([whole(0), ack(14)]).gaps).toHaveLength(1);
  expect(dissect([whole(0), ack(8)]).gaps).toEqual([]);
});

test('a segment that the capture put behind its acknowledgement is read, and is no gap', () => {
  const result = dissect([whole(0), whole(2), ack(21), whole(1), whole(1)]);
  expect(timeslots(result)).toEqual([0, 2, 1]);
  expect(result.gaps).toEqual([]);
});

test('a gap inside a message costs that message alone', () => {
  const result = dissect([opening(), bytes(0, 10), bytes(12, 28), bytes(28, 56), ack(56)]);
  expect(timeslots(result)).toEqual([0, 2, 3, 4, 5, 6, 7]);
  expect(result.gaps).toHaveLength(1);
});

test('a segment that the snap length cut is no gap', () => {
  const [first, second] = packetsOf([bytes(0, 21), whole(3)]);
  const result = dissect([snapped(first, 54 + 10), second]);
  expect(timeslots(result)).toEqual([0, 3]);
  expect(result.gaps).toEqual([]);
});

test('a new connection between the same ports is a new link, and a second copy of a SYN is not', () => {
  const result = dissect([opening(), whole(0), opening(), whole(0), whole(1), opening(900), bytes(0, 7, 900)]);
  expect(result.rsl.map(({ link }) => link.id)).toEqual([0, 0, 1]);
});

test('the tree shows a reassembled message in the packet that completes it, and marks repeats', () => {
  const result = dissect([opening(), bytes(0, 4), bytes(4, 14), bytes(4, 14)]);
  expect(result.describe(2).info).toContain('part of a message');
  const completing = result.describe(3);
  expect(completing.info).toBe('RF CHAN REL, TS 0 TCH/F; RF CHAN REL, TS 1 TCH/F');
  expect(completing.values('frame.reassembled_from')).toEqual([2, 3]);
  expect(completing.sources[1].bytes).toEqual(messages[0]);
  expect(completing.all('gsm_abis_rsl').map(({ source }) => source)).toEqual([1, 0]);
  expect(result.describe(4).all('tcp.repeat')).toHaveLength(1);
});

test('other TCP is left alone', () => {
  const result = dissect([
    segment('10.0.0.1:80', BTS, 1, filled(100, 0)),
    segment('10.0.0.1:80', BTS, 500, filled(100, 8)),
  ]);
  expect(result.tally()).toEqual({ TCP: 2 });
  expect(result.gaps).toEqual([]);
});

test('a real call merged with itself gives each RSL message once', async () => {
  const packets = await samplePackets('virtual');
  const rslOf = (result: ReturnType<typeof dissect>) => transcript(result).filter((line) => /^(rsl|gaps)/.test(line));
  const once = rslOf(dissect(packets));
  expect(once).toHaveLength(18);
  expect(rslOf(dissect(packets.flatMap((packet) => [packet, packet])))).toEqual(once);
});

test('a gap is reported within seconds, before its calls are judged', () => {
  const { dissector, gaps } = dissect([]);
  const packets = packetsOf([whole(0), whole(2), ack(21), whole(3)]);
  packets.forEach((packet, index) => dissector.dissect({ ...packet, time: [0, 0.1, 0.2, 3][index] }));
  expect(gaps).toHaveLength(1);
});
