import { isEmpty } from '../../correlator/kinds';
import type { Analysis, Channel, Correction, Finding, Occurrence } from '../../correlator/model';
import { RULES } from '../../correlator/rules/catalog';
import { stretchesOf } from '../../correlator/scenarios';
import type { Tap, Track } from '../../correlator/track';
import { traitsOf } from '../../dissectors/amr/modes';
import { FrameKind } from '../../dissectors/frame';
import { frameNumberOn } from '../frame-number';
import { channelOfTrack, occurrenceAt, trackAt } from '../look-up';
import { arrowsAt, type Chart, wordsOf } from './arrows';
import { periodOn, readCells } from './cells';
import { folded } from './fold';
import { completed, corrected, restoredSpeech, type Taps, tapsAfter } from './taps';
import { type Arrow, type Ladder, type LadderRequest, LANES, type Step } from './types';

/** Bounds the work: a call folds to about one row in ten periods. */
const MOST_PERIODS_A_ROW = 10;
/** Periods read before the first row, to learn the DTX state. */
const LOOK_BACK = 500;
/** Periods shown round a finding, and how far back the frame that leads up to it is looked for. */
const CONTEXT = { before: 1, after: 3, lastFrame: 40 };

/** Periods of `track`. */
interface Extent {
  readonly channel: Channel;
  readonly track: Track;
  readonly first: number;
  readonly last: number;
  readonly fault: { readonly finding: Finding; readonly occurrence: Occurrence } | null;
}

export function buildLadder(analysis: Analysis, { subject, unfolded = [], mostRows }: LadderRequest): Ladder {
  const extent = 'finding' in subject ? extentOfFault(analysis, subject) : extentOfTime(analysis, subject);
  const { channel, track, fault } = extent;
  const tracks = tracksBeside(track, channel);
  const { steps, isWhole } = stepsOf(extent, tracks, mostRows * MOST_PERIODS_A_ROW);
  const rows = folded(steps, unfolded);
  const hasExpected = steps.some(({ expected }) => expected !== null);

  const notes = fault ? [fault.occurrence.message] : [];
  if (fault && !hasExpected) notes.push('The order of frames is not at fault, so there is no expected chart.');
  notes.push(...assumptionsOf(channel, tracks));
  if (!isWhole || rows.length > mostRows) notes.push('The chart stops early: choose a shorter stretch for the rest.');
  const place = `${channel.label}, ${track.direction === 'unknown' ? 'direction unknown' : track.direction}`;
  const title = fault ? `${RULES[fault.finding.rule].title} · ${place}` : place;
  return { title, hasExpected, rows: rows.slice(0, mostRows), notes };
}

function extentOfFault(analysis: Analysis, subject: { finding: number; occurrence: number }): Extent {
  const fault = occurrenceAt(analysis, subject.finding, subject.occurrence);
  const { channel, track } = fault.finding;
  const { period, lastPeriod, corrections } = fault.occurrence;
  const touched = [period, lastPeriod, ...corrections.map((correction) => correction.period)];
  const start = Math.min(...touched);

  let before = track.indexFrom(start) - 1;
  const isNear = (): boolean => before >= 0 && start - track.periods[before] <= CONTEXT.lastFrame;
  while (isNear() && (isEmpty(track.kinds[before]) || track.kinds[before] === FrameKind.Continuation)) before--;
  const first = isNear() ? track.periods[before] : start - CONTEXT.before;
  return { channel, track, first, last: Math.max(...touched) + CONTEXT.after, fault };
}

function extentOfTime(analysis: Analysis, subject: { track: number; from: number; to: number }): Extent {
  const track = trackAt(analysis, subject.track);
  const first = Math.max(track.periods[0], Math.floor(track.clock.periodAt(subject.from)));
  // One more row shows the last uplink frame being passed on.
  const last = Math.min(track.periods[track.length - 1] + 1, Math.ceil(track.clock.periodAt(subject.to)) - 1);
  return { channel: channelOfTrack(analysis, track), track, first, last, fault: null };
}

