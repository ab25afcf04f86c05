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

  /** How many lie from one period to another. */
  count(first: number, last: number): number {
    return this.indexFrom(last + 1) - this.indexFrom(first);
  }

  /** -Infinity if there is none. */
  strongest(first: number, last: number): number {
    let strongest = -Infinity;
    for (let index = this.indexFrom(first); index < this.length && this.periods[index] <= last; index++) {
      strongest = Math.max(strongest, this.levels[index]);
    }
    return strongest;
  }

  /** There are two in the multiframes before and after a period, and neither is below `least`. */
  enclose(period: number, least: number): boolean {
    const first = this.indexFrom(period - MULTIFRAME_PERIODS);
    const isPair = this.indexFrom(period + MULTIFRAME_PERIODS) === first + 2;
    return isPair && Math.min(this.levels[first], this.levels[first + 1]) >= least;
  }

  private indexFrom(period: number): number {
    return lowerBound(this.periods, this.length, period);
  }
}

/** Takes the frames of a distinctly weaker call off a track. Where our sender may be as weak, they become bad ones. */
export function removeForeignFrames(recording: RadioRecording): void {
  const { track, reception } = recording;
  const { own, sightings } = levelsOf(recording);
  if (sightings.length < FEWEST_SIGHTINGS) return;

  for (let index = 0; index < track.length; index++) {
    const period = track.periods[index];
    const level = reception.levels[index];
    if (level === 0 || own.strongest(period - USUAL_PERIODS, period + USUAL_PERIODS) < level + DISTINCT_DB) continue;
    const first = period - SIGHTING_PERIODS;
    const last = period + SIGHTING_PERIODS;
    if (sightings.count(first, last) < FEWEST_SIGHTINGS || level > sightings.strongest(first, last) + SPREAD_DB)
      continue;

    const isSenderStrong = own.enclose(period, level + DISTINCT_DB);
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
    const sacchLevel = reception.sacchLevels[index];
    if (sacchLevel === 0 || !track.has(index, EntryFlag.SacchHeard)) continue;
    const period = track.periods[index];
    own.add(period, sacchLevel);
    if (index + 1 === track.length || track.periods[index + 1] !== period + 1) continue;
    // An unknown level is 0, and so above every other.
    const level = Math.max(reception.levels[index], reception.levels[index + 1]);
    const isSignal = reception.hasSignal(index) && reception.hasSignal(index + 1);
    if (isSignal && level <= sacchLevel - DISTINCT_DB) sightings.add(period, level);
  }
  return { own, sightings };
}
