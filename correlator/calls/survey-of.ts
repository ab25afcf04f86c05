import type { Survey, SurveyedChannel, SurveyedTrack } from '../causes/survey';
import type { Channel, Finding } from '../model';
import type { Track } from '../track';

/** The address that a track's RTP comes from. */
export function senderOf({ streams }: Channel, track: Track): string | null {
  return streams.find((stream) => stream.track === track)?.flow.source.address ?? null;
}

export function surveyOf(channels: readonly Channel[], findings: readonly Finding[]): Survey {
  const surveyed = new Map(channels.map((channel) => [channel, surveyedChannel(channel)]));
  return {
    channels: [...surveyed.values()],
    findings: findings.map((finding) => ({
      ...finding,
      channel: surveyed.get(finding.channel)!,
      sender: senderOf(finding.channel, finding.track),
      occurrences: finding.occurrences.length,
      span: { from: finding.occurrences[0].time, to: finding.occurrences[finding.occurrences.length - 1].time },
    })),
  };
}

function surveyedChannel(channel: Channel): SurveyedChannel {
  const { call, bts, unit, trx, arfcn, timeslot, rate, gateway, subscriber } = channel;
  const tracks = channel.tracks.map((track): SurveyedTrack => {
    const { tap, direction, codec, startTime: start, endTime: end } = track;
    return { tap, direction, codec, sender: senderOf(channel, track), start, end, counts: track.counts() };
  });
  return { call, bts, unit, trx, arfcn, timeslot, rate, gateway, subscriber, tracks };
}
