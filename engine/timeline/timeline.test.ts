import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { EntryFlag, Track } from '../../correlator/track';
import { FrameKind } from '../../dissectors/frame';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import { lose, omit } from '../../samples/builder/faults';
import { openCapture } from '../open-capture';
import { timeText } from '../packets/time-text';
import { ACTIVITIES, Activity, ActivityIndex } from './activity-index';
import { cellsOf } from './cells';
import { frameTicks } from './frame-ticks';
import { outlineOf } from './outline';
import { frameNear, placeOfPacket } from './places';
import { FULL_SHARE, speechOverview, summaryOf } from './summary';

// Speech 0-29; SID_FIRST 30; updates 33, 41, 49, 57; speech 60-89.
const SCRIPT = 'talk 30, pause 30, talk 30, pause 14';

async function openCall(faults = {}) {
  const pcap = toPcap(buildFrames([{ rate: 'full', uplink: SCRIPT, sources: ['rsl', 'trxd', 'rtp'], faults }]));
  const open = await openCapture([memorySource('call.pcap', pcap)], DEFAULT_OPTIONS);
  const [air, rtp] = open.analysis.channels[0].tracks;
  const firstSpeech = air.periods[air.kinds.indexOf(FrameKind.Speech)];
  const cells = (track) => cellsOf(open.analysis, track, -1, 100);
  return { open, air, rtp, firstSpeech, cells };
}

function longTrack(length) {
  const track = new Track('rtp', 'uplink');
  for (let period = 0; period < length; period++) {
    track.append(period, period === 12_345 ? FrameKind.SpeechBad : FrameKind.Speech, 0, 0, period + 1, 0);
  }
  return track;
}

