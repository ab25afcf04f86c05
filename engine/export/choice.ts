// Turns the names that a user gives for a channel, a finding or a track into an export's scope.
import type { Analysis, Channel, Finding } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { plural } from '../../correlator/phrases';
import { nameOfTrack } from '../drawing/names';
import { channelNamed, type TrackChoice, tracksFitting } from '../look-up';
import { spanOfTracks, type TimeSpan } from '../time-span';
import { findingNumber, someOf } from '../formatting';
import type { ScopeRequest } from './scope';

export interface ExportChoice extends TrackChoice {
  readonly channel?: string;
  /** A number from 1, in the order of `analyze`, or a rule id. */
  readonly finding?: string;
  /** From 1. */
  readonly occurrence?: number;
  readonly from?: number;
  readonly to?: number;
}

export function scopeChosen(analysis: Analysis, choice: ExportChoice): ScopeRequest {
  const named = choice.channel === undefined ? undefined : channelNamed(analysis, choice.channel);
  const finding = choice.finding === undefined ? undefined : findingNamed(analysis, choice.finding, named);
  const occurrence = choice.occurrence ?? 1;
  if (finding && occurrence > finding.occurrences.length) {
    throw new Error(`The finding has only ${plural(finding.occurrences.length, 'occurrence')}.`);
  }

  const channel = finding?.channel ?? named ?? analysis.channels.at(0);
  const track = channel && trackChosen(channel, choice, finding);
  const span = channel && spanChosen(channel, choice);
  const channelId = track ? channel?.id : named?.id;
  return { channel: channelId, finding: finding?.id, occurrence: occurrence - 1, track: track?.id, span };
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

function findingNamed({ findings }: Analysis, name: string, channel: Channel | undefined): Finding {
  const candidates = findings.filter((finding) => !channel || finding.channel === channel);
  const finding = candidates.find((each) => each.rule === name || String(findingNumber(each)) === name);
  if (finding) return finding;
  const known = someOf(candidates.map((each) => `${findingNumber(each)} (${each.rule})`));
  throw new Error(`There is no finding ${name}. The ${channel ? 'channel' : 'capture'} has ${known}.`);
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
