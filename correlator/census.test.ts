import { expect, it } from 'vitest';
import { FrameKind, LeadIn, NO_MODE } from '../dissectors/frame';
import { markGaps } from './channels/capture-gaps';
import { isBad, isSid } from './kinds';
import { EntryFlag, Track } from './track';

function trackOf(...entries) {
  const track = new Track('air', 'uplink');
  track.clock.anchor(0, 0);
  entries.forEach(([kind, mode = NO_MODE, flags = 0], period) =>
    track.append(period, kind, mode, flags, period + 1, 0),
  );
  return track;
}

const speech = (count, mode) => Array(count).fill([FrameKind.Speech, mode]);

it('counts every frame of a run, and an inhibited SID as an entry but as no frame', () => {
  const { census } = trackOf(
    [FrameKind.Speech, 2, LeadIn.Onset],
    ...speech(4, 2),
    ...speech(3, 5),
    [FrameKind.SidFirstP1, 4, EntryFlag.Inhibited],
    [FrameKind.Speech, 5, LeadIn.SidFirstInh],
    [FrameKind.Idle],
  );
  expect(census.frames()).toEqual({ speech: 9, onset: 1, sid_first_inh: 1 });
  expect(census.countOf([FrameKind.SidFirstP1, FrameKind.Idle])).toBe(2);
  expect([census.hasAny(isSid), census.hasAny(isBad)]).toEqual([true, false]);
  const leadIns = [LeadIn.Onset, LeadIn.SidFirstInh, LeadIn.SidUpdateInh];
  expect(leadIns.map((wanted) => census.hasLeadIn((leadIn) => leadIn === wanted))).toEqual([true, true, false]);
  expect([0, 2, 4, 5].filter((mode) => census.hasSpeechIn(mode))).toEqual([2, 5]);
});

it('is taken anew for a copy, and after a capture gap has been marked', () => {
  const track = trackOf(...speech(3, 7), [FrameKind.Idle, NO_MODE, EntryFlag.Incomplete], ...speech(2, 7));
  expect(track.census.has(FrameKind.Unknown)).toBe(false);
  expect(track.copy(0, 2).counts()).toEqual({ speech: 2 });

  markGaps(track, [{ fromTime: 0.05, toTime: 0.09, evidence: '' }]);
  expect(track.census.has(FrameKind.Unknown)).toBe(true);
});
