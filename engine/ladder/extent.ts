// Which periods a ladder covers.
import { isEmpty } from '../../correlator/kinds';
import type { Analysis, Channel, Finding, Occurrence } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import { channelOfTrack, occurrenceAt, trackAt } from '../look-up';

/** Periods shown round a finding, and how far back the frame that leads up to it is looked for. */
const CONTEXT = { before: 1, after: 3, lastFrame: 40 };

/** Periods of `track`. */
export interface Extent {
  readonly channel: Channel;
  readonly track: Track;
  readonly first: number;
  readonly last: number;
  readonly fault: { readonly finding: Finding; readonly occurrence: Occurrence } | null;
}

export function extentOfFault(analysis: Analysis, subject: { finding: number; occurrence: number }): Extent {
  const fault = occurrenceAt(analysis, subject.finding, subject.occurrence);
  const { channel, track } = fault.finding;
  const { period, lastPeriod, corrections } = fault.occurrence;
  const touched = [period, lastPeriod, ...corrections.map((correction) => correction.period)];
  const start = Math.min(...touched);

  let before = track.indexFrom(start) - 1;
  // By time, since a timestamp that jumps puts many periods between two neighbours.
  const periodsBack = (): number => Math.round((track.clock.timeOf(start) - track.timeOf(before)) / PERIOD_SECONDS);
  const isNear = (): boolean => before >= 0 && periodsBack() <= CONTEXT.lastFrame;
  while (isNear() && (isEmpty(track.kinds[before]) || track.kinds[before] === FrameKind.Continuation)) before--;
  const first = isNear() ? track.periods[before] : start - CONTEXT.before;
  return { channel, track, first, last: Math.max(...touched) + CONTEXT.after, fault };
}

export function extentOfTime(analysis: Analysis, subject: { track: number; from: number; to: number }): Extent {
  const track = trackAt(analysis, subject.track);
  const first = Math.max(track.periods[0], Math.floor(track.clock.periodAt(subject.from)));
  // One more row shows the last uplink frame being passed on.
  const last = Math.min(track.periods[track.length - 1] + 1, Math.ceil(track.clock.periodAt(subject.to)) - 1);
  return { channel: channelOfTrack(analysis, track), track, first, last, fault: null };
}
