import { describe, expect, test } from 'vitest';
import { BitFormat, BurstType } from '../../events';
import { dissect, samplePackets, transcript } from '../../testing/dissect';
import {
  ascii,
  datagram,
  filled,
  frameOf,
  join,
  long,
  packetsOf,
  type Part,
  rtp,
  snapped,
  word,
} from '../../testing/packets';

const SOFT = filled(148, 200);
const HARD = filled(148, 1);
const received = (frameNumber: number, version = 1) =>
  join((version << 4) | 3, long(frameNumber), 72, '0000', version ? '07 0064' : '', SOFT);
const sent = (frameNumber: number, version = 1) => join((version << 4) | 3, long(frameNumber), 0, HARD);
const fromTrx = (port: number, payload: Part) => datagram(`10.0.0.1:${port}`, `10.0.0.2:${port + 100}`, payload);
const toTrx = (port: number, payload: Part) => datagram(`10.0.0.2:${port + 100}`, `10.0.0.1:${port}`, payload);
const line = (text: string) => ascii(`${text}\0`);

test.each([
  ['version 0', received(9, 0), BurstType.Normal, false],
  ['version 0 with its old padding', join(received(9, 0), '0000'), BurstType.Normal, false],
  ['version 0, 8-PSK', join('03', long(9), '48 0000', filled(444, 9)), BurstType.Other, false],
  ['version 1', received(9), BurstType.Normal, true],
  ['version 1, NOPE', join('13', long(9), '48 0000 80 0000'), BurstType.Nothing, true],
  ['version 1, access burst', join('13', long(9), '48 0000 30 0000', SOFT), BurstType.Access, true],
  ['version 2', join('23 00 07 48 0000 0000', long(9), SOFT), BurstType.Normal, true],
])('uplink %s', (_, pdu, type, everySlotReported) => {
  const result = dissect([fromTrx(5702, pdu)]);
  const place = { uplink: true, timeslot: 3, frameNumber: 9, level: -72, format: BitFormat.Unsigned };
  expect(result.bursts).toMatchObject([{ ...place, type, everySlotReported, carrier: { host: '10.0.0.2', trx: 0 } }]);
  expect(result.describe(1)).toMatchObject({ protocol: 'TRXD', malformed: false });
});

test('a version 2 batch names its TRX, and a VAMOS shadow burst is left out', () => {
  const pdus = ['21 85 07 00 00000000', long(9), HARD, '01 c5 0f 00 00000000', HARD, '02 05 07 00 00000000', HARD];
  expect(dissect([toTrx(5702, pdus)]).bursts).toMatchObject([
    { timeslot: 1, uplink: false, format: BitFormat.Hard, carrier: { trx: 5 } },
    { timeslot: 2, frameNumber: 9, payload: '01'.repeat(148) },
  ]);
});

test('each TRX and each transceiver has a carrier of its own, tuned by TRXC', () => {
  const tunings = { 5702: 935_200, 5704: 1_877_000, 7702: 925_200 };
  const frames = Object.entries(tunings).flatMap(([port, kilohertz]) => [
    toTrx(Number(port) - 1, line(`CMD TXTUNE ${kilohertz}`)),
    toTrx(Number(port), sent(1)),
    fromTrx(Number(port), received(1)),
  ]);
  const carriers = dissect(frames).bursts.map(({ carrier: { id, trx, arfcn } }) => `${id} ${trx} ${arfcn}`);
  expect(carriers).toEqual(['0 0 1', '0 0 1', '1 1 871', '1 1 871', '2 0 975', '2 0 975']);
});

test('on odd ports, the clock tells the TRX number', () => {
  const frames = [fromTrx(12_345, line('IND CLOCK 7')), toTrx(12_350, line('CMD POWERON')), toTrx(12_351, sent(1))];
  expect(dissect(frames).bursts).toMatchObject([{ carrier: { trx: 2 } }]);
  expect(dissect([toTrx(12_351, sent(1))], { trxd: [9000, 12_351] }).bursts).toMatchObject([{ carrier: { trx: 1 } }]);
});

test('trxcon is a phone, by its ports or by its tuning', () => {
  const exchange = (port: number) => [toTrx(port, sent(1, 0)), fromTrx(port, received(1, 0))];
  const tuned = (port: number, receive: number, transmit: number) => [
    toTrx(port - 1, line(`CMD RXTUNE ${receive}`)),
    toTrx(port - 1, line(`CMD TXTUNE ${transmit}`)),
    ...exchange(port),
  ];
  const uplinks = (frames: Uint8Array[]) => dissect(frames).bursts.map(({ uplink }) => uplink);
  expect(uplinks(exchange(6702))).toEqual([true, false]);
  expect(uplinks(tuned(9002, 1_877_000, 1_782_000))).toEqual([true, false]);
  expect(uplinks(tuned(6702, 1_782_000, 1_877_000))).toEqual([false, true]);
});

test('RTP on a TRXD port is RTP, and zeros elsewhere are no bursts', () => {
  const result = dissect([
    fromTrx(5702, rtp(1, filled(142, 0))),
    ...[1, 2, 3].map(() => fromTrx(9000, filled(154, 0))),
  ]);
  expect(result.rtp).toHaveLength(1);
  expect(result.bursts).toEqual([]);
});

test('a burst that the snap length cut is not reported, nor called malformed', () => {
  const result = dissect([snapped(packetsOf([fromTrx(5702, received(9))])[0], 96)]);
  expect(result.bursts).toEqual([]);
  expect(result.describe(1)).toMatchObject({ protocol: 'TRXD', malformed: false });
  expect(result.describe(1).all('_ws.short')).toHaveLength(1);
});

describe.each(['noisy', 'trxd-v2'])('%s moved to other ports, without TRXC', async (name) => {
  const portsOf = (frame: Uint8Array) => [34, 36].map((at) => (frame[at] << 8) | frame[at + 1]);
  const data = (await samplePackets(name, 2000)).map(frameOf).filter((frame) => portsOf(frame).includes(5702));

  test('gives the same bursts', () => {
    const moved = data.map((frame) =>
      join(
        frame.subarray(0, 34),
        portsOf(frame).map((port) => word(port === 5702 ? 41_001 : 333)),
        frame.subarray(38),
      ),
    );
    const expected = transcript(dissect(data), []).toSorted();
    expect(expected.length).toBeGreaterThan(1000);
    expect(transcript(dissect(moved), []).toSorted().join('\n')).toBe(expected.join('\n'));
  });
});

test("trxcon's header without bits is an empty slot, also as the first datagram", () => {
  const result = dissect([toTrx(6702, join('03', long(9), 0)), toTrx(6702, sent(10, 0))]);
  expect(result.bursts).toMatchObject([
    { type: BurstType.Nothing, uplink: true, carrier: { isPhone: true } },
    { type: BurstType.Normal, uplink: true },
  ]);
  expect(result.describe(1)).toMatchObject({ protocol: 'TRXD', malformed: false });
});
