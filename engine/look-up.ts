// Finds what a request names, or says that the capture has no such thing.
import type { Analysis, Channel, Finding, Occurrence } from '../correlator/model';
import type { Direction, Tap, Track } from '../correlator/track';
import { someOf } from './formatting';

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

/** What is left out fits every track. */
export interface TrackChoice {
  readonly tap?: Tap;
  readonly direction?: Direction;
  readonly ssrc?: number;
}

export function tracksFitting(tracks: readonly Track[], { tap, direction, ssrc }: TrackChoice): Track[] {
  return tracks
    .filter((track) => tap === undefined || track.tap === tap)
    .filter((track) => direction === undefined || track.direction === direction)
    .filter((track) => ssrc === undefined || track.ssrc === ssrc);
}

/** A sketch has no speech bits, so the RTP of its direction is heard in its place. */
export function audibleTrack({ channels }: Pick<Analysis, 'channels'>, track: Track): Track {
  const beside = track.isSketch ? channels.find(({ tracks }) => tracks.includes(track))?.tracks : undefined;
  return beside?.find(({ tap, direction }) => tap === 'rtp' && direction === track.direction) ?? track;
}
