import { describe, expect, test } from 'vitest';
import { markupText } from './drawing/markup';
import { PAPER } from './drawing/palette';
import { exported, openCalls, trackOf } from './export/testing/open';
import { placementsOf } from './packets/context';
import { DTX_FIELDS } from './filter/capture-fields';
import { DTX_READERS } from './packets/dtx/fields';
import { framesOf } from './report/frames';
import { frameLines } from './report/frames-text';
import { channelStatistics } from './statistics/channel-statistics';
import { statisticsSheet } from './statistics/sheet';

describe.each([
  ['osmux', false],
  ['rtp', true],
] as const)('distances on %s', async (source, isExact) => {
  const open = await openCalls({ rate: 'full', uplink: 'talk 30, pause 90, talk 30', sources: ['rsl', source] });
  const track = trackOf(open, 'uplink rtp');

  test('in frames: those after a SID are estimates on Osmux, those within speech never', () => {
    const frames = [...framesOf(open.analysis, {})];
    const estimated = (list) => [...new Set(list.map(({ distanceEstimated }) => distanceEstimated))];
    expect(estimated(frames.filter(({ kind }) => kind === 'sid_update'))).toEqual([!isExact]);
    expect(estimated(frames.slice(0, 30))).toEqual([false]);
    const update = [...frameLines(frames, 0, { colour: false, width: 120 })].find((line) =>
      line.includes('SID_UPDATE'),
    );
    expect(update).toMatch(isExact ? / \+3 / : / ~\d+ /);
  });

  test('in dtx.since_sid: only exact ones', () => {
    const read = DTX_READERS.get(DTX_FIELDS.sinceSid)!;
    const values = [...track.packets.subarray(0, track.length)].flatMap((packet) => read(placementsOf(open), packet));
    expect([...new Set(values)]).toEqual(isExact ? [3, 8] : []);
  });

  test('in the statistics: only exact ones, and the reason for none', () => {
    const statistics = channelStatistics(open.analysis.channels[0]);
    expect(statistics.tracks[0].sidIntervals.map(({ periods }) => periods)).toEqual(isExact ? [3, 8] : []);
    expect(markupText(statisticsSheet(statistics, PAPER)).includes('its intervals are not measured')).toBe(!isExact);
  });

  test('in the ladder: only exact ones', async () => {
    const chart = (await exported(open, { format: 'msc', track: track.id })).toString();
    expect(/after (SID_FIRST|the last)|, 8 periods apart/.test(chart)).toBe(isExact);
    expect(chart.includes('Osmux has no timestamps')).toBe(!isExact);
  });
});
