import type { Channel, Correction } from '../../correlator/model';
import { RULES } from '../../correlator/catalog/rules';
import { stretchesOf } from '../../correlator/scenarios';
import { type Tap, Track } from '../../correlator/track';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { WHY_ESTIMATED } from '../estimated-distance';
import { frameNumberOn } from '../frame-number';
import { arrowsAt, type Chart, wordsOf } from './arrows';
import { periodOn, readCells } from './cells';
import { type Extent, extentOfFault, extentOfTime } from './extent';
import { folded } from './fold';
import { completed, corrected, restoredSpeech, type Taps, tapsAfter, withLogCompleted } from './taps';
import { isTimestampFault, stamped, type Stamps, stampsIn, type TimedAnalysis } from './timestamps';
import { type Arrow, type Ladder, type LadderRequest, LANES, type Step } from './types';

/** Bounds the work: a call folds to about one row in ten periods. */
const MOST_PERIODS_A_ROW = 10;
/** Periods read before the first row, to learn the DTX state. */
const LOOK_BACK = 500;
const TIMESTAMP_NOTE = '"ts" is the RTP timestamp, with its step from the packet before. Only it is corrected.';

export function buildLadder(analysis: TimedAnalysis, { subject, unfolded = [], mostRows }: LadderRequest): Ladder {
  const extent = 'finding' in subject ? extentOfFault(analysis, subject) : extentOfTime(analysis, subject);
  const { channel, track, fault } = extent;
  const tracks = tracksBeside(track, channel);
  const yardstick = fault && isTimestampFault(fault.finding) ? yardstickOf(extent, tracks[0]) : null;
  const stamps = yardstick && stampsIn(extent, analysis.timestamps, yardstick.periodOf);
  const { steps, isWhole } = stepsOf(extent, tracks, stamps, mostRows * MOST_PERIODS_A_ROW);
  const rows = folded(steps, unfolded, tracks[0].hasExactDistances, codecOf(track.codec).dtx);
  const hasExpected = steps.some(({ expected }) => expected !== null);

  const notes = fault ? [fault.occurrence.message] : [];
  if (yardstick && hasExpected) notes.push(`${TIMESTAMP_NOTE} ${yardstick.note}`);
  if (fault && !hasExpected) notes.push('The order of frames is not at fault, so there is no expected chart.');
  notes.push(...assumptionsOf(channel, tracks));
  if (!isWhole || rows.length > mostRows) notes.push('The chart stops early: choose a shorter stretch for the rest.');
  const place = `${channel.label}, ${track.direction === 'unknown' ? 'direction unknown' : track.direction}`;
  const title = fault ? `${RULES[fault.finding.rule].title} · ${place}` : place;
  return { title, hasExpected, rows: rows.slice(0, mostRows), notes };
}

/** The taps of a track's direction, the one nearest to the radio first. */
function tracksBeside(track: Track, channel: Channel): Track[] {
  if (track.direction === 'unknown') return [track];
  const beside = channel.tracks.filter(({ direction }) => direction === track.direction);
  return LANES.flatMap((tap) => (tap === track.tap ? track : (beside.find((other) => other.tap === tap) ?? [])));
}

/** What timestamps are held against. Only the uplink's air will do: a downlink's follows the timestamps. */
function yardstickOf(
  { channel, track, first }: Extent,
  nearest: Track,
): { periodOf(entry: number): number; note: string } {
  const isPaired = channel.alignments.some(({ downstream, estimated }) => downstream === track && !estimated);
  if (track.direction === 'uplink' && nearest.tap !== 'rtp' && isPaired) {
    return {
      periodOf: (entry) => periodOn(nearest, track, track.periods[entry], channel),
      note: 'The expected steps follow the frame numbers on the air.',
    };
  }
  return {
    periodOf: (entry) => Math.round((track.timeOf(entry) - track.clock.timeOf(first)) / PERIOD_SECONDS),
    note: 'The expected steps follow the arrival times, so jitter can move them.',
  };
}

/** An empty track whose periods follow time alone, for rows that faulty timestamps would squeeze or stretch. */
function steadyRows({ track, first }: Extent): Track {
  const rows = new Track(track.tap, track.direction);
  rows.clock.anchor(first, track.clock.timeOf(first));
  return rows;
}

function assumptionsOf(channel: Channel, tracks: readonly Track[]): string[] {
  const lacksPlaces =
    tracks[0].direction === 'downlink' && tracks[0].tap === 'rtp' && codecOf(tracks[0].codec).dtx.places !== null;
  const isEstimated = channel.alignments.some(({ upstream, estimated }) => estimated && tracks.includes(upstream));
  return [
    tracks[0].direction === 'unknown' && 'The direction is unknown; it is drawn as an uplink.',
    channel.rate === null && 'The rate is unknown; it is drawn as full rate.',
    lacksPlaces && 'Without frame numbers, the places of the SIDs on the air are estimates.',
    isEstimated && 'No frame matches between the taps, so their rows are paired by estimate.',
    tracks.some(({ hasExactDistances }) => !hasExactDistances) &&
      `${WHY_ESTIMATED}: after a pause or a loss, the rows of its frames are estimates.`,
  ].filter((note) => note !== false);
}

