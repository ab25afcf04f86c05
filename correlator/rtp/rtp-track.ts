import { KIND_NAMES, FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import type { CaptureClock } from '../capture-clock';
import type { Stream } from '../model';
import type { Tolerances } from '../options';
import type { DelayRise } from './timing/delay-course';
import { stretchesFrom } from './timing/timestamp-check';
import { checkTimestamps, type TimingEvidence } from './timing/timestamps';
import type { Direction, Track } from '../track';
import { DelayProfile } from './timing/delay-profile';
import { Delays } from './timing/delays';
import { FrameRows } from './frame-rows';
import { type OrderedStream, putInOrder } from './order';
import type { Scratch } from './scratch';
import type { StreamRecording } from './stream-recording';
import { type RtpFacts, RtpTrackBuilder } from './track-builder';

/** Entries after an anchor among which the least delayed one places it. */
const ANCHOR_SAMPLE = 100;

const NO_TIMING: TimingEvidence = { hits: [], rises: [] };

export interface RtpTrack extends Omit<RtpFacts, 'arrivals' | 'breaks'> {
  readonly track: Track;
  readonly recordings: readonly StreamRecording[];
  readonly streams: Stream[];
  readonly file: number;
  readonly isClockUsable: boolean;
  /** Between the least and the most lateness of its entries, in seconds. */
  readonly latenessSpread: number;
  readonly delayRises: readonly DelayRise[];
  /** Null where capture times or timestamps are missing. */
  readonly delayProfile: DelayProfile | null;
  /** When an entry's packet was captured, as the packet list has it. */
  captureTimeOf(index: number): number;
}

/** Turns successive streams of one direction into a track. */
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
    const order = putInOrder(recording, rows);
    const counts = builder.add(rows, order);
    return describeStream(recording, order, namedCounts(counts), track);
  });

  const { isOsmux } = facts;
  track.hasExactDistances = !isOsmux;
  const delays = new Delays(track, facts.arrivals);
  const breaks = new Set(facts.breaks);
  const { isClockUsable } = delays;
  const isTimed = isClockUsable && !isOsmux && track.length > 0;
  const toleranceSeconds = tolerances.timestampDriftMs / 1000;
  const timing = isTimed ? checkTimestamps({ track, delays, toleranceSeconds, captureClock, breaks }) : NO_TIMING;
  const timestampBreaks = new Set(breaks);
  for (const { peak } of timing.rises) timestampBreaks.delete(peak);
  setClock(track, delays, breaks);
  return {
    isOsmux,
    parts: facts.parts,
    flowing: facts.flowing,
    requests: facts.requests,
    track,
    recordings,
    streams,
    file: recordings[0].file,
    hits: facts.hits.concat(timing.hits),
    isClockUsable,
    latenessSpread: delays.latenessSpread,
    delayRises: timing.rises,
    delayProfile: isTimed ? new DelayProfile(delays, track.length, timestampBreaks) : null,
    captureTimeOf: delays.captureTimes(),
  };
}

export function describeOtherStream(recording: StreamRecording, { rows }: Scratch): Stream {
  return describeStream(recording, putInOrder(recording, recording.log.readInto(rows)), null, null);
}

function describeStream(
  recording: StreamRecording,
  { duplicatePackets: repeats, lost, markers }: OrderedStream,
  counts: Stream['counts'],
  track: Track | null,
): Stream {
  const { copies, format } = recording;
  const copied = copies.reduce((sum, copy) => sum + copy.packets, 0);
  return {
    transport: recording.transport,
    flow: recording.flow,
    copies: copies.map((copy) => copy.flow),
    ssrc: recording.ssrc,
    payloadType: recording.payloadType,
    codec: format.codec,
    packing: format.packing,
    formats: recording.formats,
    packets: recording.packets + copied,
    duplicates: repeats.length + copied,
    duplicatePackets: track ? repeats.concat(...copies.map(packetsOf)) : [],
    lost,
    markers,
    counts,
    firstPacket: recording.firstPacket,
    lastPacket: recording.lastPacket,
    track,
  };
}

function packetsOf({ log }: StreamRecording): number[] {
  const rows = log.readInto(new FrameRows());
  return Array.from({ length: rows.length }, (_, row) => rows.packet(row));
}

function namedCounts(counts: readonly number[]): Record<string, number> {
  const named: Record<string, number> = {};
  for (let kind = FrameKind.Speech; kind < counts.length; kind++) {
    if (counts[kind] > 0) named[KIND_NAMES[kind]] = counts[kind];
  }
  return named;
}

function setClock(track: Track, delays: Delays, breaks: Set<number>): void {
  if (!delays.isClockUsable) {
    track.clock.anchor(0, delays.arrivalOf(0));
    return;
  }
  for (const { start, end } of stretchesFrom(breaks, track.length)) {
    const period = track.periods[start];
    const delay = delays.least(start, Math.min(end - 1, start + ANCHOR_SAMPLE));
    track.clock.anchor(period, period * PERIOD_SECONDS + delay, track.periods[Math.max(0, start - 1)]);
    const placedDelay = track.timeOf(start) - period * PERIOD_SECONDS;
    delays.storeLateness(start, end, placedDelay);
  }
}
