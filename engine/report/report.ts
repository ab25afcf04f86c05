import { senderOf } from '../../correlator/calls/survey-of';
import type { Cause } from '../../correlator/causes/cause';
import type { Channel, Finding, Stream } from '../../correlator/model';
import { RULES } from '../../correlator/catalog/rules';
import type { Track } from '../../correlator/track';
import { endpointText } from '../../correlator/phrases';
import { listCalls } from './calls/list-calls';
import type { AnalysedCapture } from '../types';
import { bitRatesOf, clockTimeOf, findingNumber, roundedSeconds } from '../formatting';
import {
  type CaptureReport,
  type CauseReport,
  type ChannelReport,
  type FindingReport,
  type Report,
  REPORT_SCHEMA,
  type StreamReport,
  type TrackReport,
} from './schema';

export type { ChannelReport, FindingReport, Report, StreamReport, TrackReport };
export { REPORT_SCHEMA };

export function reportOf(capture: AnalysedCapture): Report {
  const { analysis } = capture;
  const channelIds = new Map(analysis.channels.flatMap(({ id, streams }) => streams.map((stream) => [stream, id])));
  return {
    schema: REPORT_SCHEMA,
    capture: captureReportOf(capture),
    verdict: analysis.verdict,
    warnings: warningsOf(capture),
    causes: analysis.causes.map(causeReportOf),
    calls: listCalls(capture),
    streams: analysis.streams.map((stream) => streamReportOf(stream, channelIds.get(stream) ?? null)),
    channels: analysis.channels.map(channelReportOf),
    findings: analysis.findings.map(findingReportOf),
  };
}

export function warningsOf({ summary, analysis }: AnalysedCapture): string[] {
  return [...summary.warnings, ...analysis.warnings];
}

function captureReportOf({ summary, protocols }: AnalysedCapture): CaptureReport {
  const { packets, truncated, files, epoch, duration } = summary;
  return {
    packets,
    truncated,
    start: clockTimeOf(epoch, 0),
    duration: roundedSeconds(duration),
    files,
    protocols,
  };
}

export function causeReportOf(cause: Cause, position: number): CauseReport {
  return { number: position + 1, ...cause, findings: cause.findings.map((id) => findingNumber({ id })) };
}

function streamReportOf(stream: Stream, channel: string | null): StreamReport {
  return {
    ssrc: stream.ssrc,
    source: endpointText(stream.flow.source),
    destination: endpointText(stream.flow.destination),
    transport: stream.transport,
    payloadType: stream.payloadType,
    codec: stream.codec,
    packing: stream.packing,
    packets: stream.packets,
    duplicates: stream.duplicates,
    lost: stream.lost,
    markers: stream.markers,
    counts: stream.counts,
    firstPacket: stream.firstPacket,
    lastPacket: stream.lastPacket,
    channel,
  };
}

function channelReportOf(channel: Channel): ChannelReport {
  return { id: channel.id, call: channel.call, ...channelFactsOf(channel) };
}

/** What does not depend on the capture's other calls. */
export function channelFactsOf(channel: Channel): Omit<ChannelReport, 'id' | 'call'> {
  return {
    label: channel.label,
    place: channel.place,
    bts: channel.bts,
    gateway: channel.gateway,
    unit: channel.unit,
    arfcn: channel.arfcn,
    trx: channel.trx,
    timeslot: channel.timeslot,
    subchannel: channel.subchannel,
    rate: channel.rate,
    subscriber: channel.subscriber,
    sipParties: channel.sipParties,
    ending: channel.ending,
    codecSet: bitRatesOf(channel.codecSet, channel.tracks[0].codec),
    codecSetInferred: channel.codecSetInferred,
    dtxAllowed: channel.dtxAllowed,
    cellDtx: channel.cellDtx,
    cipher: channel.cipher,
    verdict: channel.verdict,
    notes: channel.notes,
    tracks: channel.tracks.map((track) => trackReportOf(channel, track)),
  };
}

function trackReportOf(channel: Channel, track: Track): TrackReport {
  const { tap, direction, ssrc, codec } = track;
  const [start, end] = [track.startTime, track.endTime].map(roundedSeconds);
  return { tap, direction, ssrc, sender: senderOf(channel, track), codec, start, end, counts: track.counts() };
}

function findingReportOf(finding: Finding): FindingReport {
  return { number: findingNumber(finding), channel: finding.channel.id, ...findingFactsOf(finding) };
}

/** What does not depend on the capture's other calls. */
export function findingFactsOf(finding: Finding): Omit<FindingReport, 'number' | 'channel'> {
  const { title, authority } = RULES[finding.rule];
  return {
    rule: finding.rule,
    title,
    severity: finding.severity,
    tap: finding.tap,
    direction: finding.direction,
    blame: finding.blame,
    message: finding.message,
    heard: finding.heard,
    knownCause: finding.knownCause,
    authority,
    consequences: finding.consequences,
    packets: finding.occurrences.map(({ packet }) => packet),
    times: finding.occurrences.map(({ packetTime }) => roundedSeconds(packetTime)),
    starts: finding.occurrences.map(({ time }) => roundedSeconds(time)),
    sender: senderOf(finding.channel, finding.track),
    cost: { direction: finding.costDirection, ...finding.cost },
    distance: finding.distance,
  };
}
