import { expect, test } from 'vitest';
import { dissect } from './testing/dissect';
import { ascii, datagram, filled, ipa, join, packetsOf, type Part, rtp, sender, snapped } from './testing/packets';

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

const SDP = [
  'v=0',
  'c=IN IP4 10.0.0.9',
  'm=video 5000 RTP/AVP 99',
  'a=rtpmap:99 H264/90000',
  'm=audio 4002 RTP/AVP 98 99',
  'c=IN IP6 2001:0DB8:0:0:0:0:0:0001',
  'a=fmtp:98 mode-set=0,2; octet-align=1',
  'a=rtpmap:98 AMR/8000',
  'a=rtpmap:99 AMR-WB/16000/1',
  'a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:c2VjcmV0',
  '',
].join('\r\n');
const INVITE = ascii(`INVITE sip:b@example.org SIP/2.0\r\ni: \x1b[2Jone\r\nl: ${SDP.length}\r\n\r\n${SDP}`);
const OFFERS = [
  {
    endpoint: { address: '2001:db8::1', port: 4002 },
    formats: [
      { payloadType: 98, encoding: 'AMR', octetAligned: true },
      { payloadType: 99, encoding: 'AMR-WB', octetAligned: null },
    ],
  },
];

test('SDP gives its audio formats, in SIP on any port and in MGCP', () => {
  expect(dissect([on(5555, INVITE)]).offers).toMatchObject(OFFERS);
  expect(dissect([on(2427, ascii(`MDCX 12 rtpbridge/1@mgw MGCP 1.0\r\n\r\n${SDP}`))]).offers).toMatchObject(OFFERS);
});

test('SIP over TCP is put together first', () => {
  const send = sender('10.0.0.1:4000', '10.0.0.2:5555');
  const { offers } = dissect([
    send(INVITE.subarray(0, 40)),
    send(INVITE.subarray(40, 200)),
    send(INVITE.subarray(200), '0d0a0d0a', INVITE),
  ]);
  expect(offers).toMatchObject([...OFFERS, ...OFFERS]);
});

test("a SIP tree escapes control characters and hides SRTP's key", () => {
  const { info, nodes, all } = dissect([on(5060, INVITE)]).describe(1);
  expect(info).toBe('INVITE sip:b@example.org, with SDP');
  expect(all('sip.Call-ID')[0].display).toBe('\\x1b[2Jone');
  expect(JSON.stringify(nodes)).not.toContain('c2VjcmV0');
});