/** The taps of a track's direction, the one nearest to the radio first. */
function tracksBeside(track: Track, channel: Channel): Track[] {
  if (track.direction === 'unknown') return [track];
  const beside = channel.tracks.filter(({ direction }) => direction === track.direction);
  return LANES.flatMap((tap) => (tap === track.tap ? track : (beside.find((other) => other.tap === tap) ?? [])));
}

function assumptionsOf(channel: Channel, tracks: readonly Track[]): string[] {
  const isEstimated = channel.alignments.some(({ upstream, estimated }) => estimated && tracks.includes(upstream));
  return [
    tracks[0].direction === 'unknown' && 'The direction is unknown; it is drawn as an uplink.',
    channel.rate === null && 'The rate is unknown; it is drawn as full rate.',
    isEstimated && 'No frame matches between the taps, so their rows are paired by estimate.',
  ].filter((note) => note !== false);
}

function stepsOf(extent: Extent, tracks: readonly Track[], mostPeriods: number): { steps: Step[]; isWhole: boolean } {
  const { channel, track, fault } = extent;
  const [reference] = tracks;
  const first = periodOn(reference, track, extent.first, channel);
  const wanted = Math.max(0, periodOn(reference, track, extent.last, channel) - first + 1);
  const count = Math.min(wanted, mostPeriods);
  const base = first - LOOK_BACK;
  const positionOf = (period: number): number => periodOn(reference, track, period, channel) - base;

  const seen: Partial<Taps> = {};
  for (const each of tracks) seen[each.tap] = readCells(each, reference, channel, base, LOOK_BACK + count);
  const link = { isHalfRate: channel.rate === 'half', isUplink: track.direction !== 'downlink' };
  const origin = fault ? positionOf(fault.occurrence.period) : LOOK_BACK;
  const observed: Chart = { ...link, origin, codec: traitsOf(track.codec), taps: completed(seen, link) };

  const faultEnd = fault ? positionOf(fault.occurrence.lastPeriod) : -1;
  let corrections: Correction[] = [];
  if (fault) corrections = fault.occurrence.corrections.map((each) => ({ ...each, period: positionOf(each.period) }));
  if (fault && corrections.length === 0) corrections = restoredSpeech(observed.taps[track.tap], origin, faultEnd);
  const expected = corrections.length > 0 && { ...observed, taps: corrected(seen, track.tap, corrections, link) };
  // A downlink's requests come before its air, but are inferred from it.
  const affected = track.tap === 'air' ? LANES : [track.tap, ...tapsAfter(track.tap, link)];
  const rowsLate = Number(link.isUplink && track.tap !== 'air');

  const scenarios = scenarioStarts(reference, channel, first, first + count - 1);
  const steps = Array.from({ length: count }, (_, row): Step => {
    const period = first + row;
    const position = LOOK_BACK + row;
    const arrows = { observed: arrowsAt(observed, position), expected: expected ? arrowsAt(expected, position) : null };
    const isFaultHere = position - rowsLate >= origin && position - rowsLate <= faultEnd;
    const faultLanes = isFaultHere ? [track.tap] : [];
    return {
      type: 'step',
      period,
      time: reference.clock.timeOf(period),
      frameNumber: reference.tap === 'rtp' ? null : frameNumberOn(channel, period),
      scenario: scenarios.get(period) ?? null,
      ...arrows,
      marked: arrows.expected ? differingLanes(affected, arrows.observed, arrows.expected) : faultLanes,
    };
  });
  return { steps, isWhole: count === wanted };
}

function scenarioStarts(track: Track, channel: Channel, first: number, last: number): Map<number, Step['scenario']> {
  const stretches = stretchesOf(track, channel, first, last);
  return new Map(stretches.map(({ scenario, label, period }) => [Math.max(first, period), { id: scenario, label }]));
}

function differingLanes(lanes: readonly Tap[], observed: readonly Arrow[], expected: readonly Arrow[]): Tap[] {
  const wordsIn = (arrows: readonly Arrow[], lane: Tap): string =>
    arrows.flatMap((arrow) => (arrow.lane === lane ? wordsOf(arrow) : [])).join();
  return lanes.filter((lane) => wordsIn(observed, lane) !== wordsIn(expected, lane));
}