describe('zoomed out', () => {
  test('running totals agree with counting period by period', () => {
    const activities = new Map([
      [FrameKind.Idle, Activity.Idle],
      [FrameKind.Unknown, Activity.Unknown],
      [FrameKind.Speech, Activity.Speech],
      [FrameKind.SidUpdate, Activity.SidUpdate],
      [FrameKind.SpeechBad, Activity.Bad],
    ]);
    const entry = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.constantFrom(...activities.keys()), fc.boolean());
    const property = fc.property(fc.array(entry, { minLength: 1, size: 'large' }), fc.nat(1500), (entries, end) => {
      const track = new Track('rtp', 'uplink');
      let period = 0;
      for (const [gap, kind, unknown] of entries) {
        track.append((period += gap), kind, 0, unknown ? EntryFlag.AfterUnknown : 0, 1, 0);
      }
      const counted = new Uint32Array(ACTIVITIES);
      for (let at = track.periods[0]; at < Math.min(end, period + 1); at++) counted[activities.get(track.kindAt(at))]++;
      const totals = new Uint32Array(ACTIVITIES);
      ActivityIndex.of(track).totalsBefore(end, totals);
      expect(totals).toEqual(counted);
    });
    fc.assert(property, { seed: 1 });
  });

  test('one bad frame among 100,000 still shows, in its own column', () => {
    const shares = summaryOf(longTrack(100_000), { from: 0, step: 200, columns: 10 });
    const column = (activity) => Array.from({ length: 10 }, (_, index) => shares[index * ACTIVITIES + activity]);
    expect(column(Activity.Bad)).toEqual([0, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
    expect(column(Activity.Speech)).toEqual(Array(10).fill(FULL_SHARE));
  });

  test('once indexed, a track is read in proportion to the columns and not to its length', () => {
    const track = longTrack(200_000);
    ActivityIndex.of(track);
    let reads = 0;
    track.kinds = new Proxy(track.kinds, { get: (kinds, index) => (reads++, kinds[index]) });
    summaryOf(track, { from: 0, step: 39.9, columns: 100 });
    expect(reads).toBeLessThan(100 * 64);
  });

  test('the overview counts each speech frame of each track once', async () => {
    const { open } = await openCall();
    const task = { cancelled: false, progress() {} };
    const speech = await speechOverview(open, { from: -0.013, step: 0.07, columns: 60 }, task);
    expect(speech.reduce((sum, frames) => sum + frames)).toBe(2 * 60);
  });
});

describe('cells', () => {
  test('a pause is idle, and lost packets are not', async () => {
    const { rtp, cells } = await openCall({ uplinkRtp: lose(10, 11) });
    const { kinds, flags } = cells(rtp);
    expect([...kinds.slice(9, 13)]).toEqual([FrameKind.Speech, FrameKind.Unknown, FrameKind.Unknown, FrameKind.Speech]);
    expect([...flags.slice(9, 13)].map((flag) => Boolean(flag & EntryFlag.AfterLoss))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect([...kinds.slice(30, 34)]).toEqual([FrameKind.SidFirst, FrameKind.Idle, FrameKind.Idle, FrameKind.SidUpdate]);
  });

  test('a frame that was due is named with its finding', async () => {
    const { air, firstSpeech, cells } = await openCall({ mobile: omit(41) });
    expect(cells(air).expected).toEqual([{ period: firstSpeech + 41, kind: FrameKind.SidUpdate, finding: 0 }]);
  });

  test('both ends of a link give the same delay, which is that between the two packets', async () => {
    const { open, air, rtp, firstSpeech, cells } = await openCall();
    const [upper, lower] = [cells(air), cells(rtp)];
    const cell = firstSpeech + 5 - upper.firstPeriod;
    const delay = open.packets.timeOf(lower.packets[5]) - open.packets.timeOf(upper.packets[cell]);
    expect(upper.links[0].times[cell]).toBe(lower.times[5]);
    expect(upper.links[0].delays[cell]).toBeCloseTo(delay, 4);
    expect(lower.links[0].delays[5]).toBeCloseTo(delay, 4);
  });

  test('a span beside the track has none', async () => {
    const { open, air } = await openCall();
    expect(cellsOf(open.analysis, air, 50, 60).kinds).toHaveLength(0);
    expect(cellsOf(open.analysis, air, -60, -50).kinds).toHaveLength(0);
  });
});

describe('places', () => {
  test('each burst of a frame leads to its period, and signalling to its time alone', async () => {
    const { open, air, firstSpeech } = await openCall();
    const index = air.indexAt(firstSpeech + 7);
    for (const packet of air.detail.burstPackets.slice(index * 4, index * 4 + 4)) {
      expect(placeOfPacket(open, { packet, track: null })).toMatchObject({ track: air.id, period: firstSpeech + 7 });
    }
    expect(placeOfPacket(open, { packet: 1, track: air.id })).toEqual({ time: 0 });
  });

  test('stepping skips idle periods and stops at the ends', async () => {
    const { open, rtp } = await openCall();
    const near = (period, step) => frameNear(open, { track: rtp.id, time: rtp.clock.timeOf(period), step })?.period;
    expect([near(33, -1), near(33, 0), near(33, 1)]).toEqual([30, 33, 41]);
    expect([near(35, 0), near(39, 0), near(0, -1)]).toEqual([33, 41, undefined]);
  });
});

test('the outline is plain data that points from finding to track to channel', async () => {
  const { open } = await openCall({ mobile: omit(41) });
  const { findings, tracks, channels } = structuredClone(outlineOf(open));
  expect(tracks[findings[0].track]).toMatchObject({ name: 'UL air', channel: channels[0].id });
  expect(channels[0].findings).toEqual([0]);
  expect(findings[0].ends[0] - findings[0].starts[0]).toBeCloseTo(0.02);
});

test('the ruler in frame numbers has round, evenly spaced ticks where their bursts are', async () => {
  const { open, air } = await openCall();
  const ticks = frameTicks(open, { track: air.id, grid: { from: 0.4, step: 0.08, columns: 12 } });
  expect(ticks.map(({ frameNumber }) => frameNumber - ticks[0].frameNumber)).toEqual(ticks.map((_, at) => 26 * at));
  expect(ticks.length).toBeGreaterThan(7);
  const { time, frameNumber } = ticks[1];
  expect(frameNumber % 26).toBe(0);
  const packet = air.packets[air.indexFrom(Math.round(air.clock.periodAt(time)))];
  expect(timeText(open, packet, 'frame')).toBe(String(frameNumber));
});
