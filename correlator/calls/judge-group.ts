// From the recordings of a call to its channels and findings.
import { isJudged } from '../../dissectors/known-codecs';
import { type Scrap, scrapOf } from '../air/far-calls';
import { bindByPayload } from '../channels/bind-by-payload';
import { buildChannel, type BuildResources } from '../channels/build-channel';
import { gapsShownBy, markGaps } from '../channels/capture-gaps';
import type { CaptureGap, ChannelContext } from '../channels/context';
import { groupRecordings } from '../channels/group';
import { type SitedChannel, siteOf } from '../channels/naming';
import { remarksOn } from '../channels/notes';
import { type AirObstacle, dtxUseOf, type WeighedChannel } from '../channels/verdict';
import { joinLegs } from '../legs/join-legs';
import { findRelays } from '../legs/relays';
import type { SpeechlessCall, Stream } from '../model';
import { describeOtherStream } from '../rtp/rtp-track';
import { judge, type UnnumberedFinding } from '../rules/judge';
import type { CallRegistry } from '../signalling/call-registry';
import type { CallGroup } from './open-calls';
import { speechlessCallsOf } from './speechless-calls';

export interface ChannelResult extends SitedChannel, WeighedChannel {
  findings: readonly UnnumberedFinding[];
  readonly isProvisional: boolean;
  /** Set if it is nothing but faint scraps, which a later call may show to be another cell's. */
  readonly scraps: readonly Scrap[] | null;
}

export interface CallResult {
  readonly channels: readonly ChannelResult[];
  /** Those that have no track, as their codec is not judged. */
  readonly otherStreams: readonly Stream[];
  readonly startTime: number;
  readonly endTime: number;
  readonly firstPacket: number;
  readonly lastPacket: number;
}

export interface GroupResult {
  readonly calls: readonly CallResult[];
  /** Whole sentences about speech that is not judged. */
  readonly remarks: readonly string[];
  readonly speechlessCalls: readonly SpeechlessCall[];
}

/** What a group has shown that bears on other calls. */
export interface GroupEvidence {
  readonly contexts: readonly ChannelContext[];
  readonly captureGaps: readonly CaptureGap[];
}

/** The streams of `group` have been described, and its radio recordings are changed. */
export function judgeGroup(
  group: CallGroup,
  registry: CallRegistry,
  resources: BuildResources,
  isProvisional: boolean,
): { result: GroupResult; evidence: GroupEvidence } {
  const { options, scratch } = resources;
  const judged = group.streams.filter(({ format }) => isJudged(format));
  const drafts = bindByPayload(groupRecordings(group.radio, judged, registry), scratch.rows);
  const captureGaps = [...resources.captureGaps];
  const contexts = drafts.flatMap((draft) => buildChannel(draft, { ...resources, captureGaps }) ?? []);
  const ownGaps = gapsShownBy(contexts);
  captureGaps.push(...ownGaps);
  for (const { radio } of contexts) for (const track of radio.keys()) markGaps(track, captureGaps);

  const legs = contexts.flatMap(({ rtp }) => [...rtp.values()].filter(({ track }) => track.length > 0));
  const relays = contexts.length > 1 || legs.length > 2 ? findRelays(legs) : [];
  const judgements = judge(contexts, relays, options.rules);
  const results = new Map(
    contexts.map((context, index): [ChannelContext, ChannelResult] => {
      const { channel } = context;
      const dtx = dtxUseOf(channel, obstacleOf(context));
      return [
        context,
        { channel, site: siteOf(context), dtx, ...judgements[index], isProvisional, scraps: scrapsOf(context) },
      ];
    }),
  );

  const calls = joinLegs(contexts, relays).map((joined) => ({
    channels: joined.map((context) => results.get(context)!),
    otherStreams: [],
    ...extentOf(joined),
  }));
  const others = group.streams
    .filter(({ format }) => !isJudged(format))
    .map((recording): CallResult => {
      const { firstTime: startTime, lastTime: endTime, firstPacket, lastPacket } = recording;
      return {
        channels: [],
        otherStreams: [describeOtherStream(recording, scratch)],
        startTime,
        endTime,
        firstPacket,
        lastPacket,
      };
    });
  return {
    result: {
      calls: [...calls, ...others],
      remarks: remarksOn(group.streams),
      speechlessCalls: speechlessCallsOf(group, registry),
    },
    evidence: { contexts, captureGaps: ownGaps },
  };
}

function obstacleOf({ call, radio, channel }: ChannelContext): AirObstacle | null {
  if (channel.tracks.every(({ isSketch }) => isSketch)) return 'sketch';
  const presences = [...radio.values()].map(({ presence }) => presence);
  if (!presences.some(({ isUndecodable }) => isUndecodable)) return null;
  const lacksFrequencies = Boolean(call?.hopping && !call.hopping.arfcns);
  return lacksFrequencies || presences.some(({ isHoppingLost }) => isHoppingLost) ? 'hopping' : 'undecodable';
}

function scrapsOf({ radio, rtp, logs }: ChannelContext): Scrap[] | null {
  const scraps = [...radio.values()].map(({ recording }) => scrapOf(recording));
  return rtp.size + logs.length === 0 && scraps.every((scrap) => scrap !== null) ? scraps : null;
}

function extentOf(contexts: readonly ChannelContext[]): Omit<CallResult, 'channels' | 'otherStreams'> {
  const tracks = contexts.flatMap(({ channel }) => channel.tracks);
  const streams = contexts.flatMap(({ channel }) => channel.streams);
  const calls = contexts.flatMap(({ call }) => call ?? []);
  const packets = [
    ...tracks.flatMap(({ packets, length }) => [packets[0], packets[length - 1]]),
    ...[...streams, ...calls].flatMap(({ firstPacket, lastPacket }) => [firstPacket, lastPacket]),
    ...calls.map(({ endPacket }) => endPacket),
  ].filter((packet) => packet > 0 && packet < Infinity);
  return {
    startTime: tracks.reduce((least, { startTime }) => Math.min(least, startTime), Infinity),
    endTime: tracks.reduce((most, { endTime }) => Math.max(most, endTime), -Infinity),
    firstPacket: packets.reduce((least, packet) => Math.min(least, packet), Infinity),
    lastPacket: packets.reduce((most, packet) => Math.max(most, packet), 0),
  };
}
