import { expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { udpFrame } from '../../samples/builder/network';
import { analyseCalls, analyseFrames, blamesOf } from '../testing/analyse';
import { isUplinkMedia, payloadOf } from '../testing/backhaul';

const SCRIPT = 'talk 42, pause 30, talk 42, pause 14';
const CALL: CallScript = { rate: 'full', uplink: SCRIPT, sources: ['osmux'] };
const ENDS = [
  { address: '192.0.2.10', port: 1984 },
  { address: '192.0.2.1', port: 1984 },
] as const;
const withPayload = (frame, payload) => ({ ...frame, bytes: udpFrame(...ENDS, payload) });

/** One counter for all circuits, as in libosmo-netif 1.2. */
const numberedByTrunk = (frames) =>
  frames.map((frame, index) => withPayload(frame, payloadOf(frame).fill(index & 255, 1, 2)));
const TRUNK = [1, 2, 3].map((timeslot) => ({ ...CALL, timeslot, uplink: 'talk 400, pause 30, talk 40' }));

test('batches that are numbered for the whole trunk are no loss', async () => {
  const analysis = await analyseFrames(numberedByTrunk(buildFrames(TRUNK)));
  expect(analysis.streams.map(({ lost, counts }) => [lost, counts.speech])).toEqual(Array(3).fill([0, 440]));
  expect(blamesOf(analysis)).toEqual([]);
});

test.each([
  ['the trunk', numberedByTrunk],
  ['each circuit', (frames) => frames],
])('a lost batch counts for its own circuit alone, with numbers for %s', async (_, number) => {
  const analysis = await analyseFrames(number(buildFrames(TRUNK)).filter((_, index) => index !== 100));
  expect(analysis.streams.map(({ lost }) => lost)).toEqual([0, 1, 0]);
});

test('a circuit id that is used again is another call, also without signalling', async () => {
  const analysis = await analyseCalls([CALL, { ...CALL, start: 300 }]);
  expect(analysis.channels).toHaveLength(2);
  expect(blamesOf(analysis)).toEqual([]);
});

test("a SID inside a batch of speech is the sender's fault, and the batches after it are read", async () => {
  const [own, other] = [1, 2].map((timeslot) => buildFrames([{ ...CALL, timeslot }]));
  // The eleventh batch has the last two frames of speech, and the twelfth the SID_FIRST.
  const [speech, sid] = own.splice(10, 2).map(payloadOf);
  speech[0] += 1 << 2;
  own.forEach(
    (frame, index) => index >= 10 && (own[index] = withPayload(frame, payloadOf(frame).fill(index + 1, 1, 2))),
  );
  other[10] = withPayload(other[10], Buffer.concat([speech, sid.subarray(4), payloadOf(other[10])]));
  const analysis = await analyseFrames([...own, ...other].sort((first, second) => first.time - second.time));
  expect(blamesOf(analysis)).toEqual(['rtp-payload-malformed error sender']);
  expect(analysis.streams).toMatchObject(Array(2).fill({ lost: 0, counts: { speech: 84, sid_first: 2 } }));
});

test("copies that fill a hole are the BTS's, and cite libosmo-netif", async () => {
  const uplinkRtp = (packets) => {
    const first = packets.findIndex(({ period }) => period === 42);
    packets.splice(first + 1, 0, { ...packets[first], period: 43 });
    packets[21].frames = packets[20].frames;
  };
  const analysis = await analyseCalls({ ...CALL, sources: ['rsl', 'trxd', 'osmux'], faults: { uplinkRtp } });
  const copies = analysis.findings.filter(({ message }) => message.startsWith('Osmux holds'));
  expect(blamesOf({ findings: copies })).toEqual(['frame-mismatch warning bts', 'frame-mismatch info bts']);
  expect(copies[0].knownCause).toContain('libosmo-netif');
});

test('the marker after an inhibited SID_FIRST is in its place', async () => {
  const frames = buildFrames([
    { ...CALL, rate: 'half', uplink: 'talk 41, pause 1, talk 40', sources: ['rsl', 'osmux'] },
  ]);
  // The encoder's timer sends batches at its own pace, so their times show no hole.
  let batch = 0;
  const paced = frames.map((frame) => (isUplinkMedia(frame) ? { ...frame, time: 0.1 + 0.07 * batch++ } : frame));
  expect(blamesOf(await analyseFrames(paced.sort((first, second) => first.time - second.time)))).toEqual([]);
});
