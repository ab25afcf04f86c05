import { FrameKind } from '../../dissectors/frame';
import { plural } from '../phrases';
import type { Track } from '../track';

const LOG_ALONE = 'Only the log shows this call. To compare it with RTP, capture RSL and RTP of the same call.';

/** What a channel's logs leave unjudged, as whole sentences. */
export function notesOnLogs(tracks: readonly Track[]): string[] {
  const isAlone = tracks.every(({ log }) => log !== null && !log.isTrace);
  return [...(isAlone ? [LOG_ALONE] : []), ...notesOnTracks(tracks)];
}

function notesOnTracks(tracks: readonly Track[]): string[] {
  return tracks.flatMap((track) => {
    const { log, direction } = track;
    const hasAir = tracks.some((other) => other.direction === direction && other.tap === 'air');
    if (log === null || log.isTrace || hasAir) return [];
    if (direction === 'downlink') {
      return "The log shows the BTS's downlink state machine. It has no line for speech or a full-rate SID_UPDATE, so their timing on the air is not judged.";
    }
    if (track.isSketch) {
      return 'The log names some DTX frames of the uplink, but has no speech frames. Keep all lines of L1P to have every period judged.';
    }
    const { periods, census, length } = track;
    const logged = length - census.countOf([FrameKind.Unknown]);
    const unlogged = periods[length - 1] - periods[0] + 1 - logged;
    return unlogged > 0
      ? `The log does not show ${plural(unlogged, 'period')} of the uplink, which only RTP can judge.`
      : [];
  });
}
