// What `frames --json` prints. Scripts rely on these names: add to them, but change none.
import type { Analysis, Channel, Finding } from '../../correlator/model';
import type { RuleId } from '../../correlator/catalog/rules';
import { type Direction, EntryFlag, type Tap, type Track } from '../../correlator/track';
import { FrameKind, KIND_NAMES, LEAD_IN_NAMES } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { isDistanceEstimated } from '../estimated-distance';
import { frameNumberOn } from '../frame-number';
import { type TrackChoice, tracksFitting } from '../look-up';
import { roundedSeconds } from '../formatting';

export interface FrameReport {
  readonly channel: string;
  readonly tap: Tap;
  readonly direction: Direction;
  readonly ssrc: number | null;
  readonly packet: number;
  readonly time: number;
  /** From the track's first entry. */
  readonly period: number;
  /** Of the period's first burst; null on RTP. */
  readonly frameNumber: number | null;
  /** Periods since the frame before; null for the first, and after a stretch that was not observed. */
  readonly distance: number | null;
  /** On Osmux, after a pause or a loss: `distance` comes from arrival times. */
  readonly distanceEstimated: boolean;
  readonly kind: string;
  /** Of speech, in kbit/s. */
  readonly mode: number | null;
  readonly flags: readonly string[];
  /** Rules broken at this frame, or since the one before. */
  readonly findings: readonly RuleId[];
}

export interface FrameChoice extends TrackChoice {
  readonly channel?: string;
}

const FLAG_NAMES: readonly (readonly [EntryFlag, string])[] = [
  [EntryFlag.Marker, 'marker'],
  [EntryFlag.Inhibited, 'inhibited'],
  [EntryFlag.Inferred, 'inferred'],
  [EntryFlag.AfterLoss, 'after_loss'],
];

const NO_FRAMES = [FrameKind.Idle, FrameKind.Unknown, FrameKind.Continuation, FrameKind.Unused];

/** Track by track, each in order of time. ONSET and the inhibits come before the frame that shares their period. */
export function* framesOf({ channels, findings }: Analysis, choice: FrameChoice): Generator<FrameReport> {
  const findingsByTrack = new Map<Track, Finding[]>();
  for (const finding of findings) {
    findingsByTrack.set(finding.track, [...(findingsByTrack.get(finding.track) ?? []), finding]);
  }
  for (const channel of channels.filter(({ id }) => id === (choice.channel ?? id))) {
    for (const track of tracksFitting(channel.tracks, choice)) {
      yield* framesOfTrack(channel, track, findingsByTrack.get(track) ?? []);
    }
  }
}

function* framesOfTrack(channel: Channel, track: Track, findings: readonly Finding[]): Generator<FrameReport> {
  const rulesAt = rulesByEntry(track, findings);
  let previousPeriod: number | null = null;
  for (let index = 0; index < track.length; index++) {
    if (track.has(index, EntryFlag.AfterUnknown)) previousPeriod = null;
    const leadIn = LEAD_IN_NAMES[track.leadInOf(index)];
    if (!leadIn && !holdsFrame(track, index)) continue;

    const period = track.periods[index];
    const distance = previousPeriod === null ? null : period - previousPeriod;
    const frame = frameAt(channel, track, index, distance, rulesAt.get(index) ?? []);
    if (leadIn) yield { ...frame, kind: leadIn, mode: null, flags: [], findings: [] };
    if (holdsFrame(track, index)) yield leadIn ? { ...frame, distance: 0 } : frame;
    previousPeriod = period;
  }
}

function frameAt(channel: Channel, track: Track, index: number, distance: number | null, rules: RuleId[]): FrameReport {
  const period = track.periods[index];
  const kind: FrameKind = track.kinds[index];
  const modeName = kind === FrameKind.Speech ? codecOf(track.codec).modeNames.at(track.modes[index]) : undefined;
  return {
    channel: channel.id,
    tap: track.tap,
    direction: track.direction,
    ssrc: track.ssrc,
    packet: track.packets[index],
    time: roundedSeconds(track.timeOf(index)),
    period: period - track.periods[0],
    frameNumber: !track.hasFrameNumbers || channel.rate === null ? null : frameNumberOn(channel, period),
    distance,
    distanceEstimated: distance !== null && isDistanceEstimated(track, index),
    kind: KIND_NAMES[kind],
    mode: modeName === undefined ? null : Number(modeName),
    flags: FLAG_NAMES.filter(([flag]) => track.has(index, flag)).map(([, name]) => name),
    findings: rules,
  };
}

function holdsFrame(track: Track, index: number): boolean {
  return !NO_FRAMES.includes(track.kinds[index]);
}

/** A fault in a period without a frame, such as a missing SID, goes to the next frame. */
function rulesByEntry(track: Track, findings: readonly Finding[]): Map<number, RuleId[]> {
  const rules = new Map<number, RuleId[]>();
  const occurrences = findings.flatMap(({ rule, occurrences }) => occurrences.map(({ period }) => ({ rule, period })));
  let lastFrame = track.length - 1;
  while (lastFrame > 0 && !holdsFrame(track, lastFrame)) lastFrame--;
  let index = 0;
  for (const { rule, period } of occurrences.sort((first, second) => first.period - second.period)) {
    while (index < lastFrame && (track.periods[index] < period || !holdsFrame(track, index))) index++;
    rules.set(index, [...new Set([...(rules.get(index) ?? []), rule])]);
  }
  return rules;
}
