import { expect, test } from 'vitest';
import { dissect } from '../../testing/dissect';
import { datagram, filled, packetsOf, type Part, rtp, snapped } from '../../testing/packets';

const on = (port: number, payload: Part) => datagram('10.0.0.1:4000', `10.0.0.2:${port}`, payload);
const SID = 'f0440000000010';

test('RTP comes without its CSRCs, extension and padding', () => {
  const packet = rtp(7, ['11111111 22222222', 'bede0001 10ff0000', SID, '000003'], { first: 0xb2, second: 0x80 | 98 });
  const result = dissect([on(4002, packet)]);
  expect(result.rtp).toMatchObject([
    { ssrc: 0xcafe0001, sequence: 7, timestamp: 1120, marker: true, payloadType: 98, payload: SID },
  ]);
  expect(result.describe(1).values('rtp.csrc.item')).toEqual([0x11111111, 0x22222222]);
});

test('RTP that the snap length cut says how much is missing', () => {
  const [packet] = packetsOf([on(4002, rtp(1, SID))]);
  expect(dissect([snapped(packet, 56)]).rtp).toMatchObject([{ payload: 'f044', missingBytes: 5 }]);
});

test('packets that a mirror port truncated get a warning, and snapped ones leave it to the capture reader', () => {
  const frame = on(4002, rtp(1, SID));
  const mirrored = dissect([frame.subarray(0, 56)]);
  expect(mirrored.rtp).toMatchObject([{ missingBytes: 5 }]);
  expect(mirrored.dissector.warnings).toEqual([expect.stringContaining('1 packet reached the capture shorter')]);
  expect(mirrored.describe(1).values('_ws.malformed')).toContain('The length promises 5 bytes more than there are');
  expect(dissect([snapped(packetsOf([frame])[0], 56)]).dissector.warnings).toEqual([]);
});

test.each([
  ['RTCP', on(4003, ['80c80006', filled(24, 1)]), 'RTCP'],
  ['RTCP feedback', on(4002, ['81cd0003', filled(12, 1)]), 'RTCP'],
  ['DNS', on(53, ['8001 0100', filled(20, 0)]), 'DNS'],
  ['more padding than payload', on(4002, rtp(1, '0009', { first: 0xa0 })), 'UDP'],
  ['more CSRCs than fit', on(4002, rtp(1, SID, { first: 0x8f })), 'UDP'],
  ['version 1', on(4002, rtp(1, SID, { first: 0x40 })), 'UDP'],
])('%s is not RTP', (_, frame, protocol) => {
  const result = dissect([frame, frame]);
  expect(result.rtp).toEqual([]);
  expect(result.tally()).toEqual({ [protocol]: 2 });
});

test('the tally calls RTP only what kept its SSRC', () => {
  const stray = [1, 2].map((ssrc) => on(9000, rtp(1, SID, { ssrc })));
  expect(dissect([...stray, ...[1, 2, 3].map((sequence) => on(4002, rtp(sequence, SID)))]).tally()).toEqual({
    RTP: 3,
    UDP: 2,
  });
});
