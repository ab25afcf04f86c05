import { EntryFlag, type Track } from '../correlator/track';
import { FrameKind } from '../dissectors/frame';

export const WHY_ESTIMATED = 'Osmux has no timestamps';

/** Whether only arrival times tell how far an entry is from the one before. Within a talk-spurt, frames just follow. */
export function isDistanceEstimated(track: Track, index: number): boolean {
  if (track.hasExactDistances || index === 0) return false;
  const followsSpeech = track.kinds[index - 1] === FrameKind.Speech && !track.has(index, EntryFlag.Marker);
  return !followsSpeech || track.periods[index] - track.periods[index - 1] !== 1;
}
