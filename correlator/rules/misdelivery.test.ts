import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { lose, rewrite, withhold } from '../../samples/builder/faults';
import { mediaOf, withSip } from '../../samples/builder/sessions';
import { analyseCalls, analyseFrames, blamesOf } from '../testing/analyse';
import { isDownlinkMedia, isUplinkMedia } from '../testing/backhaul';

const TALK = Array(6).fill('talk 60, pause 40').join(', ');
const CALL: CallScript = { rate: 'full', uplink: TALK, downlink: TALK, sources: ['rsl', 'rtp'] };
const BARE: CallScript = { ...CALL, sources: ['rtp'] };
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const isMedia = (frame) => (isUplinkMedia(frame) || isDownlinkMedia(frame)) && frame.bytes[42] === 0x80;

describe('all RTP stops', () => {
  const stopped = (frames) => analyseFrames(frames.filter((frame) => !isMedia(frame) || frame.time < 3));
  const bye = (dialog) => dialog.request(600, 'BYE');

  test.each([
    ['RSL', buildFrames([CALL])],
    ['SIP', withSip(BARE, {}, bye)],
  ])('while %s keeps the call up', async (_, frames) => {
    expect(blamesOf(await stopped(frames))).toEqual(['one-way-audio warning sender-or-transport']);
  });

  test('not where a hole in the capture may hide the release', async () => {
    const frames = buildFrames([CALL]).filter(({ time }) => time < 3 || time > 9);
    expect(blamesOf(await stopped(frames)).filter((finding) => finding.startsWith('one-way'))).toEqual([]);
  });

  test.each([
    ['on hold', mediaOf(BARE, { attributes: ['inactive'] })],
    ['moved to other ports', mediaOf({ ...BARE, timeslot: 5 })],
  ])('which is no fault in a call that is %s', async (_, media) => {
    const frames = withSip(BARE, {}, (dialog) => bye(dialog.agree(150, ...media)));
    expect(blamesOf(await stopped(frames))).toEqual([]);
  });
});

test.each([
  ['RSL', buildFrames([CALL]), isDownlinkMedia, 'mgw'],
  ['RSL', buildFrames([CALL]), isUplinkMedia, 'bts'],
  ['SIP', withSip(BARE), isDownlinkMedia, 'sender'],
])('RTP to another port than %s names is one-way audio', async (_, frames, isHit, blame) => {
  const astray = (frame) => ({ ...frame, bytes: Buffer.from(frame.bytes).fill(frame.bytes[36] + 1, 36, 37) });
  const analysis = await analyseFrames(frames.map((frame) => (isHit(frame) && isMedia(frame) ? astray(frame) : frame)));
  expect(blamesOf(analysis)).toEqual([`one-way-audio error ${blame}`]);
  expect(analysis.findings[0].message).toContain('but signalling names 192.0.2.');
});

test('another payload type than RSL names is a note', async () => {
  const downlinkRtp = rewrite(0, Infinity, (packet) => (packet.payloadType = 112));
  expect(blamesOf(await analyseCalls({ ...CALL, faults: { downlinkRtp } }))).toEqual(['sdp-mismatch info mgw']);
});

test('a downlink that drops out for seconds and comes back in a pause has a hole in its speech', async () => {
  const analysis = await analyseCalls({ ...CALL, faults: { downlinkRtp: withhold(...range(110, 270)) } });
  expect(blamesOf(analysis)).toEqual(['speech-gap warning mgw']);
});

test('a long loss is heard as silence', async () => {
  const { findings } = await analyseCalls({ ...CALL, faults: { downlinkRtp: lose(5, ...range(110, 150)) } });
  expect(findings).toMatchObject([{ rule: 'rtp-loss', heard: 'Silence for up to 820 ms.' }]);
});
