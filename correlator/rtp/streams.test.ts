import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../samples/builder/voice';
import { analyseCalls, findingsOf } from '../testing/analyse';
import { EventFeed, framesOf } from '../testing/event-feed';

const random = seededRandom(3);
const noise = (length: number) => Array.from({ length }, () => Math.floor(random() * 256));

function streamOf(payload: (period: number) => number[], header = {}, feed = new EventFeed()) {
  for (let period = 0; period < 60; period++) feed.datagram(period, Uint8Array.from(payload(period)), header);
  return feed;
}

test.each([
  [0, 'octet-aligned'],
  [0, 'bandwidth-efficient'],
  [5, 'octet-aligned'],
  [5, 'bandwidth-efficient'],
] as const)('mode %i, whose packings have one length, is found %s', async (mode, packing) => {
  const { streams } = await analyseCalls({
    rate: 'full',
    uplink: 'talk 20, pause 12',
    sources: ['rtp'],
    codecSet: [mode],
    packing,
  });
  expect(streams).toMatchObject([{ codec: 'AMR', packing, counts: { speech: 20, sid_first: 1, sid_update: 2 } }]);
});

test('AMR-WB has its SID in frame type 9 and a 16 kHz clock', () => {
  const feed = new EventFeed();
  const periods = [...Array(20).keys(), 20, 23, 31, 47];
  periods.forEach((period, sequence) => {
    const speech = [0xf0, (8 << 3) | 4, ...noise(59), 0];
    const sid = [0xf0, (9 << 3) | 4, ...noise(4), period === 20 ? 0 : 0x10];
    feed.datagram(period, Uint8Array.from(period < 20 ? speech : sid), { sequence, timestamp: period * 320 });
  });
  const analysis = feed.analyse();
  expect(analysis.streams).toMatchObject([{ codec: 'AMR-WB', counts: { speech: 20, sid_first: 1, sid_update: 3 } }]);
  expect(findingsOf(analysis)).toEqual(['sid-update-missing warning unknown rtp']);
});

test.each([
  ['PCMA', () => noise(160), 8],
  // FR's payload type, with the tag of an SRTP that no signalling shows.
  ['unknown', () => [0xd3, ...noise(42)], 3],
  ['telephone-event', (period) => [5, 10, 0, period], 101],
  // Frame number 1 and RFCI 0 give the header CRC 0x38.
  ['Iu-UP', () => [0x01, 0x00, 0x38 << 2, ...noise(32)], 96],
  ['unknown', () => noise(33), 97],
])('%s is listed and makes no channel', (codec, payload, payloadType) => {
  const { streams, channels } = streamOf(payload, { payloadType }).analyse();
  expect(streams).toMatchObject([{ codec, packing: null, counts: null, packets: 60 }]);
  expect(channels).toEqual([]);
});

test('a stream that the capture holds three times over, one copy after the other, counts once', () => {
  const frames = framesOf('talk 100, pause 5');
  const { streams } = new EventFeed().rtp(0, frames).rtp(200, frames).rtp(400, frames).analyse();
  expect(streams).toMatchObject([{ packets: 306, duplicates: 204, counts: { speech: 100 } }]);
});

test('datagrams that only look like RTP are no stream', () => {
  const feed = new EventFeed();
  for (let period = 0; period < 500; period++) {
    feed.datagram(period, Uint8Array.from(noise(33)), {
      ssrc: period % 2 ? 7 : period,
      sequence: Math.floor(random() * 65536),
    });
  }
  expect(feed.analyse().streams).toEqual([]);
});

describe('SDP', () => {
  const analyse = (octetAligned) => new EventFeed().offer('AMR', octetAligned).rtp(0, framesOf('talk 30')).analyse();

  test('that the payloads contradict is overruled, and the mismatch named', () => {
    const { streams, findings } = analyse(false);
    expect(streams[0].packing).toBe('octet-aligned');
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/SDP asks for bandwidth-efficient AMR .* has octet-aligned AMR/),
    ]);
  });

  test('that they bear out is not mentioned', () => {
    expect(analyse(true).findings).toEqual([]);
  });
});

test('a hole in the sequence numbers is a capture gap only where the host says that it dropped packets', () => {
  const analyse = (from: number, to: number) => {
    const feed = new EventFeed().captureGap(from, to);
    for (let period = 0; period < 60; period++) {
      if (period !== 20) feed.datagram(period, Uint8Array.from([0xf0, 0x3c, ...noise(30), 0]));
    }
    return findingsOf(feed.analyse());
  };
  expect(analyse(15, 25)).toEqual(['capture-gap info unknown rtp']);
  expect(analyse(40, 50)).toEqual(['rtp-loss warning unknown rtp']);
});
