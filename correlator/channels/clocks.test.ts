import { describe, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { omit, rewrite } from '../../samples/builder/faults';
import { analyseFiles, analyseFrames, findingsOf } from '../testing/analyse';
import { delayed, isDownlinkMedia, isOnAbis } from '../testing/backhaul';
import { readFileSync } from 'node:fs';
import { memorySource } from '../../capture/memory-source';
import { openCapture } from '../../engine/open-capture';
import { DEFAULT_OPTIONS } from '../options';

const SCRIPT = Array(5).fill('talk 60, pause 42').join(', ');
const CALL: CallScript = { rate: 'full', start: 24, uplink: SCRIPT, downlink: SCRIPT, faults: { mobile: omit(173) } };
const THE_FAULT = ['sid-update-missing error uplink air'];

test.each([
  ['ahead', (time) => time + 0.22],
  ['behind', (time) => time - 0.22],
  ['drifting', (time) => time * 0.97],
])('an A-bis clock that is a little %s makes no second call or BTS', async (_, distort) => {
  const frames = buildFrames([CALL]);
  const abis = frames.filter(isOnAbis).map((frame) => ({ ...frame, time: distort(frame.time) }));
  const analysis = await analyseFiles([toPcap(frames.filter((frame) => !isOnAbis(frame))), toPcap(abis)]);
  expect(analysis.channels.map(({ id }) => id)).toEqual(['trx1-ts2#1']);
  expect(findingsOf(analysis).filter((finding) => !finding.includes('info'))).toEqual(THE_FAULT);
});

test.each([-1, -3, -3600])('ring files keep their order where the clock steps by %i s', async (step) => {
  const frames = buildFrames([CALL]).map((frame) => ({ ...frame, time: frame.time + (frame.time > 5.7 ? step : 0) }));
  const size = Math.ceil(frames.length / 5);
  const analysis = await analyseFiles(
    [3, 0, 4, 2, 1].map((part) => toPcap(frames.slice(part * size, (part + 1) * size))),
  );
  expect(analysis.channels).toHaveLength(1);
  expect(findingsOf(analysis)).toEqual(THE_FAULT);
});

describe('a delay through the BTS', () => {
  const downlinkDelay = ({ channels }) => channels[0].alignments.at(-1).typicalDelay();

  test.each([CALL, { ...CALL, uplink: undefined, faults: {} }])(
    'of 0.7 s on one clock is shown as it is',
    async (call) => {
      const frames = buildFrames([{ ...call, start: 48 }]);
      const early = delayed(
        frames,
        (frame) => isDownlinkMedia(frame) || (isOnAbis(frame) && frame.time < 0.95),
        () => -0.7,
      );
      const analysis = await analyseFrames(early);
      expect(downlinkDelay(analysis)).toBeCloseTo(0.72, 1);
      expect(analysis.tracks.map(({ clock }) => clock.shifted)).toEqual(analysis.tracks.map(() => 0));
    },
  );

  test('that is negative shows two clocks, also in one file', async () => {
    const frames = buildFrames([{ ...CALL, sources: ['gsmtap', 'rtp'] }]);
    expect(downlinkDelay(await analyseFrames(delayed(frames, isOnAbis, () => 3)))).toBeCloseTo(0.02, 1);
  });
});

describe("the time beside a packet's number is that packet's", () => {
  const expectOwnTimes = async (bytes) => {
    const { analysis, packets } = await openCapture([memorySource('call.pcap', bytes)], DEFAULT_OPTIONS);
    const occurrences = analysis.findings.flatMap((finding) => finding.occurrences);
    expect(occurrences.length).toBeGreaterThan(0);
    for (const { packet, packetTime } of occurrences) expect(packetTime).toBeCloseTo(packets.timeOf(packet), 3);
  };

  test.each(['ahs-faults', 'afs-faults', 'noisy', 'virtual', 'trxd-v2', 'bursts-rtp-ahs'])('in %s', (name) =>
    expectOwnTimes(readFileSync(new URL(`../../samples/${name}.pcap.gz`, import.meta.url))),
  );

  test('for a duplicate, and after the clock has stepped back', async () => {
    const downlinkRtp = (packets) => {
      packets.push({ ...packets[30], delay: 0.5 });
      rewrite(306, 306, (packet) => (packet.marker = false))(packets);
    };
    const frames = buildFrames([{ ...CALL, faults: { ...CALL.faults, downlinkRtp } }]);
    await expectOwnTimes(toPcap(frames.map((frame) => ({ ...frame, time: frame.time - (frame.time > 3 ? 2 : 0) }))));
  });
});
