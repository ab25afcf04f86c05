import type { Analysis, Channel, Finding, Occurrence } from '../../correlator/model';
import type { Track } from '../../correlator/track';

/** Seconds since the first packet. */
export interface TimeSpan {
  readonly from: number;
  readonly to: number;
}

/** What an export covers; the whole capture if nothing is given. */
export interface ScopeRequest {
  readonly channel?: string;
  readonly finding?: number;
  /** Narrows a finding's ladder and sound to one occurrence. */
  readonly occurrence?: number;
  /** For ladders and sound. */
  readonly track?: number;
  readonly span?: TimeSpan;
}

export interface Scope {
  readonly channels: readonly Channel[];
  readonly findings: readonly Finding[];
  readonly finding: Finding | null;
  readonly isWhole: boolean;
}

const MOST_NAMED = 10;

/** The first few names, for a message. */
export function someOf(names: readonly string[]): string {
  return (names.slice(0, MOST_NAMED).join(', ') || 'none') + (names.length > MOST_NAMED ? ' and more' : '');
}

function found<Item>(item: Item | undefined, name: string): Item {
  if (item === undefined) throw new Error(`The capture has no ${name}.`);
  return item;
}

export function channelNamed({ channels }: Analysis, id: string): Channel {
  const channel = channels.find((each) => each.id === id);
  if (channel) return channel;
  throw new Error(`There is no channel ${id}. The capture has ${someOf(channels.map((each) => each.id))}.`);
}

export function trackAt({ tracks }: Analysis, id: number): Track {
  return found(tracks[id], 'such track');
}

export function channelOfTrack({ channels }: Analysis, track: Track): Channel {
  const channel = channels.find(({ tracks }) => tracks.includes(track));
  return found(channel, 'channel for this track');
}

export function occurrenceAt(
  { findings }: Analysis,
  id: number,
  position: number,
): { finding: Finding; occurrence: Occurrence } {
  const finding = found(findings[id], 'such finding');
  return { finding, occurrence: found(finding.occurrences[position], 'such occurrence of the finding') };
}

export function scopeOf(analysis: Analysis, request: ScopeRequest): Scope {
  if (request.finding !== undefined) {
    const { finding } = occurrenceAt(analysis, request.finding, request.occurrence ?? 0);
    return { channels: [finding.channel], findings: [finding], finding, isWhole: false };
  }
  if (request.channel === undefined) {
    return { channels: analysis.channels, findings: analysis.findings, finding: null, isWhole: true };
  }
  const channel = channelNamed(analysis, request.channel);
  const findings = analysis.findings.filter((finding) => finding.channel === channel);
  return { channels: [channel], findings, finding: null, isWhole: false };
}

export function spanOfTracks(tracks: readonly Track[]): TimeSpan {
  return {
    from: Math.min(...tracks.map(({ startTime }) => startTime)),
    to: Math.max(...tracks.map(({ endTime }) => endTime)),
  };
}

/** From the first of some occurrences to the end of the last, with `margin` seconds on either side. */
export function spanAround({ track }: Finding, occurrences: readonly Occurrence[], margin: number): TimeSpan {
  const last = occurrences.reduce((latest, { lastPeriod }) => Math.max(latest, lastPeriod), -Infinity);
  return { from: occurrences[0].time - margin, to: track.clock.timeOf(last + 1) + margin };
}

/** The entries whose periods start within a span. */
export function entriesWithin(track: Track, { from, to }: TimeSpan): { first: number; end: number } {
  // Rounding must not move a period that starts exactly on an edge.
  const indexAt = (time: number): number => track.indexFrom(track.clock.periodAt(time) - 1e-6);
  return { first: indexAt(from), end: indexAt(to) };
}

/** One track for each ladder of a channel. Tracks of unknown direction have a ladder each. */
export function onePerDirection<Each extends Pick<Track, 'direction'>>(tracks: readonly Each[]): Each[] {
  return tracks.filter(
    (track) => track.direction === 'unknown' || track === tracks.find(({ direction }) => direction === track.direction),
  );
}
