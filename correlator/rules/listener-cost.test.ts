import { expect, test } from 'vitest';
import type { CallScript, Faults } from '../../samples/builder/call';
import { lose, setMarker } from '../../samples/builder/faults';
import { NO_COST, sumOf } from '../cost';
import { analyseCalls } from '../testing/analyse';

// SID_FIRST at 60, updates from 63 on, and speech again at 110.
const SCRIPT = 'talk 60, pause 50, talk 60, pause 30';
const range = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

test.each<[string, Faults['uplinkRtp'], object]>([
  ['two frames in mid-speech are concealed', lose(20, 21), { concealed: 0.04 }],
  ['a long hole is concealed until the decoder mutes', lose(...range(20, 25)), { concealed: 0.12, lost: 0.38 }],
  ['the first frames of a talk-spurt clip it', lose(110, 111, 112), { clipped: 0.06 }],
  ['more than a syllable is lost', lose(...range(110, 30)), { clipped: 0.2, lost: 0.4 }],
  ['an update in mid-pause costs nothing', lose(71), {}],
  ['nor does the last update before speech', lose(103), {}],
  ['a missing marker costs nothing that can be seen', setMarker(110, false), {}],
])('%s', async (_, uplinkRtp, cost) => {
  const { findings } = await analyseCalls({ rate: 'full', uplink: SCRIPT, faults: { uplinkRtp } });
  expect(findings).toHaveLength(1);
  expect(findings[0].cost).toEqual({ ...NO_COST, ...cost });
});

test('a fade that shows on the air and in RTP counts once', async () => {
  const { findings } = await analyseCalls({ rate: 'full', uplink: SCRIPT, fades: [[20, 4]] });
  const { concealed, lost } = sumOf(findings.map(({ cost }) => cost));
  // Four periods, and the frames at either edge that may have a half in them.
  expect(concealed + lost).toBeGreaterThanOrEqual(0.08);
  expect(concealed + lost).toBeLessThanOrEqual(0.12);
});

test('a direction that never starts is lost for the whole call', async () => {
  const script = Array(3).fill(SCRIPT).join(', ');
  const faults: Faults = { downlinkRtp: (packets) => void packets.splice(0) };
  const call: CallScript = { rate: 'full', uplink: script, downlink: script, sources: ['rsl', 'rtp'], faults };
  const { findings } = await analyseCalls(call);
  expect(findings).toMatchObject([{ rule: 'one-way-audio', direction: 'uplink', costDirection: 'downlink' }]);
  expect(findings[0].cost.lost).toBeCloseTo(12, 0);
});
