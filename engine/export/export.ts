import type { Task } from '../../capture/types';
import type { Channel } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { whyNoSound } from '../../dissectors/codec';
import { codecOf } from '../../dissectors/known-codecs';
import { markupText } from '../drawing/markup';
import { nameOfTrack } from '../drawing/names';
import { buildLadder } from '../ladder/build';
import { onePerDirection } from '../ladder/directions';
import { ladderPicture } from '../ladder/draw';
import { mscgenText } from '../ladder/mscgen';
import { withTimestamps } from '../ladder/timestamps';
import type { Ladder, LadderSubject } from '../ladder/types';
import { audibleTrack, trackAt } from '../look-up';
import { spanAround, spanOfTracks, type TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { csvText } from './csv';
import type { ExportRequest } from './formats';
import { planPcapng } from './pcapng';
import { reportText } from './html/report';
import { type Scope, scopeOf } from './scope';

const MOST_LADDERS = 100;
const MOST_LADDER_ROWS = 5000;
const PICTURE_WIDTH = 1000;
/** Seconds heard before and after a finding. */
const SOUND_MARGIN = 2;
/** A track with less than this share of the best track's speech is undecodable or nearly mute. */
const AUDIBLE_SHARE = 0.1;

export interface Export {
  /** The file, piece by piece. Nothing is computed until a piece is asked for. */
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** What the user should know before passing the file on. */
  readonly warnings: readonly string[];
  /** What was chosen in the user's place, if anything. */
  readonly choice?: string;
}

export async function prepareExport(open: OpenCapture, request: ExportRequest, task?: Task): Promise<Export> {
  const scope = scopeOf(open.analysis, request);
  switch (request.format) {
    case 'pcapng':
      return planPcapng(open, scope, task);
    case 'html':
      return reportExport(open, scope, request);
    case 'csv':
      return textExport(csvText(scope.findings, open.analysis.causes, request.showsIdentities));
    case 'svg':
      return textExport([markupText(ladderPicture(await laddersOf(open, scope, request), PICTURE_WIDTH)), '\n']);
    case 'msc':
      return textExport([mscgenText(await laddersOf(open, scope, request))]);
    case 'wav':
    case 'amr':
      return soundExport(open, scope, request);
  }
}

function textExport(pieces: Iterable<string>): Export {
  function* encoded(): Generator<Uint8Array> {
    for (const piece of pieces) yield new TextEncoder().encode(piece);
  }
  return { chunks: encoded(), warnings: [] };
}

async function reportExport(open: OpenCapture, scope: Scope, request: ExportRequest): Promise<Export> {
  const { occurrence = 0, showsIdentities = false } = request;
  const analysis = await withTimestamps(open, findingsToDraw(scope, scope.finding ? occurrence : 0));
  return textExport(reportText({ ...open, analysis }, scope, occurrence, showsIdentities));
}

function findingsToDraw({ findings }: Scope, occurrence: number): LadderSubject[] {
  return findings.slice(0, MOST_LADDERS).map(({ id }) => ({ finding: id, occurrence }));
}

function firstChannel({ channels }: Scope): Channel {
  if (channels.length === 0) throw new Error('The capture holds no speech channel, so there is nothing to export.');
  return channels[0];
}

/** The ladders of a finding, a cause or all findings of the capture; else those of each channel in each direction. */
async function laddersOf(open: OpenCapture, scope: Scope, request: ExportRequest): Promise<Ladder[]> {
  const { span, track, occurrence = 0, unfolded } = request;
  let subjects: LadderSubject[];
  const isOfFindings = scope.extent === 'capture' || scope.extent === 'cause';
  if (scope.finding || (isOfFindings && scope.findings.length > 0 && track === undefined && !span)) {
    subjects = findingsToDraw(scope, occurrence);
  } else {
    const channels = scope.extent === 'call' ? scope.channels : [firstChannel(scope)];
    const ofChannels = channels.flatMap((channel) => onePerDirection(channel.tracks));
    const tracks = track === undefined ? ofChannels : [trackAt(open.analysis, track)];
    subjects = tracks.map((each) => ({ track: each.id, ...(span ?? spanOfTracks([each])) }));
  }
  const analysis = await withTimestamps(open, subjects);
  return subjects.map((subject) => buildLadder(analysis, { subject, unfolded, mostRows: MOST_LADDER_ROWS }));
}

function firstAudible({ tracks }: Channel): Track {
  const speech = tracks.map((track) => track.counts().speech ?? 0);
  return tracks[speech.findIndex((count) => count >= Math.max(...speech) * AUDIBLE_SHARE)];
}

async function soundExport(open: OpenCapture, scope: Scope, request: ExportRequest): Promise<Export> {
  const finding = scope.extent === 'cause' ? scope.findings[0] : scope.finding;
  const isChosen = request.track !== undefined;
  const track = isChosen
    ? trackAt(open.analysis, request.track)
    : audibleTrack(open.analysis, finding?.track ?? firstAudible(firstChannel(scope)));
  const obstacle = whyNoSound(codecOf(track.codec));
  if (obstacle !== null) throw new Error(obstacle);
  const aroundFinding = finding && spanAround(finding, [finding.occurrences[request.occurrence ?? 0]], SOUND_MARGIN);
  const span = within(request.span ?? aroundFinding ?? spanOfTracks([track]), track);
  const choice = isChosen ? undefined : `The sound is track ${nameOfTrack(track)} of channel ${scope.channels[0].id}.`;
  if (request.format === 'wav') {
    const { wavChunks } = await import('../audio/pcm');
    return { chunks: wavChunks(open, track, span), warnings: [], choice };
  }
  const { planFrames } = await import('../audio/frame-plan');
  const { storageChunks } = await import('../audio/storage');
  return { chunks: storageChunks(open, planFrames(track, span)), warnings: [], choice };
}

function within(span: TimeSpan, track: Track): TimeSpan {
  const { startTime, endTime } = track;
  const common = { from: Math.max(span.from, startTime), to: Math.min(span.to, endTime) };
  if (common.from < common.to) return common;
  throw new Error(`The track has no sound then: it runs from ${startTime.toFixed(3)} s to ${endTime.toFixed(3)} s.`);
}
