import { describe, expect, test } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { describePacket } from '../../dissectors/describe/describe-packet';
import { readRtpFrames } from '../../engine/audio/rtp-frames';
import { openCapture } from '../../engine/open-capture';
import { contextOf } from '../../engine/packets/context';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../samples/builder/call';
import { lose, rewrite } from '../../samples/builder/faults';
import { bundle, extend, repack } from '../../samples/builder/payloads';
import { packPayload } from '../../samples/builder/rtp';
import { mediaOf, withSip } from '../../samples/builder/sessions';
import { seededRandom } from '../../samples/builder/voice';
import { DEFAULT_OPTIONS } from '../options';
import { alarmsOf, analyseCalls, analyseFrames, findingsOf } from '../testing/analyse';
import { EventFeed } from '../testing/event-feed';

const random = seededRandom(5);
const noise = (length: number) => Array.from({ length }, () => Math.floor(random() * 256));
const SCRIPT = 'talk 48, pause 24, talk 60, pause 24, talk 60';
const COUNTS = { speech: 168, sid_first: 2, sid_update: 6 };

const sending = (...edits): CallScript => ({
  rate: 'full',
  uplink: SCRIPT,
  sources: ['rtp'],
  faults: { uplinkRtp: (packets) => edits.forEach((edit) => edit(packets)) },
});
const replace = (first: number, last: number, payload: () => number[], more = {}) =>
  rewrite(first, last, (packet) => Object.assign(packet, { payload: Uint8Array.from(payload()), ...more }));

/** The findings, the frames' bits as the sound gets them, and the packet list's words. */
async function read(frames: TimedFrame[]) {
  const open = await openCapture([memorySource('call.pcap', toPcap(frames))], DEFAULT_OPTIONS);
  const [track] = open.analysis.tracks;
  const bits = [...(await readRtpFrames(open, track, 0, track.length))].sort(([first], [second]) => first - second);
  const rows: string[] = [];
  await open.packets.scan(Uint32Array.from(new Set(track.packets.subarray(0, track.length))).sort(), (packet) => {
    const { info, tree } = describePacket(packet, contextOf(open));
    rows.push(JSON.stringify(tree).includes('_ws.malformed') ? 'malformed' : info);
  });
  // The last byte of a frame holds what follows it too.
  return {
    analysis: open.analysis,
    bits: bits.map(([, frame]) => frame.subarray(0, -1).join()),
    words: rows.join('\n'),
  };
}

test.each([
  ['CRCs', 'crc=1', bundle({ frames: 1, hasCrc: true })],
  ['CRCs in bundles', 'crc=1', bundle({ frames: 3, hasCrc: true })],
  ['robust sorting', 'robust-sorting=1', bundle({ frames: 4, isRobustSorted: true })],
  ['interleaving', 'interleaving=6', bundle({ frames: 2, interleaving: 3 })],
  [
    'all three',
    'crc=1;robust-sorting=1;interleaving=12',
    bundle({ frames: 4, interleaving: 3, hasCrc: true, isRobustSorted: true }),
  ],
  ['TW-TS-006', 'octet-align=1', extend],
])('a stream with %s gives the same frames, sound and rows as a plain one', async (_, parameters, edit) => {
  const { analysis, bits, words } = await read(withSip(sending(edit), { parameters }));
  expect(findingsOf(analysis)).toEqual([]);
  expect(analysis.streams).toMatchObject([{ counts: COUNTS, lost: 0 }]);
  expect(bits).toHaveLength(176);
  expect(bits).toEqual((await read(buildFrames([sending()]))).bits);
  expect(words.match(/SID_UPDATE/g)).toHaveLength(6);
  expect(words).not.toContain('malformed');
});

test('a lost packet of an interleaved stream is one loss, and its scattered holes are no gaps', async () => {
  const call = sending(bundle({ frames: 4, interleaving: 3 }), lose(85));
  const analysis = await analyseFrames(withSip(call, { parameters: 'interleaving=12' }));
  expect(findingsOf(analysis)).toEqual(['rtp-loss warning unknown rtp']);
  expect(analysis.findings[0].occurrences).toHaveLength(1);
});

test('a reserved CMR is a note, and its frames are good', async () => {
  const analysis = await analyseCalls(sending(rewrite(0, Infinity, (packet) => (packet.cmr = 12))));
  expect(findingsOf(analysis)).toEqual(['rtp-payload-malformed info unknown rtp']);
  expect(analysis.streams).toMatchObject([{ counts: COUNTS }]);
});

