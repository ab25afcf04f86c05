import { expect, test } from 'vitest';
import { dissect } from '../../testing/dissect';
import { ascii, datagram, filled, ipa, join, type Part, rtp, sender } from '../../testing/packets';

const on = (port: number, payload: Part) => datagram('10.0.0.1:4000', `10.0.0.2:${port}`, payload);
const SID = 'f0440000000010';

/** Two frames of 5.9 with the marker, a dummy batch, and a SID. */
const OSMUX = join('a5 ff 07 2f', filled(30, 0x11), '40 00 08 20', filled(15, 0), '21 00 07 8f', '0000000010');

test('Osmux is read batch by batch, although its marker looks like RTP', () => {
  const result = dissect([on(1984, OSMUX)]);
  expect(result.rtp).toEqual([]);
  expect(result.osmux).toMatchObject([
    { circuit: 7, sequence: 255, marker: true, frameType: 2, frameCount: 2, good: true, cmr: 15, payload: '11111111' },
    { circuit: 7, sequence: 0, marker: false, frameType: 8, frameCount: 1 },
  ]);
  expect(result.describe(1).info).toBe(
    'circuit 7, seq 255, 2 × speech 5.9; circuit 8, seq 0, 1 × dummy; circuit 7, seq 0, 1 × SID_UPDATE',
  );
});

test('RTP on the Osmux port stays RTP', () => {
  expect(dissect([on(1984, rtp(1, [SID, '01'], { first: 0xa0 }))]).rtp).toHaveLength(1);
});

test('Osmux on another port needs the user, RSL or MGCP to say so', () => {
  const frame = on(2000, OSMUX);
  const byRsl = sender('10.0.0.2:40000', '10.0.0.1:3003')(ipa(0, '7e71 010a f50a000002 f307d0 630107'));
  const byMgcp = on(
    2427,
    ascii('200 1 OK\r\nX-Osmux: 7\r\n\r\nv=0\r\nc=IN IP4 10.0.0.2\r\nm=audio 2000 RTP/AVP 112\r\n'),
  );
  expect(dissect([frame]).osmux).toEqual([]);
  for (const result of [dissect([frame], { osmux: [2000] }), dissect([byRsl, frame]), dissect([byMgcp, frame])]) {
    expect(result.osmux).toHaveLength(2);
  }
});
