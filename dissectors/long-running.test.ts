import { expect, test } from 'vitest';
import { LIMITS } from './limits';
import { NEW_FLOWS_PER_ROUND, SILENT_SECONDS } from './network/flow-expiry';
import { dissect } from './testing/dissect';
import { ascii, datagram, ipa, packetsOf, rtp, segment, sender } from './testing/packets';

type Timed = readonly [time: number, frame: Uint8Array];

function run(frames: Timed[], keepPackets = false) {
  const packets = packetsOf(frames.map(([, frame]) => frame));
  return dissect(
    packets.map((packet, index) => ({ ...packet, time: frames[index][0] })),
    {},
    keepPackets,
  );
}

const host = (number: number) => `11.0.${number >> 8}.${number & 0xff}`;
const speech = (port: number) => datagram(`10.0.0.1:${port}`, '10.0.0.2:4002', rtp(1, 'f07c'));
const ACTIVATION = ipa(0, '0821 010a 0300 0604 03010821');
const STRAYS = 5 * NEW_FLOWS_PER_ROUND;

/** A new flow every second, of one datagram that looks like RTP. */
const strays = Array.from({ length: STRAYS }, (_, second): Timed => {
  return [second, datagram(`${host(second)}:9000`, '10.0.0.9:9000', rtp(1, '00'))];
});

test('silent flows are forgotten, live ones keep their object, and the tally stays the same', () => {
  const steady = Array.from({ length: 6 }, (_, step): Timed => [step * SILENT_SECONDS, speech(4000)]);
  const paused = [0, 0, STRAYS].map((time): Timed => [time, speech(5000)]);
  const frames = [...strays, ...steady, ...paused, paused[2]].sort(([first], [second]) => first - second);
  const [kept, forgetful] = [run(frames, true), run(frames)];
  const flowsFrom = ({ rtp: packets }: typeof kept, port: number) => [
    ...new Set(packets.map(({ flow }) => flow).filter((flow) => flow.source.port === port)),
  ];
  expect(kept.dissector.flows).toHaveLength(STRAYS + 2);
  expect(forgetful.dissector.flows.length).toBeLessThanOrEqual(2 * NEW_FLOWS_PER_ROUND + 2);
  expect(flowsFrom(forgetful, 4000)).toHaveLength(1);
  expect(flowsFrom(kept, 5000)).toHaveLength(1);
  expect(flowsFrom(forgetful, 5000).map(({ id }) => id)).toEqual([2, STRAYS + 2]);
  expect(forgetful.tally()).toEqual({ UDP: STRAYS, RTP: 10 });
  expect(kept.tally()).toEqual(forgetful.tally());
});

test('an A-bis link that is idle for hours still knows its TRX', () => {
  const [bsc, bts] = ['10.0.0.1:3003', '10.0.0.2:40000'];
  const identity = sender(bts, bsc)(ipa(0xfe, '05 0007 08', ascii('1/0/3'), 0));
  const { rsl } = run([[0, identity], ...strays, [STRAYS, sender(bsc, bts)(ACTIVATION)]]);
  expect(rsl).toMatchObject([{ link: { unitId: '1/0/3', trx: 3 } }]);
});

test.each([
  ['SIP', 5060, 0],
  ['closed IPA', 3003, 1],
  ['abandoned IPA', 3003, 0],
])('days of %s connections leave room for a later call', (_, port, flags) => {
  const count = LIMITS.tcpStreams + 1;
  const earlier = Array.from({ length: count }, (_, number): Timed => {
    return [10 * number, segment(`${host(number)}:40000`, `10.0.0.1:${port}`, 1, [], undefined, flags)];
  });
  const frames: Timed[] = [...earlier, [10 * count, sender('10.0.0.1:3003', '10.0.0.2:40000')(ACTIVATION)]];
  const { rsl, dissector } = run(frames);
  expect(rsl).toHaveLength(1);
  expect(dissector.warnings).toEqual([]);
  expect(dissector.flows.length).toBeLessThan(count / 3);
});

test('a message in pieces is read, and its bytes are kept only for trees', () => {
  const send = sender('10.0.0.1:3003', '10.0.0.2:40000');
  const frames = [send(ACTIVATION.subarray(0, 9)), send(ACTIVATION.subarray(9))];
  for (const keepPackets of [true, false]) {
    const { rsl, dissector } = dissect(frames, {}, keepPackets);
    expect(rsl).toHaveLength(1);
    expect(dissector.state.reassemblies.segmentOf(2) !== undefined).toBe(keepPackets);
  }
});
