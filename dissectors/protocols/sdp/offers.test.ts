import { expect, test } from 'vitest';
import { dissect } from '../../testing/dissect';
import { ascii, datagram, type Part, sender } from '../../testing/packets';

const on = (port: number, payload: Part) => datagram('10.0.0.1:4000', `10.0.0.2:${port}`, payload);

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
  expect(info).toBe('INVITE sip:…@example.org, with SDP');
  expect(all('sip.Call-ID')[0].display).toBe('\\x1b[2Jone');
  expect(JSON.stringify(nodes)).not.toContain('c2VjcmV0');
});
