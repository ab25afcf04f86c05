// Another cell's call shows in the pauses of our sender. A fade would take the SACCH down too, so frames that stay weak
// on both sides of a strong SACCH burst give away that call and its level.
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import { lowerBound } from '../column';
import { EntryFlag } from '../track';
import { MULTIFRAME_PERIODS, type RadioRecording } from './radio-recording';

/** Even the fastest fading puts the periods on both sides so far below a SACCH burst only once in 1000 times. */
export const DISTINCT_DB = 10;
/** One such place may be chance. */
const FEWEST_SIGHTINGS = 2;
/** 10 s each way: the other call has its pauses too, and our sender may talk over it for long. */
const SIGHTING_PERIODS = 500;
/** The other call's level varies around that of its sightings. */
const SPREAD_DB = 3;
/** Half a second each way outlasts a fade at walking speed. */
const USUAL_PERIODS = 25;
/** These describe the record or the SACCH, and not the frame. */
const KEPT_FLAGS = EntryFlag.AfterEdge | EntryFlag.AfterUnknown | EntryFlag.SacchHeard | EntryFlag.Incomplete;

/** Levels in dBm, in order of their periods. */
class Levels {
  private readonly periods: number[] = [];
  private readonly levels: number[] = [];

  get length(): number {
    return this.periods.length;
  }

  add(period: number, level: number): void {
    this.periods.push(period);
    this.levels.push(level);
  }

  between(first: number, last: number): number[] {
    const [from, to] = [first, last + 1].map((period) => lowerBound(this.periods, this.length, period));
    return this.levels.slice(from, to);
  }
}

/** Takes the frames of a distinctly weaker call off a track. Where our sender may be as weak, they become bad ones. */
export function removeForeignFrames(recording: RadioRecording): void {
  const { track, reception } = recording;
  const { own, sightings } = levelsOf(recording);
  if (sightings.length < FEWEST_SIGHTINGS) return;

  for (let index = 0; index < track.length; index++) {
    const [period, level] = [track.periods[index], reception.levels[index]];
    const dwarfs = (ownLevel: number): boolean => ownLevel >= level + DISTINCT_DB;
    if (level === 0 || !own.between(period - USUAL_PERIODS, period + USUAL_PERIODS).some(dwarfs)) continue;
    const foreign = sightings.between(period - SIGHTING_PERIODS, period + SIGHTING_PERIODS);
    if (foreign.length < FEWEST_SIGHTINGS || level > Math.max(...foreign) + SPREAD_DB) continue;

    const beside = own.between(period - MULTIFRAME_PERIODS, period + MULTIFRAME_PERIODS - 1);
    const isSenderStrong = beside.length === 2 && beside.every(dwarfs);
    track.kinds[index] = isSenderStrong ? FrameKind.Idle : FrameKind.SpeechBad;
    track.modes[index] = NO_MODE;
    track.fingerprints[index] = 0;
    track.flags[index] &= KEPT_FLAGS;
    if (isSenderStrong) reception.erase(index);
  }
}

function levelsOf({ track, reception }: RadioRecording): { own: Levels; sightings: Levels } {
  const [own, sightings] = [new Levels(), new Levels()];
  for (let index = 0; index < track.length; index++) {
    const [period, sacchLevel] = [track.periods[index], reception.sacchLevels[index]];
    if (!track.has(index, EntryFlag.SacchHeard) || sacchLevel === 0) continue;
    own.add(period, sacchLevel);
    if (index + 1 === track.length || track.periods[index + 1] !== period + 1) continue;
    // An unknown level is 0, and so above every other.
    const level = Math.max(reception.levels[index], reception.levels[index + 1]);
    const isSignal = reception.hasSignal(index) && reception.hasSignal(index + 1);
    if (isSignal && level <= sacchLevel - DISTINCT_DB) sightings.add(period, level);
  }
  return { own, sightings };
}