function stepsOf(
  extent: Extent,
  tracks: readonly Track[],
  stamps: Stamps | null,
  mostPeriods: number,
): { steps: Step[]; isWhole: boolean } {
  const { channel, track, fault } = extent;
  const [nearest] = tracks;
  const reference = stamps && nearest === track ? steadyRows(extent) : nearest;
  const first = periodOn(reference, track, extent.first, channel);
  const wanted = Math.max(0, periodOn(reference, track, extent.last, channel) - first + 1);
  const count = Math.min(wanted, mostPeriods);
  const base = first - LOOK_BACK;
  const positionOf = (period: number): number => periodOn(reference, track, period, channel) - base;

  const read: Partial<Taps> = {};
  for (const each of tracks) read[each.tap] = readCells(each, reference, channel, base, LOOK_BACK + count);
  const link = {
    isHalfRate: channel.rate === 'half',
    isUplink: track.direction !== 'downlink',
    schedule: codecOf(track.codec).dtx,
  };
  const seen = tracks.some(({ log }) => log) ? withLogCompleted(read, link) : read;
  const origin = fault ? positionOf(fault.occurrence.period) : LOOK_BACK;
  const taps = completed(seen, link);
  const chart: Chart = { ...link, origin, codec: codecOf(track.codec), taps, exactTaps: exactTapsOf(tracks) };
  const chartWith = (shown: Stamps, side: 'observed' | 'expected'): Chart => ({
    ...chart,
    taps: { ...taps, rtp: stamped(taps.rtp, shown, side) },
  });
  const observed = stamps ? chartWith(stamps, 'observed') : chart;

  const faultEnd = fault ? positionOf(fault.occurrence.lastPeriod) : -1;
  let corrections: Correction[] = [];
  if (fault) corrections = fault.occurrence.corrections.map((each) => ({ ...each, period: positionOf(each.period) }));
  if (fault && corrections.length === 0) corrections = restoredSpeech(observed.taps[track.tap], origin, faultEnd);
  const expected = stamps
    ? hasWrongStep(stamps) && chartWith(stamps, 'expected')
    : corrections.length > 0 && { ...chart, taps: corrected(seen, track.tap, corrections, link) };
  // A downlink's requests come before its air, but are inferred from it.
  const affected = track.tap === 'air' ? LANES : [track.tap, ...tapsAfter(track.tap, link)];
  const rowsLate = Number(link.isUplink && track.tap !== 'air');

  const scenarios = scenarioStarts(
    tracks.find(({ isSketch }) => !isSketch) ?? nearest,
    reference,
    channel,
    first,
    first + count - 1,
  );
  const steps = Array.from({ length: count }, (_, row): Step => {
    const period = first + row;
    const position = LOOK_BACK + row;
    const arrows = { observed: arrowsAt(observed, position), expected: expected ? arrowsAt(expected, position) : null };
    const isInFault = position - rowsLate >= origin && position - rowsLate <= faultEnd;
    // A period without a packet has no timestamp to be wrong.
    const isFaultHere = isInFault && (!stamps || arrows.observed.some(({ lane }) => lane === 'rtp'));
    const faultLanes = isFaultHere ? [track.tap] : [];
    return {
      type: 'step',
      period,
      time: reference.clock.timeOf(period),
      frameNumber: reference.hasFrameNumbers ? frameNumberOn(channel, period) : null,
      scenario: scenarios.get(period) ?? null,
      ...arrows,
      marked: arrows.expected ? differingLanes(affected, arrows.observed, arrows.expected) : faultLanes,
    };
  });
  return { steps, isWhole: count === wanted };
}

function hasWrongStep(stamps: Stamps): boolean {
  return [...stamps.values()].some(({ observed, expected }) => observed.step !== expected.step);
}

/** A tap that the capture lacks is inferred from the nearest one, and is as exact as that. */
function exactTapsOf(tracks: readonly Track[]): Tap[] {
  return LANES.filter((lane) => (tracks.find(({ tap }) => tap === lane) ?? tracks[0]).hasExactDistances);
}

/** By period of `rows`. */
function scenarioStarts(
  track: Track,
  rows: Track,
  channel: Channel,
  first: number,
  last: number,
): Map<number, Step['scenario']> {
  const [from, to] = [first, last].map((period) => periodOn(track, rows, period, channel));
  const rowOf = (period: number): number => Math.max(first, periodOn(rows, track, period, channel));
  return new Map(
    stretchesOf(track, channel, from, to).map(({ scenario, label, period }) => [
      rowOf(period),
      { id: scenario, label },
    ]),
  );
}

function differingLanes(lanes: readonly Tap[], observed: readonly Arrow[], expected: readonly Arrow[]): Tap[] {
  const wordsIn = (arrows: readonly Arrow[], lane: Tap): string =>
    arrows.flatMap((arrow) => (arrow.lane === lane ? wordsOf(arrow) : [])).join();
  return lanes.filter((lane) => wordsIn(observed, lane) !== wordsIn(expected, lane));
}