describe('a change of packing in mid-call', () => {
  test.each([
    [2, 'octet-aligned', 'bandwidth-efficient'],
    [0, 'bandwidth-efficient', 'octet-aligned'],
  ] as const)('in mode %i from %s is read on both sides, and reported once', async (mode, packing, next) => {
    const call = { ...sending(repack(100, next)), packing, codecSet: [mode] };
    const { analysis, bits, words } = await read(buildFrames([call]));
    expect(findingsOf(analysis)).toEqual(['rtp-payload-malformed warning unknown rtp']);
    expect(analysis.streams).toMatchObject([{ counts: COUNTS }]);
    expect(bits).toHaveLength(176);
    expect(words).not.toMatch(/malformed|Q=0/);
  });

  test('is a mismatch against the SDP, unless a new offer asks for it', async () => {
    const call = sending(repack(100, 'bandwidth-efficient'));
    expect(findingsOf(await analyseFrames(withSip(call)))).toEqual(['sdp-mismatch error unknown rtp']);
    const agreed = await analyseFrames(
      withSip(call, {}, (dialog) => dialog.agree(98, ...mediaOf(call, { parameters: '' }))),
    );
    expect(findingsOf(agreed)).toEqual([]);
    expect(agreed.channels[0].notes).toEqual([expect.stringContaining('to bandwidth-efficient AMR')]);
  });

  test('for two packets is two malformed packets', async () => {
    const odd = rewrite(100, 101, (packet) => (packet.payload = packPayload(packet, 'bandwidth-efficient')));
    const analysis = await analyseCalls(sending(odd));
    expect(findingsOf(analysis)).toEqual(['rtp-payload-malformed error unknown rtp']);
    expect(analysis.findings[0].occurrences).toHaveLength(2);
  });
});

describe('a change of codec on one SSRC', () => {
  test.each([97, 98])('from AMR-WB as payload type %i to AMR gives a track of each', async (payloadType) => {
    const wideband = rewrite(0, 47, (packet) => {
      const payload = Uint8Array.of(0xf0, 0x14, ...noise(31), 0);
      Object.assign(packet, { payload, payloadType, timestamp: 2 * packet.timestamp });
    });
    const analysis = await analyseCalls({ ...sending(wideband), uplink: 'talk 100' });
    expect(analysis.streams).toMatchObject([
      { codec: 'AMR-WB', packets: 48, counts: { speech: 48 } },
      { codec: 'AMR', packets: 52, counts: { speech: 52 } },
    ]);
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.channels[0].notes).toEqual([expect.stringContaining('changes from AMR-WB to AMR')]);
  });

  test('to PCMA and back says what is not judged, and judges the rest', async () => {
    const analysis = await analyseCalls(
      sending(
        replace(80, 119, () => noise(160), { payloadType: 8 }),
        lose(170),
      ),
    );
    expect(analysis.streams.map(({ codec }) => codec)).toEqual(['AMR', 'PCMA', 'AMR']);
    expect(analysis.warnings[0]).toContain('The part in PCMA is not judged');
    expect(findingsOf(analysis)).toEqual(['rtp-loss warning unknown rtp']);
  });
});

describe('sequence numbers that start anew', () => {
  test.each([-5000, -60, -3, -1, 8, 500])('by %i lose and repeat nothing', async (jump) => {
    const analysis = await analyseCalls(sending(rewrite(100, Infinity, (packet) => (packet.sequence += jump))));
    expect(findingsOf(analysis)).toEqual(['rtp-restart info unknown rtp']);
    expect(analysis.streams).toMatchObject([{ counts: COUNTS, lost: 0, duplicates: 0 }]);
  });

  test('are seen where the timestamps start anew too, and hide no later loss', async () => {
    const restart = rewrite(72, Infinity, (packet) => {
      packet.sequence -= 52;
      packet.timestamp -= 72 * 160;
    });
    const analysis = await analyseCalls(sending(restart, lose(100)));
    expect(findingsOf(analysis)).toEqual(['rtp-loss warning unknown rtp', 'rtp-restart info unknown rtp']);
  });
});

test('payloads that SDP calls AMR and that fit no packing are all malformed', async () => {
  const withoutCmr = replace(0, Infinity, () => [0x44, ...noise(59), 0]);
  const analysis = await analyseFrames(withSip(sending(withoutCmr), { encoding: 'AMR-WB/16000', parameters: '' }));
  expect(alarmsOf(analysis)).toContain('rtp-payload-malformed error unknown rtp');
  expect(analysis.streams[0].counts).toEqual({});
});

test('SRTP is named, and not judged', async () => {
  const analysis = await analyseFrames(
    withSip(sending(replace(0, Infinity, () => noise(27))), { profile: 'RTP/SAVP' }),
  );
  expect(analysis.streams).toMatchObject([{ codec: 'SRTP' }]);
  expect(analysis.warnings).toEqual(['The speech of 1 stream is encrypted (SRTP), so it is not judged.']);
});

describe('GSM-HR', () => {
  // Like quiet speech, these frames start alike, and so that they parse as bandwidth-efficient AMR.
  test.each([
    ['RFC 5993', () => [0x00, 0xd8, ...noise(13)]],
    ['TS 101 318', () => noise(14)],
  ])('as in %s is named without signalling', async (_, payload) => {
    const { streams, channels } = await analyseCalls(sending(replace(0, Infinity, payload)));
    expect(streams).toMatchObject([{ codec: 'GSM-HR' }]);
    expect(channels).toHaveLength(1);
  });

  test('is named by RSL where the payloads do not tell', () => {
    const feed = new EventFeed().activate([2], {
      mode: { dtxUplink: true, dtxDownlink: true, use: 'other-speech', codec: 'GSM-HR' },
    });
    for (let period = 0; period < 60; period++) feed.datagram(period, Uint8Array.from(noise(16)));
    expect(feed.analyse().streams).toMatchObject([{ codec: 'GSM-HR' }]);
  });
});
