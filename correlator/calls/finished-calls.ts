import type { SlotLevels } from '../air/far-calls';
import { findCauses } from '../causes/find-causes';
import type { CaptureGap } from '../channels/context';
import { ChannelNamer } from '../channels/naming';
import { warningsOf } from '../channels/notes';
import { captureVerdict, noteCausesInVerdicts } from '../channels/verdict';
import type { Analysis, JudgedCall, Occurrence } from '../model';
import type { AnalysisOptions } from '../options';
import { carriesNoSpeech } from '../rtp/other-codecs';
import { excuseJudgedLoss } from '../rules/capture-loss';
import { assemble } from './assemble';
import type { CallResult, GroupResult } from './judge-group';
import { surveyOf } from './survey-of';

type Summary = Pick<
  Analysis,
  'channels' | 'tracks' | 'streams' | 'findings' | 'causes' | 'speechlessCalls' | 'verdict' | 'warnings'
>;

const NO_CORRECTIONS: Occurrence['corrections'] = [];

/** What is kept of the calls that have been judged, and the analysis that they make together. */
export class FinishedCalls {
  private readonly groups: GroupResult[] = [];
  /** For the calls as they end. The analysis names them anew, when all BTSs are known. */
  private readonly namer = new ChannelNamer();
  private count = 0;
  private endTime = -Infinity;

  constructor(
    private readonly slotLevels: SlotLevels,
    private readonly keepsTracks: boolean,
  ) {}

  add(group: GroupResult, onCallJudged: ((call: JudgedCall) => void) | undefined): void {
    this.groups.push(group);
    for (const call of group.calls) {
      if (onCallJudged && this.isOwnCell(call)) onCallJudged(judgedCallOf(call, this.namer, this.count++));
      this.endTime = Math.max(this.endTime, call.endTime);
      if (!this.keepsTracks) freeDetail(call);
    }
  }

  /** Names open calls as they would be named if they ended now. */
  preview(open: readonly GroupResult[]): JudgedCall[] {
    const namer = this.namer.copy();
    const calls = open.flatMap((group) => group.calls).filter((call) => this.isOwnCell(call));
    return calls.map((call, position) => judgedCallOf(call, namer, this.count + position));
  }

  /** A capture may count its drops only at its end, when the calls that they struck have been judged. */
  reconsider(gap: CaptureGap, settings: AnalysisOptions['rules']): void {
    if (gap.fromTime > this.endTime) return;
    for (let position = this.groups.length - 1; position >= 0; position--) {
      const struck = this.groups[position].calls.filter(({ endTime }) => endTime >= gap.fromTime);
      for (const result of struck.flatMap(({ channels }) => channels)) {
        result.findings = result.findings.flatMap((finding) => excuseJudgedLoss(finding, gap, settings));
      }
    }
  }

  summarise(open: readonly GroupResult[]): Summary {
    const groups = [...this.groups, ...open];
    const calls = groups.flatMap((group) => group.calls).filter((call) => this.isOwnCell(call));
    const { results, findings } = assemble(calls, new ChannelNamer(), 0);
    const channels = results.map(({ channel }) => channel);
    const tracks = channels.flatMap((channel) => channel.tracks);
    tracks.forEach((track, id) => (track.id = id));

    const otherStreams = calls.flatMap((call) => call.otherStreams).sort(byFirstPacket);
    const codecs = otherStreams
      .filter(({ codec }) => !carriesNoSpeech({ codec, packing: null }))
      .map(({ codec }) => codec);
    const speechlessCalls = groups.flatMap((group) => group.speechlessCalls);
    const causes = findCauses(surveyOf(channels, findings));
    noteCausesInVerdicts(causes, findings);
    return {
      channels,
      tracks,
      streams: [...channels.flatMap((channel) => channel.streams), ...otherStreams].sort(byFirstPacket),
      findings,
      causes,
      speechlessCalls,
      verdict: captureVerdict(results, findings, causes, { codecs, speechlessCalls }),
      warnings: warningsOf(
        groups.flatMap(({ remarks }) => remarks),
        codecs,
      ),
    };
  }

  private isOwnCell({ channels }: CallResult): boolean {
    const isFar = channels.every(({ scraps }) => scraps?.every((scrap) => this.slotLevels.dwarfs(scrap)));
    return channels.length === 0 || !isFar;
  }
}

function byFirstPacket(first: { firstPacket: number }, second: { firstPacket: number }): number {
  return first.firstPacket - second.firstPacket;
}

function judgedCallOf(call: CallResult, namer: ChannelNamer, callsBefore: number): JudgedCall {
  const { results, findings } = assemble([call], namer, callsBefore);
  const channels = results.map(({ channel }) => channel);
  const streams = [...channels.flatMap((channel) => channel.streams), ...call.otherStreams];
  const { startTime, endTime, firstPacket, lastPacket } = call;
  return { channels, findings, streams, startTime, endTime, firstPacket, lastPacket };
}

function freeDetail({ channels }: CallResult): void {
  for (const result of channels) {
    const { channel } = result;
    for (const track of channel.tracks) track.free();
    channel.alignments = [];
    channel.measurements = [];
    channel.rslPackets = [];
    for (const stream of channel.streams) stream.duplicatePackets = [];
    for (const { occurrences } of result.findings) occurrences.forEach(forgetWords);
  }
}

/** The words and corrections of each occurrence would take more memory than all the rest, and no report has them. */
function forgetWords(occurrence: { message: string; corrections: Occurrence['corrections'] }): void {
  occurrence.message = '';
  occurrence.corrections = NO_CORRECTIONS;
}
