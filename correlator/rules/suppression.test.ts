import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import {
  alter,
  fillPauses,
  lose,
  omit,
  renumber,
  rewrite,
  setMarker,
  shiftTimestamps,
  withhold,
} from '../../samples/builder/faults';
import { withSip } from '../../samples/builder/sessions';
import { randomVoice } from '../../samples/builder/voice';
import { analyseCalls, analyseFrames, blamesOf } from '../testing/analyse';
import { delayed, isDownlinkMedia } from '../testing/backhaul';
import { EventFeed, framesOf } from '../testing/event-feed';
import { SUPPRESSION_ROWS, SUPPRESSIONS } from './suppression-table';

// Speech 0-29; SID_FIRST 30; updates 33, 41, 49, 57; speech 60-89; SID_FIRST 90; updates 93, 101, 109; speech 114-153.
const SCRIPT = 'talk 30, pause 30, talk 30, pause 24, talk 40, pause 14';
const up = (faults, more: Partial<CallScript> = {}) => buildFrames([{ rate: 'full', uplink: SCRIPT, faults, ...more }]);
const down = (faults, more: Partial<CallScript> = {}) =>
  buildFrames([{ rate: 'full', downlink: SCRIPT, faults, ...more }]);
const noAir = { sources: ['rsl', 'rtp'] } as const;
const both =
  (...edits) =>
  (target) =>
    edits.forEach((edit) => edit(target));
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const damage = (packet) => (packet.frames[0].good = false);
const cutOut = (frames, from: number, to: number) => frames.filter(({ time }) => time < from || time > to);
const inMode4 = (first: number, count: number) => (frames) =>
  range(first, first + count - 1).forEach((period) =>
    Object.assign(frames[period], { mode: 4, bits: randomVoice(period).speech(4) }),
  );
const strayAt = (period: number) => (packets) => {
  packets.push({
    ...packets[1],
    period,
    timestamp: period * 160,
    frames: [{ frameType: 2, good: true, bits: randomVoice(1).speech(2) }],
  });
  renumber(packets);
};
const late = (period: number) => rewrite(period, period, (packet) => (packet.delay += 0.07));
const freeze = (packets) =>
  packets.forEach((packet, index) => (packet.timestamp = (packet.period < 60 ? index : packet.period - 25) * 160));

/** For each row, a capture whose only finding is the first rule. Without the row, the second is reported too. */
const CASES: Record<keyof typeof SUPPRESSIONS, [frames: () => unknown, cause: string, consequence: string]> = {
  captureGap: [() => cutOut(up({ uplinkRtp: withhold(33) }), 0.66, 0.72), 'capture-gap', 'sid-update-missing'],
  stoppedDirection: [
    () => up({ downlinkRtp: withhold(...range(50, 350)) }, { ...noAir, uplink: 'talk 400', downlink: 'talk 400' }),
    'one-way-audio',
    'speech-gap',
  ],
  unusableSpeech: [
    () => up({ uplinkRtp: rewrite(10, 190, damage) }, { ...noAir, uplink: 'talk 200' }),
    'speech-unusable',
    'radio-loss',
  ],
  packingAgainstSdp: [
    () => withSip({ rate: 'full', downlink: SCRIPT, ...noAir, packing: 'bandwidth-efficient' }),
    'sdp-mismatch',
    'rtp-format-unsupported',
  ],
  rejectedFrames: [
    () => down({ gateway: inMode4(70, 20), downlinkAir: omit(...range(70, 89)) }),
    'mode-not-in-set',
    'frame-not-forwarded',
  ],
  modeOutsideSet: [() => up({ mobile: inMode4(71, 19) }), 'mode-not-in-set', 'mode-change-phase'],
  filledPauses: [
    () => cutOut(down({ downlinkAir: fillPauses }, { sources: ['gsmtap', 'rtp'] }), 0.7, 0.76),
    'dl-dtx-unsupported',
    'radio-loss',
  ],
  risingDelay: [
    () =>
      delayed(down({}, { ...noAir, downlink: 'talk 400' }), isDownlinkMedia, (time) =>
        Math.min(0.3, Math.max(0, time - 2) / 4),
      ),
    'rtp-delay-change',
    'rtp-late',
  ],
  overtakenPacket: [() => down({ downlinkRtp: late(70) }, noAir), 'rtp-late', 'rtp-reorder'],
  lostPacket: [() => down({ downlinkRtp: both(withhold(60), lose(62)) }, noAir), 'rtp-loss', 'marker-missing'],
  starvedBts: [() => down({ downlinkRtp: late(70), downlinkAir: omit(70) }), 'rtp-late', 'frame-not-forwarded'],
  wrongDistances: [() => down({ downlinkRtp: freeze }, noAir), 'rtp-timestamp', 'sid-update-period'],
  upsetJitterBuffer: [
    () => down({ downlinkRtp: shiftTimestamps(70, 80), downlinkAir: omit(72) }),
    'rtp-timestamp',
    'frame-not-forwarded',
  ],
  fade: [() => up({ uplinkRtp: withhold(18) }, { fades: [[10, 8]] }), 'radio-loss', 'frame-not-forwarded'],
  sidFirstFromP2: [
    () => up({ mobile: alter(30, { omitsP2: true }), uplinkRtp: withhold(30) }, { rate: 'half' }),
    'sid-first-p2-missing',
    'frame-not-forwarded',
  ],
  alteredOnTheWay: [() => down({ downlinkAir: omit(70) }), 'frame-not-forwarded', 'sid-first-missing'],
  droppedMarker: [() => up({ uplinkRtp: withhold(60) }), 'frame-not-forwarded', 'marker-missing'],
  inventedSpeech: [() => up({ uplinkRtp: strayAt(45) }), 'frame-mismatch', 'marker-missing'],
  unannouncedSpeech: [
    () => up({ mobile: alter(60, { leadIn: 'none' }), uplinkRtp: withhold(60) }),
    'onset-missing',
    'frame-not-forwarded',
  ],
  markerAsTrigger: [
    () => down({ downlinkRtp: setMarker(60, false), downlinkAir: alter(60, { leadIn: 'none' }) }),
    'onset-missing',
    'marker-missing',
  ],
  onsetFromMarker: [
    () => down({ downlinkRtp: setMarker(70, true), downlinkAir: omit(69) }),
    'marker-spurious',
    'frame-not-forwarded',
  ],
  overwrittenHalf: [() => up({ mobile: alter(70, { leadIn: 'onset' }) }), 'onset-spurious', 'sid-first-missing'],
  passedOnHole: [
    () => down({ gateway: omit(70, 71, 72, 73), downlinkAir: omit(70, 71, 72, 73) }),
    'speech-gap',
    'speech-gap',
  ],
};

