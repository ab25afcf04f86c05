// A frame that is not on the air is its sender's fault only if it would have been heard.
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { Reception } from '../../dissectors/um/reception';
import { Audibility } from '../air/audibility';
import type { RadioRecording } from '../air/radio-recording';
import { type ChannelContext, pairingFrom, pairingInto } from '../channels/context';
import { addTo } from '../grouping';
import { isDecoded } from '../kinds';
import { EntryFlag, type Track } from '../track';
import type { RuleId } from '../catalog/rules';
import type { Hit } from '../catalog/hit';

/** The accepted chance that fades alone make one of a track's findings. */
const ACCEPTED_RISK = 0.01;

/** A half-rate SID_UPDATE takes two periods on the air. */
const HALF_RATE_SID_PERIODS = 2;

/** The rules that rest on a period being empty, and the frames that count the chances for a fade to break each. */
const FADED_FRAMES: Partial<Record<RuleId, readonly FrameKind[]>> = {
  'sid-update-missing': [FrameKind.SidUpdate, FrameKind.Sid],
  'sid-update-period': [FrameKind.SidUpdate, FrameKind.Sid],
  'sid-update-first-timing': [FrameKind.SidFirst, FrameKind.SidFirstP1],
  'sid-first-missing': [FrameKind.SidFirst, FrameKind.SidFirstP1, FrameKind.Sid],
  'sid-first-p2-missing': [FrameKind.SidFirstP1],
  'speech-gap': [FrameKind.Speech],
  'onset-missing': [FrameKind.SidFirst, FrameKind.SidFirstP1],
};

/** A hit, and the periods that it takes to be empty. If one of them would have been heard, the fault is proven. */
interface Absence {
  readonly hit: Hit;
  readonly periods: readonly number[];
}

/** Turns the hits of a received air track that fades may explain into radio loss. */
export function excuseFades(context: ChannelContext, recording: RadioRecording, hits: readonly Hit[]): Hit[] {
  const byRule = new Map<RuleId, Absence[]>();
  for (const hit of hits.filter(({ rule }) => rule in FADED_FRAMES)) {
    const periods = emptyPeriodsOf(recording, hit);
    const isEmpty = periods.length > 0 && periods.every((period) => recording.track.kindAt(period) === FrameKind.Idle);
    if (isEmpty) addTo(byRule, hit.rule, { hit, periods });
  }
  const unheard = heardOnlyElsewhere(context, recording.track);
  if (byRule.size === 0 && unheard.length === 0) return [...hits];

  const audibility = new Audibility(recording);
  const excused = new Set([...byRule.values()].flatMap((absences) => explainedByFades(audibility, absences)));
  return [
    ...hits.map((hit) => (excused.has(hit) ? fadeHit(hit.track, hit.period, hit.lastPeriod) : hit)),
    ...unheard
      .filter((period) => mayHaveFaded(audibility, recording.track, period))
      .map((period) => fadeHit(recording.track, period)),
  ];
}

/** None if flawless bursts show the fault by themselves. */
function emptyPeriodsOf({ track, reception }: RadioRecording, hit: Hit): number[] {
  const { rule, period, lastPeriod = period } = hit;
  if (rule === 'sid-update-period' || rule === 'sid-update-first-timing') {
    // An update that is a period or two late leaves no room for one that faded before it.
    const due = hit.corrections?.[0].period ?? period;
    return period - due > HALF_RATE_SID_PERIODS ? [due] : [];
  }
  const index = track.indexAt(period);
  const isClean = reception.at(index) === Reception.Clean;
  // With bit errors, half of a frame whose other half faded may pass for a half without a frame.
  if (rule === 'onset-missing') return isClean && track.has(index, EntryFlag.Flawless) ? [] : [period - 1];
  // A SID_FIRST would show in one period. A plain SID needs the next as well.
  const showsAlone = isClean && codecOf(track.codec).dtx.hasOnset;
  if (track.kindAt(period) === FrameKind.Unused) return showsAlone ? [] : [period + 1];
  return rule === 'sid-first-missing' || lastPeriod === period ? [period] : [period, lastPeriod];
}

/** Takes those of one rule. Of the ones that no level vouches for, as many go as chance could make: more are a habit. */
function explainedByFades(audibility: Audibility, absences: readonly Absence[]): Hit[] {
  const { rule, track } = absences[0].hit;
  const isInFade = ({ periods }: Absence): boolean => periods.every((period) => audibility.showsFade(period));
  const inFades = absences.filter(isInFade).map(({ hit }) => hit);
  const chances = track.census.countOf(FADED_FRAMES[rule] ?? []);
  const byChance = mostByChance((chances + absences.length) * audibility.vanishingShare);
  if (byChance === 0) return inFades;

  const doubtful = absences
    .filter((absence) => !isInFade(absence))
    .map(({ hit, periods }) => ({ hit, margin: Math.max(...periods.map((period) => audibility.marginAt(period))) }))
    .filter(({ margin }) => margin <= 0)
    .sort((first, second) => first.margin - second.margin);
  return [...inFades, ...doubtful.slice(0, byChance).map(({ hit }) => hit)];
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

/** The idle periods for which the tap beside the air has a frame. If it faded, the BTS neither made it up nor dropped it. */
function heardOnlyElsewhere(context: ChannelContext, track: Track): number[] {
  const isUplink = track.direction === 'uplink';
  const pairing = isUplink ? pairingFrom(context, track) : pairingInto(context, track);
  if (!pairing) return [];
  const [other, partners] = isUplink ? [pairing.downstream, pairing.sources] : [pairing.upstream, pairing.targets];
  const periods: number[] = [];
  for (let index = 0; index < other.length; index++) {
    // The BTS re-times downlink SIDs, so only speech has its place there.
    const hasPlace = isUplink ? isDecoded(other.kinds[index]) : other.kinds[index] === FrameKind.Speech;
    // A BTS makes an invalid SID of the edge of a transmission.
    if (partners[index] >= 0 || !hasPlace || other.kinds[index] === FrameKind.SidInvalid) continue;
    const period = isUplink ? pairing.toUpstream(other.periods[index]) : pairing.toDownstream(other.periods[index]);
    if (track.kindAt(period) === FrameKind.Idle) periods.push(period);
  }
  return periods;
}

function mayHaveFaded(audibility: Audibility, track: Track, period: number): boolean {
  const mayVanish = track.length * audibility.vanishingShare > ACCEPTED_RISK;
  return audibility.showsFade(period) || (mayVanish && audibility.marginAt(period) <= 0);
}

function fadeHit(track: Track, period: number, lastPeriod = period): Hit {
  const message = 'A frame that was due was not heard; the link fades, so it may have been sent';
  return { rule: 'radio-loss', track, period, lastPeriod, severity: 'info', blame: 'radio', message };
}
