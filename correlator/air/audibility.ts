// A frame that fades away looks like one that was never sent. What else a link lost, and how fast its level moves,
// tell how likely that is.
import { FrameKind } from '../../dissectors/frame';
import { Reception } from '../../dissectors/um/reception';
import { lowerBound } from '../column';
import { isBad, isDecoded } from '../kinds';
import { EntryFlag } from '../track';
import { MULTIFRAME_PERIODS, type RadioRecording } from './radio-recording';

/** A second each way: several fades at walking speed, yet little change of distance or transmit power. */
const USUAL_LEVEL_PERIODS = 50;
/** What the level does within 10 s each way shows what it can do. */
const HISTORY_PERIODS = 500;
/** No period of a call is further than this from a SACCH burst. */
const WITNESS_PERIODS = MULTIFRAME_PERIODS / 2;
/** Of the usual amplitude. A fall that ends below this is one into a fade. */
const FADED_AMPLITUDE = 0.5;
/** One slope in a hundred is steeper than so many times the usual one. */
const STEEP_DEVIATIONS = 2.5;
/** Beyond what rounding to whole dB does. */
const DIP_AMPLITUDE = 0.85;
/** Rayleigh fading has 0.7 deep dips for each shallow one. */
const SUDDEN_RATIO = 1.5;
/** The part of a sudden fade that is taken to hide a whole period. */
const SUDDEN_VANISHING = 1 / 4;
/** 12 dB down. Rayleigh fading spends 6 % of the time there, and hardly ever hides a period without passing through. */
const DEEP_FADE_AMPLITUDE = 0.25;
/** What must be left after such a fall, since the next may be steeper than any that was seen. */
const AUDIBLE_AMPLITUDE = 0.15;
/** Where more idle periods than this resemble bursts, the receiver's noise or another call does it. */
const MOST_CHANCE_TRACES = 0.1;
/** A SACCH burst comes after the four frames of its period. */
const SACCH_OFFSET = 0.5;
/**
 * Rarer fades are also shorter, so the share of periods that vanish goes with the square of the share that is poor.
 * The factors cover Rayleigh fading at walking speed. A source that passes on the bits of every slot still shows a
 * trace some 5 dB below where a burst detector gives up.
 */
const VANISHING_FACTOR = { detector: 5, everyBit: 0.5 };

/** 5 s of speech meet a dozen fades at walking speed. */
const ENOUGH_FRAMES = 250;

interface Tally {
  /** Periods that held a frame; those of them with no flawless burst; and those with no sign of one. */
  readonly sent: number;
  readonly poor: number;
  readonly vanished: number;
  /** Periods that seem empty, and those of them with a trace of bursts. */
  readonly idle: number;
  readonly traces: number;
  readonly sacchDue: number;
  readonly sacchMissed: number;
}

/** The moments at which the sender is known to have transmitted, the amplitude that arrived, and the mean around. */
interface Witnesses {
  readonly periods: number[];
  readonly amplitudes: number[];
  readonly usual: number[];
}

/** Whether the sender of an air track would have been heard in a period that seems empty. */
export class Audibility {
  /** The estimated share of sent periods that leave no sign. 0 on a link that lost nothing. */
  readonly vanishingShare: number;
  private readonly tracesShowSending: boolean;
  private readonly witnesses: Witnesses;

  constructor(private readonly recording: RadioRecording) {
    this.witnesses = witnessesOf(recording);
    const { sent, poor, vanished, idle, traces, sacchDue, sacchMissed } = tallyOf(recording);
    const hasFades = poor + sacchMissed + countBelow(this.witnesses, FADED_AMPLITUDE) > 0;
    this.tracesShowSending = hasFades && traces <= idle * MOST_CHANCE_TRACES;
    const showsEveryBit = this.tracesShowSending && idle > 0 && recording.place.carrier.source === 'gsmtap';
    const factor = showsEveryBit ? VANISHING_FACTOR.everyBit : VANISHING_FACTOR.detector;
    // A single burst fades more often than a whole period, so the SACCH counts only where frames are few.
    const poorShare = sent >= ENOUGH_FRAMES ? poor / sent : (poor + sacchMissed) / Math.max(1, sent + sacchDue);
    const byPoorPeriods = poorShare * Math.min(1, factor * poorShare);
    const bySuddenFades = suddenFadeShare(this.witnesses, sacchMissed) * SUDDEN_VANISHING;
    this.vanishingShare = Math.max(vanished / Math.max(1, sent), byPoorPeriods, bySuddenFades);
  }

  /** The period itself or a burst beside it shows that the link was fading away just then. */
  showsFade(period: number): boolean {
    // A half-rate SID takes two periods.
    if (this.holdsTrace(period) || (this.recording.place.rate === 'half' && this.holdsTrace(period + 1))) return true;
    const { periods, amplitudes, usual } = this.witnesses;
    const first = lowerBound(periods, periods.length, period - WITNESS_PERIODS);
    for (let index = first; periods[index] <= period + WITNESS_PERIODS; index++) {
      if (amplitudes[index] < DEEP_FADE_AMPLITUDE * usual[index]) return this.marginAt(period) <= 0;
    }
    return false;
  }

  /** Something like the sender's bursts arrived, too weak to count as a frame. */
  private holdsTrace(period: number): boolean {
    const { track, reception } = this.recording;
    const index = track.indexAt(period);
    const isIdle = index >= 0 && track.kinds[index] === FrameKind.Idle;
    return this.tracesShowSending && isIdle && reception.at(index) !== Reception.Nothing;
  }

