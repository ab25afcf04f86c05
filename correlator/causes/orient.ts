// A call that began before the capture has no RSL to give its directions. The other calls show which addresses are BTSs.
import { SEQUENCE_ENTRIES } from '../catalog/entries/sequence';
import type { Blame } from '../catalog/rules';
import type { Direction } from '../track';
import type { Survey, SurveyedChannel, SurveyedFinding } from './survey';

export function oriented({ channels, findings }: Survey): Survey {
  const stations = new Set(channels.flatMap(({ bts }) => bts ?? []));
  const placed = new Map(channels.map((channel) => [channel, orientedChannel(channel, stations)]));
  return {
    channels: [...placed.values()],
    findings: findings.map((finding) => {
      const channel = placed.get(finding.channel)!;
      return channel === finding.channel ? finding : orientedFinding(finding, channel);
    }),
  };
}

function orientedChannel(channel: SurveyedChannel, stations: ReadonlySet<string | null>): SurveyedChannel {
  if (channel.tracks.some(({ direction }) => direction !== 'unknown')) return channel;
  const senders = [...new Set(channel.tracks.map(({ sender }) => sender))];
  const [bts, ...otherStations] = senders.filter((sender) => stations.has(sender));
  if (bts === undefined || otherStations.length > 0) return channel;
  const tracks = channel.tracks.map((track) => ({ ...track, direction: directionFrom(track.sender, bts) }));
  return { ...channel, bts, gateway: senders.find((sender) => sender !== bts) ?? null, tracks };
}

function directionFrom(sender: string | null, bts: string | null): Direction {
  return sender === bts ? 'uplink' : 'downlink';
}

function orientedFinding(finding: SurveyedFinding, channel: SurveyedChannel): SurveyedFinding {
  const direction = directionFrom(finding.sender, channel.bts);
  const uplinkSender: Blame = finding.rule in SEQUENCE_ENTRIES ? 'ms-radio-or-bts' : 'bts';
  const sender = direction === 'uplink' ? uplinkSender : 'mgw';
  return { ...finding, channel, direction, blame: finding.blame === 'sender' ? sender : finding.blame };
}
