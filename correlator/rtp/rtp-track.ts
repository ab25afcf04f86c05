import { KIND_NAMES, FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import type { CaptureClock } from '../capture-clock';
import type { Stream } from '../model';
import type { Tolerances } from '../options';
import { checkTimestamps } from '../rules/timestamps';
import type { Direction, Track } from '../track';
import { Delays } from './delays';
import { type OrderedStream, putInOrder } from './order';
import type { Scratch } from './scratch';
import type { StreamRecording } from './stream-recording';
import { type RtpFacts, RtpTrackBuilder } from './track-builder';

/** Entries after an anchor among which the least delayed one places it. */
const ANCHOR_SAMPLE = 100;

export interface RtpTrack extends Omit<RtpFacts, 'arrivals' | 'breaks'> {
  readonly track: Track;
  readonly recordings: readonly StreamRecording[];
  readonly streams: Stream[];
  readonly file: number;
  readonly isClockUsable: boolean;
}

/** Turns successive AMR streams of one direction into a track, and frees their logs. */
export function buildRtpTrack(
  recordings: readonly StreamRecording[],
  direction: Direction,
  tolerances: Tolerances,
  captureClock: CaptureClock,
  scratch: Scratch,
): RtpTrack {
  const builder = new RtpTrackBuilder(recordings, direction, tolerances.lossRun, scratch);
  const { track, facts } = builder;
  const streams = recordings.map((recording) => {
    const rows = recording.log.readInto(scratch.rows);
    recording.log.clear();
    const order = putInOrder(recording, rows);
    const counts = builder.add(rows, order);
    return describeStream(recording, order, namedCounts(counts), track);
  });

  const { isOsmux } = facts;
  track.hasExactDistances = !isOsmux;
  const delays = new Delays(track, facts.arrivals);
  const breaks = new Set(facts.breaks);
  let { hits } = facts;
  if (delays.isClockUsable && !isOsmux) {
    const toleranceSeconds = tolerances.timestampDriftMs / 1000;
    hits = hits.concat(checkTimestamps({ track, delays, toleranceSeconds, captureClock, breaks }));
  }
  setClock(track, delays, breaks);
  return { ...facts, track, recordings, streams, file: recordings[0].file, hits, isClockUsable: delays.isClockUsable };
}

export function describeOtherStream(recording: StreamRecording, { rows }: Scratch): Stream {
  return describeStream(recording, putInOrder(recording, recording.log.readInto(rows)), null, null);
}

function describeStream(
  recording: StreamRecording,
  { duplicates, lost, markers }: OrderedStream,
  counts: Stream['counts'],
  track: Track | null,
): Stream {
  const { transport, flow, ssrc, payloadType, formats, packets, firstPacket, lastPacket } = recording;
  const identity = { transport, flow, ssrc, payloadType, ...recording.format, formats };
  return { ...identity, packets, duplicates, lost, markers, counts, firstPacket, lastPacket, track };
}

function namedCounts(counts: Uint32Array): Record<string, number> {
  const named = KIND_NAMES.map((name, kind) => [name, counts[kind]] as const);
  return Object.fromEntries(named.filter(([, count], kind) => count > 0 && kind > FrameKind.Unknown));
}

function setClock(track: Track, delays: Delays, breaks: Set<number>): void {
  if (!delays.isClockUsable) {
    track.clock.anchor(0, delays.arrivalOf(0));
    return;
  }
  const starts = [...breaks].sort((first, second) => first - second);
  starts.forEach((start, position) => {
    const end = starts[position + 1] ?? track.length;
    const period = track.periods[start];
    const delay = delays.least(start, Math.min(end - 1, start + ANCHOR_SAMPLE));
    track.clock.anchor(period, period * PERIOD_SECONDS + delay, track.periods[Math.max(0, start - 1)]);
    const placedDelay = track.timeOf(start) - period * PERIOD_SECONDS;
    delays.storeLateness(start, end, placedDelay);
  });
}
