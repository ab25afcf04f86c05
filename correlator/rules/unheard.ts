// A frame that is not on the air is its sender's fault only if it would have been heard.
import { FrameKind } from '../../dissectors/frame';
import { Reception } from '../../dissectors/um/types';
import { Audibility } from '../air/audibility';
import type { RadioRecording } from '../air/radio-recording';
import { type ChannelContext, pairingFrom, pairingInto } from '../channels/context';
import { addTo } from '../channels/draft';
import { isDecoded } from '../kinds';
import { EntryFlag, type Track } from '../track';
import type { RuleId } from './catalog';
import type { Hit } from './hit';

/** The accepted chance that fades alone make one of a track's findings. */
const ACCEPTED_RISK = 0.01;

/** The rules that rest on a period being empty, and the frames that count the chances for a fade to break each. */
const FADED_FRAMES: Partial<Record<RuleId, readonly FrameKind[]>> = {
  'sid-update-missing': [FrameKind.SidUpdate],
  'sid-first-missing': [FrameKind.SidFirst, FrameKind.SidFirstP1],
  'sid-first-p2-missing': [FrameKind.SidFirstP1],
  'speech-gap': [FrameKind.Speech],
  'onset-missing': [FrameKind.SidFirst, FrameKind.SidFirstP1],
};

/** Turns the hits of a received air track that fades may explain into radio loss. */
export function excuseFades(context: ChannelContext, recording: RadioRecording, hits: readonly Hit[]): Hit[] {
  const audibility = new Audibility(recording);
  if (audibility.vanishingShare === 0) return [...hits];

  const byRule = new Map<RuleId, Hit[]>();
  for (const hit of hits) if (restsOnEmptiness(recording, hit)) addTo(byRule, hit.rule, hit);
  const excused = new Set([...byRule.values()].flatMap((habit) => explainedByFades(audibility, habit)));
  return [
    ...hits.map((hit) => (excused.has(hit) ? fadeHit(hit.track, hit.period, hit.lastPeriod) : hit)),
    ...heardOnlyElsewhere(context, recording.track, audibility),
  ];
}

/** Bursts that were received without the frame in them need no further proof. */
function restsOnEmptiness({ track, reception }: RadioRecording, hit: Hit): boolean {
  if (!(hit.rule in FADED_FRAMES)) return false;
  const index = track.indexAt(hit.period);
  const isPlain = hit.rule === 'onset-missing' && reception.at(index) === Reception.Clean && track.has(index, EntryFlag.Flawless);
  return !isPlain && emptyPeriodsOf(hit).every((period) => track.kindAt(period) === FrameKind.Idle);
}

/** `hits` are of one rule. Of those that no level vouches for, as many go as chance could have made: the rest is a habit. */
function explainedByFades(audibility: Audibility, hits: readonly Hit[]): Hit[] {
  const [{ rule, track }] = hits;
  const traced = new Set(hits.filter((hit) => emptyPeriodsOf(hit).every((period) => audibility.holdsTrace(period))));
  const chances = track.kinds.subarray(0, track.length).filter((kind) => FADED_FRAMES[rule]?.includes(kind)).length;
  const byChance = mostByChance((chances + hits.length) * audibility.vanishingShare);
  if (byChance === 0) return [...traced];

  const doubtful = hits
    .filter((hit) => !traced.has(hit))
    .map((hit) => ({ hit, margin: Math.max(...emptyPeriodsOf(hit).map((period) => audibility.marginAt(period))) }))
    .filter(({ margin }) => margin <= 0)
    .sort((first, second) => first.margin - second.margin || 0);
  return [...traced, ...doubtful.slice(0, byChance).map(({ hit }) => hit)];
}

/** The first and the last period that should have held the frame. One that would have been heard proves the fault. */
function emptyPeriodsOf({ rule, period, lastPeriod = period }: Hit): number[] {
  // With bit errors, the end of a frame that faded is hard to tell from a missing ONSET.
  if (rule === 'onset-missing') return [period - 1];
  return rule === 'sid-first-missing' || lastPeriod === period ? [period] : [period, lastPeriod];
}

/** The count that independent events with this mean exceed only at the accepted risk (Poisson). */
function mostByChance(mean: number): number {
  let logChance = -mean;
  let count = 0;
  for (let covered = Math.exp(logChance); covered < 1 - ACCEPTED_RISK; covered += Math.exp(logChance)) {
    logChance += Math.log(mean / ++count);
  }
  return count;
}

/** The tap beside the air has a frame that this receiver may have missed. The BTS then neither made it up nor dropped it. */
function heardOnlyElsewhere(context: ChannelContext, track: Track, audibility: Audibility): Hit[] {
  const isUplink = track.direction === 'uplink';
  const pairing = isUplink ? pairingFrom(context, track) : pairingInto(context, track);
  if (!pairing) return [];
  const [other, partners] = isUplink ? [pairing.downstream, pairing.sources] : [pairing.upstream, pairing.targets];
  const mayVanish = mostByChance(other.length * audibility.vanishingShare) > 0;
  const hits: Hit[] = [];
  for (let index = 0; index < other.length; index++) {
    // The BTS re-times downlink SIDs, so only speech has its place there.
    const hasPlace = isUplink ? isDecoded(other.kinds[index]) : other.kinds[index] === FrameKind.Speech;
    if (partners[index] >= 0 || !hasPlace) continue;
    const period = isUplink ? pairing.toUpstream(other.periods[index]) : pairing.toDownstream(other.periods[index]);
    if (track.kindAt(period) !== FrameKind.Idle) continue;
    if (audibility.holdsTrace(period) || (mayVanish && audibility.marginAt(period) <= 0)) hits.push(fadeHit(track, period));
  }
  return hits;
}

function fadeHit(track: Track, period: number, lastPeriod = period): Hit {
  const message = 'A frame that was due was not heard; the link fades, so it may have been sent';
  return { rule: 'radio-loss', track, period, lastPeriod, severity: 'info', blame: 'radio', message };
}
