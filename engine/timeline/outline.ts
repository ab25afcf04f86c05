import type { CaptureSummary } from '../../capture/types';
import type { Channel, Finding, Stream, Verdict } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { endpointText } from '../../correlator/words';
import type { OpenCapture } from '../types';

export interface TrackOutline extends Pick<Track, 'id' | 'tap' | 'direction' | 'codec' | 'ssrc'> {
  readonly channel: string;
  readonly startTime: number;
  readonly endTime: number;
}

export interface ChannelOutline extends Omit<Channel, 'tracks' | 'alignments' | 'streams' | 'measurements'> {
  readonly tracks: readonly number[];
  /** Indices in `CaptureOutline.streams`. */
  readonly streams: readonly number[];
  /** Worst first. */
  readonly findings: readonly number[];
  readonly startTime: number;
  readonly endTime: number;
}

export interface FindingOutline extends Omit<Finding, 'channel' | 'track' | 'occurrences'> {
  readonly channel: string;
  readonly track: number;
  readonly count: number;
  /** Where each occurrence starts and ends, in seconds. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly periods: Int32Array;
  readonly packets: Uint32Array;
}

export interface StreamOutline extends Omit<Stream, 'flow' | 'formats' | 'track'> {
  readonly source: string;
  readonly destination: string;
  readonly track: number | null;
}

/** All that the window holds of a capture: plain data, in which things refer to each other by id. */
export interface CaptureOutline {
  readonly summary: CaptureSummary;
  readonly verdict: Verdict;
  readonly warnings: readonly string[];
  readonly channels: readonly ChannelOutline[];
  /** By `Track.id`. */
  readonly tracks: readonly TrackOutline[];
  /** By `Finding.id`. */
  readonly findings: readonly FindingOutline[];
  readonly streams: readonly StreamOutline[];
  readonly holdsKeys: boolean;
}

export function outlineOf({ summary, analysis }: OpenCapture): CaptureOutline {
  const streamIndices = new Map(analysis.streams.map((stream, index) => [stream, index]));
  const findingIds = new Map(analysis.channels.map((channel) => [channel, [] as number[]]));
  for (const finding of analysis.findings) findingIds.get(finding.channel)?.push(finding.id);

  const tracks: TrackOutline[] = [];
  for (const channel of analysis.channels) {
    for (const { id, tap, direction, codec, ssrc, startTime, endTime } of channel.tracks) {
      tracks[id] = { id, tap, direction, codec, ssrc, startTime, endTime, channel: channel.id };
    }
  }
  return {
    summary,
    verdict: analysis.verdict,
    warnings: [...summary.warnings, ...analysis.warnings],
    channels: analysis.channels.map((channel) => channelOutline(channel, findingIds.get(channel) ?? [], streamIndices)),
    tracks,
    findings: analysis.findings.map(findingOutline),
    streams: analysis.streams.map(streamOutline),
    holdsKeys: analysis.keyPackets.length > 0,
  };
}

function channelOutline(channel: Channel, findings: number[], streamIndices: Map<Stream, number>): ChannelOutline {
  const { id, label, place, timeslot, subchannel, rate, call, tracks } = channel;
  const { codecSet, codecSetInferred, dtxAllowed, cipher, notes, verdict } = channel;
  return {
    ...{ id, label, place, timeslot, subchannel, rate, call },
    ...{ codecSet, codecSetInferred, dtxAllowed, cipher, notes, verdict, findings },
    tracks: tracks.map((track) => track.id),
    streams: channel.streams.flatMap((stream) => streamIndices.get(stream) ?? []),
    startTime: Math.min(...tracks.map((track) => track.startTime)),
    endTime: Math.max(...tracks.map((track) => track.endTime)),
  };
}

function findingOutline({ channel, track, occurrences, ...rest }: Finding): FindingOutline {
  return {
    ...rest,
    channel: channel.id,
    track: track.id,
    count: occurrences.length,
    starts: Float64Array.from(occurrences, ({ time }) => time),
    ends: Float64Array.from(occurrences, ({ lastPeriod }) => track.clock.timeOf(lastPeriod + 1)),
    periods: Int32Array.from(occurrences, ({ period }) => period),
    packets: Uint32Array.from(occurrences, ({ packet }) => packet),
  };
}

function streamOutline(stream: Stream): StreamOutline {
  const { transport, ssrc, payloadType, codec, packing, flow, track } = stream;
  const { packets, duplicates, lost, markers, counts, firstPacket, lastPacket } = stream;
  return {
    ...{ transport, ssrc, payloadType, codec, packing },
    ...{ packets, duplicates, lost, markers, counts, firstPacket, lastPacket },
    source: endpointText(flow.source),
    destination: endpointText(flow.destination),
    track: track?.id ?? null,
  };
}
