import type { CaptureSummary } from '../../capture/types';
import type { Finding, Stream } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { nameAmong } from '../drawing/names';
import { reportOf } from '../report/report';
import type { ChannelReport, FindingReport, Report, StreamReport, TrackReport } from '../report/report';
import type { CallReport, CauseReport } from '../report/schema';
import type { AnalysedCapture } from '../types';

export interface TrackOutline
  extends
    Omit<TrackReport, 'codec' | 'start' | 'end'>,
    Pick<Track, 'id' | 'codec' | 'hasExactDistances' | 'hasFrameNumbers'> {
  /** Stays while a live capture grows, as do the keys of channels and findings. Their ids may change. */
  readonly key: string;
  /** Such as "UL air". */
  readonly name: string;
  readonly channel: string;
  readonly startTime: number;
  readonly endTime: number;
}

export interface ChannelOutline extends Omit<ChannelReport, 'tracks'> {
  readonly key: string;
  readonly tracks: readonly number[];
  /** Worst first. */
  readonly findings: readonly number[];
  readonly startTime: number;
  readonly endTime: number;
}

export interface FindingOutline
  extends
    Omit<FindingReport, 'rule' | 'consequences' | 'packets' | 'times' | 'starts'>,
    Pick<Finding, 'rule' | 'consequences'> {
  readonly id: number;
  readonly key: string;
  /** Its call is still open, so what comes later may change or withdraw it. */
  readonly isProvisional: boolean;
  readonly track: number;
  /** The `number` of its cause, if it has one. */
  readonly cause: number | null;
  readonly count: number;
  /** Where each occurrence starts and ends, in seconds. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly periods: Int32Array;
  readonly packets: Uint32Array;
  readonly packetTimes: Float64Array;
}

export interface StreamOutline extends Omit<StreamReport, 'packing'>, Pick<Stream, 'packing'> {
  readonly track: number | null;
}

export interface CallOutline extends CallReport {
  readonly key: string;
}

export interface CauseOutline extends Omit<CauseReport, 'findings'> {
  /** Their ids, worst first. */
  readonly findings: readonly number[];
}

/** All that the window holds of a capture: the report, with the ids and times that it takes to point at things. */
export interface CaptureOutline extends Pick<Report, 'capture' | 'verdict' | 'warnings'> {
  readonly summary: CaptureSummary;
  readonly channels: readonly ChannelOutline[];
  /** By `Track.id`. */
  readonly tracks: readonly TrackOutline[];
  /** By `Finding.id`. */
  readonly findings: readonly FindingOutline[];
  readonly streams: readonly StreamOutline[];
  /** Costliest first, as are the calls. */
  readonly causes: readonly CauseOutline[];
  readonly calls: readonly CallOutline[];
  readonly holdsKeys: boolean;
  readonly holdsIdentities: boolean;
}

export function outlineOf(analysed: AnalysedCapture): CaptureOutline {
  const { summary, analysis } = analysed;
  const report = reportOf(analysed);
  const findingIds = new Map(analysis.channels.map((channel) => [channel, [] as number[]]));
  for (const finding of analysis.findings) findingIds.get(finding.channel)?.push(finding.id);

  const tracks: TrackOutline[] = [];
  const channels = analysis.channels.map((channel, index): ChannelOutline => {
    channel.tracks.forEach((track, position) => {
      const { id, codec, hasExactDistances, hasFrameNumbers, startTime, endTime } = track;
      const name = nameAmong(track, channel.tracks);
      tracks[id] = {
        ...report.channels[index].tracks[position],
        id,
        key: `${channel.key} ${track.tap} ${track.direction} ${track.ssrc}`,
        name,
        codec,
        hasExactDistances,
        hasFrameNumbers,
        startTime,
        endTime,
        channel: channel.id,
      };
    });
    return {
      ...report.channels[index],
      key: channel.key,
      tracks: channel.tracks.map(({ id }) => id),
      findings: findingIds.get(channel) ?? [],
      startTime: Math.min(...channel.tracks.map(({ startTime }) => startTime)),
      endTime: Math.max(...channel.tracks.map(({ endTime }) => endTime)),
    };
  });
  const channelKeys = new Map(channels.map(({ id, key }) => [id, key]));
  const calls = report.calls.map((call) => ({ ...call, key: channelKeys.get(call.channels[0]) ?? `${call.start}` }));
  const causes = analysis.causes.map(({ findings }, position) => ({ ...report.causes[position], findings }));
  const causeOf = new Map(causes.flatMap(({ number, findings }) => findings.map((id) => [id, number])));
  return {
    ...report,
    calls,
    causes,
    summary,
    channels,
    tracks,
    findings: analysis.findings.map((finding) => ({
      ...findingOutline(finding, report.findings[finding.id]),
      cause: causeOf.get(finding.id) ?? null,
    })),
    streams: analysis.streams.map(({ track, packing }, index) => ({
      ...report.streams[index],
      packing,
      track: track?.id ?? null,
    })),
    holdsKeys: analysis.keyPackets.length > 0,
    holdsIdentities: analysis.identityPackets.length > 0,
  };
}

function findingOutline(
  { id, key, isProvisional, rule, consequences, track, occurrences }: Finding,
  { starts, times, packets, ...report }: FindingReport,
): Omit<FindingOutline, 'cause'> {
  return {
    ...report,
    id,
    key,
    isProvisional,
    rule,
    consequences,
    track: track.id,
    count: occurrences.length,
    starts: Float64Array.from(starts),
    ends: Float64Array.from(occurrences, ({ lastPeriod }) => track.clock.timeOf(lastPeriod + 1)),
    periods: Int32Array.from(occurrences, ({ period }) => period),
    packets: Uint32Array.from(packets),
    packetTimes: Float64Array.from(times),
  };
}
