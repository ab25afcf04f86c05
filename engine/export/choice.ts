// Turns the names that a user gives for a channel, a finding or a track into an export's scope.
import type { Analysis, Channel, Finding } from '../../correlator/model';
import type { Direction, Tap, Track } from '../../correlator/track';
import { plural } from '../../correlator/words';
import { nameOfTrack } from '../drawing/names';
import { channelNamed, type ScopeRequest, someOf, spanOfTracks } from './scope';

export interface ExportChoice {
  readonly channel?: string;
  /** A number from 1, in the order of `analyze`, or a rule id. */
  readonly finding?: string;
  /** From 1. */
  readonly occurrence?: number;
  readonly tap?: Tap;
  readonly direction?: Direction;
  readonly ssrc?: number;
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
  const isTimed = choice.from !== undefined || choice.to !== undefined;
  const whole = channel && spanOfTracks(channel.tracks);
  const span = isTimed && whole ? { from: choice.from ?? whole.from, to: choice.to ?? whole.to } : undefined;
  if (span && span.from >= span.to) throw new Error(`No time lies between ${span.from} s and ${span.to.toFixed(3)} s.`);
  const channelId = track ? channel?.id : named?.id;
  return { channel: channelId, finding: finding?.id, occurrence: occurrence - 1, track: track?.id, span };
}

function findingNamed({ findings }: Analysis, name: string, channel: Channel | undefined): Finding {
  const candidates = findings.filter((finding) => !channel || finding.channel === channel);
  const finding = candidates.find(({ id, rule }) => rule === name || String(id + 1) === name);
  if (finding) return finding;
  const known = someOf(candidates.map(({ id, rule }) => `${id + 1} (${rule})`));
  throw new Error(`There is no finding ${name}. The ${channel ? 'channel' : 'capture'} has ${known}.`);
}

/** Of several that fit, the finding's own direction comes first. */
function trackChosen(
  { id, tracks }: Channel,
  { tap, direction, ssrc }: ExportChoice,
  finding?: Finding,
): Track | undefined {
  if (tap === undefined && direction === undefined && ssrc === undefined) return undefined;
  const fitting = tracks.filter(
    (track) =>
      (tap ?? track.tap) === track.tap &&
      (direction ?? track.direction) === track.direction &&
      (ssrc ?? track.ssrc) === track.ssrc,
  );
  if (fitting.length === 0)
    throw new Error(`Channel ${id} has no such track. It has ${someOf(tracks.map(nameOfTrack))}.`);
  return fitting.find((track) => track.direction === finding?.direction) ?? fitting[0];
}
