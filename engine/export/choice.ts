// Turns the names that a user gives for a cause, call, channel, finding or track into an export's scope.
import type { Analysis, Channel, Finding } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { plural } from '../../correlator/phrases';
import { nameOfTrack } from '../drawing/names';
import { type TrackChoice, tracksFitting } from '../look-up';
import { spanOfTracks, type TimeSpan } from '../time-span';
import { findingNumber, someOf } from '../formatting';
import { type Scope, scopeOf, type ScopeRequest } from './scope';

export interface ExportChoice extends TrackChoice, Pick<ScopeRequest, 'cause' | 'call' | 'channel'> {
  /** A number from 1, in the order of `analyze`, or a rule id. */
  readonly finding?: string;
  /** From 1. */
  readonly occurrence?: number;
  readonly from?: number;
  readonly to?: number;
}

export function scopeChosen(analysis: Analysis, choice: ExportChoice): ScopeRequest {
  const { cause, call } = choice;
  const named = scopeOf(analysis, { cause, call, channel: choice.channel });
  const finding = choice.finding === undefined ? undefined : findingNamed(named, choice.finding);
  const occurrence = choice.occurrence ?? 1;
  if (finding && occurrence > finding.occurrences.length) {
    throw new Error(`The finding has only ${plural(finding.occurrences.length, 'occurrence')}.`);
  }

  const channel = finding?.channel ?? channelAt(named, choice);
  const track = channel && trackChosen(channel, choice, finding);
  const span = channel && spanChosen(channel, choice);
  const channelId = track || span ? channel?.id : choice.channel;
  return { cause, call, channel: channelId, finding: finding?.id, occurrence: occurrence - 1, track: track?.id, span };
}

/** A call may have several, of which the stream or the time picks one. */
function channelAt(
  { extent, channels }: Scope,
  { ssrc, from = -Infinity, to = Infinity }: ExportChoice,
): Channel | undefined {
  const fits = ({ tracks }: Channel): boolean =>
    tracksFitting(tracks, { ssrc }).some(({ startTime, endTime }) => startTime < to && endTime > from);
  return (extent === 'capture' ? undefined : channels.find(fits)) ?? channels.at(0);
}

function spanChosen({ id, tracks }: Channel, { from, to }: ExportChoice): TimeSpan | undefined {
  if (from === undefined && to === undefined) return undefined;
  if (from !== undefined && to !== undefined && from >= to) {
    throw new Error(`No time lies between ${from} s and ${to} s.`);
  }
  const whole = spanOfTracks(tracks);
  const span = { from: from ?? whole.from, to: to ?? whole.to };
  if (span.from < whole.to && span.to > whole.from) return span;
  throw new Error(
    `Channel ${id} has nothing then: it runs from ${whole.from.toFixed(3)} s to ${whole.to.toFixed(3)} s.`,
  );
}

function findingNamed({ extent, findings }: Scope, name: string): Finding {
  const finding = findings.find((each) => each.rule === name || String(findingNumber(each)) === name);
  if (finding) return finding;
  const known = someOf(findings.map((each) => `${findingNumber(each)} (${each.rule})`));
  throw new Error(`There is no finding ${name}. The ${extent} has ${known}.`);
}

/** Of several that fit, the finding's own direction comes first. */
function trackChosen(
  { id, tracks }: Channel,
  { tap, direction, ssrc }: ExportChoice,
  finding?: Finding,
): Track | undefined {
  if (tap === undefined && direction === undefined && ssrc === undefined) return undefined;
  const fitting = tracksFitting(tracks, { tap, direction, ssrc });
  if (fitting.length === 0) {
    throw new Error(`Channel ${id} has no such track. It has ${someOf(tracks.map(nameOfTrack))}.`);
  }
  return fitting.find((track) => track.direction === finding?.direction) ?? fitting[0];
}
