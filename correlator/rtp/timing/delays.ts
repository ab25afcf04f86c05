import { FrameKind, PERIOD_SECONDS } from '../../../dissectors/frame';
import { EntryFlag, type Track } from '../../track';

/** Arrival a little out of order is reordering. More than this, and the capture's clock was set back. */
const CLOCK_STEP_BACK_SECONDS = 0.04;
/** Ten seconds of steps are enough to see what kind of clock stamped them. */
const CLOCK_SAMPLE = 500;

/** Compares an RTP track's timestamps with its capture times. */
export class Delays {
  /** False where capture times are all zero, or made up by a replay that ran at another speed. */
  readonly isClockUsable: boolean;
  /** Between the least and the most delay as captured. Most streams are so steady that nothing more need be looked for. */
  readonly spread: number;
  /** The capture times, if `arrivals` had to be corrected. */
  private asCaptured: Float64Array | null = null;
  private leastLateness = Infinity;
  private mostLateness = -Infinity;

  constructor(
    private readonly track: Track,
    private readonly arrivals: Float64Array,
  ) {
    this.isClockUsable = this.runsAtSpeechRate();
    this.spread = this.spreadOf(0, track.length - 1);
    // Each step back widens the spread by as much.
    if (this.isClockUsable && this.spread > CLOCK_STEP_BACK_SECONDS) this.undoClockSteps();
  }

  /** Capture time less timestamp, in seconds: the packet's delay plus a constant. */
  at(index: number): number {
    return this.arrivals[index] - this.track.periods[index] * PERIOD_SECONDS;
  }

  arrivalOf(index: number): number {
    return this.arrivals[index];
  }

  /** The least delay among the entries `from` to `to`, which jitter cannot raise. */
  least(from: number, to: number): number {
    const last = Math.min(to, this.track.length - 1);
    let least = Infinity;
    for (let index = Math.max(0, from); index <= last; index++) least = Math.min(least, this.at(index));
    return least;
  }

  /** Stores each entry's delay beyond a given one as its lateness. */
  storeLateness(from: number, end: number, onTime: number): void {
    const { arrivals } = this;
    const { periods, lateness } = this.track;
    let { leastLateness, mostLateness } = this;
    for (let index = from; index < end; index++) {
      const seconds = Math.fround(arrivals[index] - periods[index] * PERIOD_SECONDS - onTime);
      lateness[index] = seconds;
      if (seconds < leastLateness) leastLateness = seconds;
      if (seconds > mostLateness) mostLateness = seconds;
    }
    this.leastLateness = leastLateness;
    this.mostLateness = mostLateness;
  }

  /** Between the least and the most lateness that has been stored. */
  get latenessSpread(): number {
    return Math.max(0, this.mostLateness - this.leastLateness);
  }

  /** Gives the capture time of each entry, also once `arrivals` serves another track. */
  captureTimes(): (index: number) => number {
    const { track, arrivals } = this;
    const times = this.asCaptured ?? (this.isClockUsable ? null : arrivals.slice(0, track.length));
    return times ? (index) => times[index] : (index) => track.timeOf(index) + track.lateness[index];
  }

  /** Between the least and the most delay among the entries `from` to `to`. */
  spreadOf(from: number, to: number): number {
    const { arrivals } = this;
    const { periods } = this.track;
    let least = Infinity;
    let most = -Infinity;
    for (let index = from; index <= to; index++) {
      const delay = arrivals[index] - periods[index] * PERIOD_SECONDS;
      if (delay < least) least = delay;
      if (delay > most) most = delay;
    }
    return most - least;
  }

  private runsAtSpeechRate(): boolean {
    const { track, arrivals } = this;

    let steps = 0;
    let elapsed = 0;
    for (let index = 1; index < track.length && steps < CLOCK_SAMPLE; index++) {
      const isSpeechRun = track.kinds[index] === FrameKind.Speech && track.kinds[index - 1] === FrameKind.Speech;
      const gap = arrivals[index] - arrivals[index - 1];
      if (!isSpeechRun || track.periods[index] - track.periods[index - 1] > 1 || Math.abs(gap) > 0.5) continue;
      steps++;
      elapsed += gap;
    }
    if (steps < 10) return arrivals[track.length - 1] - arrivals[0] > track.length * PERIOD_SECONDS * 0.5;
    return Math.abs(elapsed / (steps * PERIOD_SECONDS) - 1) < 0.5;
  }

  private undoClockSteps(): void {
    const { track, arrivals } = this;
    let correction = 0;
    for (let index = 1; index < track.length; index++) {
      const isCapturedLater = track.packets[index] > track.packets[index - 1];
      const stepsBack = arrivals[index] + correction < arrivals[index - 1] - CLOCK_STEP_BACK_SECONDS;
      if (stepsBack && isCapturedLater) {
        this.asCaptured ??= arrivals.slice(0, track.length);
        const periods = track.has(index, EntryFlag.AfterEdge) ? 1 : track.periods[index] - track.periods[index - 1];
        correction = arrivals[index - 1] + periods * PERIOD_SECONDS - arrivals[index];
      }
      arrivals[index] += correction;
    }
  }
}