  /**
   * Positive if a burst nearby was so strong that not even the steepest fall seen on this link would have hidden the
   * period. In units of the usual amplitude.
   */
  marginAt(period: number): number {
    const { periods, amplitudes, usual } = this.witnesses;
    let margin = -1;
    const first = lowerBound(periods, periods.length, period - WITNESS_PERIODS);
    for (let index = first; periods[index] <= period + WITNESS_PERIODS; index++) {
      if (amplitudes[index] === 0) continue;
      const fall = steepestFall(this.witnesses, index, Math.abs(periods[index] - period));
      margin = Math.max(margin, amplitudes[index] / usual[index] - fall - AUDIBLE_AMPLITUDE);
    }
    return margin;
  }
}

function wasSent(kind: FrameKind): boolean {
  return isDecoded(kind) || isBad(kind);
}

function tallyOf({ track, reception }: RadioRecording): Tally {
  const tally = { sent: 0, poor: 0, vanished: 0, idle: 0, traces: 0, sacchDue: 0, sacchMissed: 0 };
  let lastSacch: number | null = null;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    if (wasSent(kind)) {
      tally.sent++;
      if (reception.at(index) <= Reception.Poor) tally.poor++;
      if (reception.at(index) === Reception.Nothing) tally.vanished++;
    } else if (kind === FrameKind.Idle) {
      tally.idle++;
      if (reception.at(index) !== Reception.Nothing) tally.traces++;
    }
    if (!track.has(index, EntryFlag.SacchHeard)) continue;
    const due = lastSacch === null ? 1 : Math.round((track.periods[index] - lastSacch) / MULTIFRAME_PERIODS);
    tally.sacchDue += due;
    tally.sacchMissed += Math.max(0, due - 1);
    lastSacch = track.periods[index];
  }
  return tally;
}

/** Without levels, every burst that is heard has amplitude 1. */
function witnessesOf({ track, reception }: RadioRecording): Witnesses {
  const periods: number[] = [];
  const amplitudes: number[] = [];
  const add = (period: number, level: number): void => {
    periods.push(period);
    amplitudes.push(10 ** (level / 20));
  };
  for (let index = 0; index < track.length; index++) {
    const period = track.periods[index];
    const level = reception.levels[index];
    // Steady noise spoils a training sequence now and then. That is no fall of the level.
    const isSteady = level !== 0 && (level === reception.levels[index - 1] || level === reception.levels[index + 1]);
    const isHeard = reception.at(index) > Reception.Trace || isSteady;
    if (wasSent(track.kinds[index])) add(period, isHeard ? level : -Infinity);
    if (track.has(index, EntryFlag.SacchHeard)) add(period + SACCH_OFFSET, reception.sacchLevels[index]);
  }
  return { periods, amplitudes, usual: meansAround(periods, amplitudes) };
}

/**
 * Rayleigh fading has more shallow dips than deep ones. A link with the reverse is steady but for sudden fades, whose
 * depth its few poor periods do not show. Gives the share of the time that such fades take.
 */
function suddenFadeShare(witnesses: Witnesses, sacchMissed: number): number {
  const faded = countBelow(witnesses, FADED_AMPLITUDE);
  const shallow = countBelow(witnesses, DIP_AMPLITUDE) - faded;
  const deep = faded + sacchMissed;
  return deep > SUDDEN_RATIO * shallow + 1 ? deep / (witnesses.periods.length + sacchMissed) : 0;
}

function countBelow({ amplitudes, usual }: Witnesses, limit: number): number {
  let count = 0;
  for (let index = 0; index < amplitudes.length; index++) if (amplitudes[index] < limit * usual[index]) count++;
  return count;
}

function meansAround(periods: readonly number[], amplitudes: readonly number[]): number[] {
  const means: number[] = [];
  let sum = 0;
  for (let index = 0, from = 0, to = 0; index < periods.length; index++) {
    while (to < periods.length && periods[to] <= periods[index] + USUAL_LEVEL_PERIODS) sum += amplitudes[to++];
    while (periods[from] < periods[index] - USUAL_LEVEL_PERIODS) sum -= amplitudes[from++];
    means.push(sum / (to - from));
  }
  return means;
}

/**
 * The largest fall into a faded period from at most `distance` before or after it, in the history around a witness and
 * in units of its usual amplitude. Falls where the link was weaker count only at their own size.
 */
function steepestFall({ periods, amplitudes, usual }: Witnesses, witness: number, distance: number): number {
  const period = periods[witness];
  let fall = 0;
  let squares = 0;
  let steps = 0;
  const first = lowerBound(periods, periods.length, period - HISTORY_PERIODS);
  for (let index = first; index < periods.length && periods[index] <= period + HISTORY_PERIODS; index++) {
    const scale = Math.max(usual[index], usual[witness]);
    if (index + 1 < periods.length && periods[index + 1] === periods[index] + 1) {
      squares += ((amplitudes[index + 1] - amplitudes[index]) / scale) ** 2;
      steps++;
    }
    if (amplitudes[index] >= FADED_AMPLITUDE * usual[index] || !Number.isInteger(periods[index])) continue;
    let near = index;
    while (near > 0 && periods[near - 1] >= periods[index] - distance) near--;
    for (; near < periods.length && periods[near] <= periods[index] + distance; near++) {
      fall = Math.max(fall, (amplitudes[near] - amplitudes[index]) / scale);
    }
  }
  // A short call has met few fades, but the pace of its level shows what they can be.
  return Math.max(fall, STEEP_DEVIATIONS * Math.sqrt(squares / Math.max(1, steps)) * distance);
}