test.each(Object.keys(SUPPRESSIONS))('the row %s leaves one finding, and more come without it', async (name) => {
  const [frames, cause, consequence] = CASES[name];
  const rulesOf = async () => (await analyseFrames(frames())).findings.map(({ rule }) => rule);
  const silenced = await rulesOf();
  const position = SUPPRESSION_ROWS.indexOf(SUPPRESSIONS[name]);
  SUPPRESSION_ROWS.splice(position, 1);
  const unsilenced = await rulesOf().finally(() => SUPPRESSION_ROWS.splice(position, 0, SUPPRESSIONS[name]));
  expect({ silenced, unsilenced }).toEqual({ silenced: [cause], unsilenced: expect.arrayContaining([consequence]) });
  expect(unsilenced.length).toBeGreaterThan(1);
});

describe('a timestamp that stood still', () => {
  const downlink = `${SCRIPT}, talk 3000`;
  /** Before the fault the frames wait in the BTS for 100 ms more than after it. */
  const drained = (frames) => delayed(frames, isDownlinkMedia, (time) => (time < 1 ? -0.1 : 0));
  const rulesOf = async (frames) => (await analyseFrames(frames)).findings.map(({ rule }) => rule).sort();

  test('explains a drop soon after, while the jitter buffer is empty', async () => {
    expect(
      await rulesOf(drained(down({ downlinkRtp: freeze, downlinkAir: omit(250) }, { start: 6, downlink }))),
    ).toEqual(['rtp-timestamp']);
  });

  test.each([
    ['a minute later', 3000, drained],
    ['with the buffer as full as before', 250, (frames) => frames],
  ])('hides no drop %s', async (_, period, distort) => {
    const frames = distort(down({ downlinkRtp: freeze, downlinkAir: omit(period) }, { start: 6, downlink }));
    expect(await rulesOf(frames)).toEqual(['frame-not-forwarded', 'rtp-timestamp']);
  });
});

describe('a rule that is switched off', () => {
  const call: CallScript = {
    rate: 'full',
    downlink: SCRIPT,
    faults: { downlinkRtp: lose(70, 71, 72), downlinkAir: omit(70, 71, 72) },
  };

  test('silences nothing, and what it caused accuses no other party', async () => {
    const analysis = await analyseFrames(down({ downlinkRtp: late(70), downlinkAir: omit(70) }), {
      rules: { 'rtp-late': 'off' },
    });
    expect(blamesOf(analysis)).toContain('frame-not-forwarded warning transport');
    expect(analysis.findings.filter(({ blame }) => blame !== 'transport')).toEqual([]);
  });

  test('gives no all-clear', async () => {
    const { verdict } = await analyseCalls({ ...call, ...noAir }, { rules: { 'rtp-loss': 'off' } });
    expect(verdict.text).toBe('DTX is in use on the downlink. The profile hides faults of rtp-loss.');
  });
});

test('a drop count excuses no more packets than it counts', () => {
  const withDrops = (count: number) => {
    const feed = new EventFeed().captureGap(0, 300, count);
    for (const period of range(0, 299).filter((each) => each % 50 !== 25)) {
      feed.datagram(period, Uint8Array.of(0xf0, 0x14, ...framesOf('talk 1')[0].bits));
    }
    return blamesOf(feed.analyse());
  };
  expect(withDrops(6)).toEqual(['capture-gap info capture']);
  expect(withDrops(2)).toEqual(['rtp-loss warning transport']);
});
