import { carriesNoise, isBad, isDecoded, isEmpty, isSid, isSidFirst } from '../../correlator/kinds';
import type { Channel } from '../../correlator/model';
import { EntryFlag, type Track } from '../../correlator/track';
import { FrameKind, LEAD_IN_LABELS, LeadIn, PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { burstsPerPeriod } from '../../dissectors/um/multiframe';
import { spanOfTracks } from '../time-span';
import type { IntervalCount, ModeRun, Share, TrackStatistics } from './types';

/** The gain of the estimator in RFC 3550 §6.4.1. */
const JITTER_GAIN = 1 / 16;
/** Across a channel's time, runs of one mode are kept apart down to this share of it. */
const MODE_RESOLUTION = 1 / 600;

export function trackStatistics(track: Track, channel: Channel): TrackStatistics {
  const { id, tap, direction, codec, hasExactDistances } = track;
  return {
    ...{ id, tap, direction, codec, hasExactDistances },
    ...periodShares(track, channel),
    erasures: erasuresOf(track),
    loss: tap === 'rtp' ? lossOf(track, channel) : null,
    jitter: tap === 'rtp' && hasExactDistances ? jitterOf(track) : null,
    sidIntervals: hasExactDistances ? sidIntervalsOf(track) : [],
    ...modesOf(track, channel),
  };
}

function idlePeriodsBefore(track: Track, index: number): number {
  if (index === 0 || track.has(index, EntryFlag.AfterUnknown)) return 0;
  return track.periods[index] - track.periods[index - 1] - 1;
}

type PeriodShares = Pick<TrackStatistics, 'activity' | 'talkSpurts' | 'burstsSaved'>;

function periodShares(track: Track, { rate }: Channel): PeriodShares {
  const hasLongSids = rate === 'half' || !codecOf(track.codec).dtx.hasOnset;
  let observed = 0;
  let speech = 0;
  let silent = 0;
  let talkSpurts = 0;
  let isTalking = false;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    const idle = idlePeriodsBefore(track, index);
    observed += idle + Number(kind !== FrameKind.Unknown);
    silent += idle + Number(isSilent(track, index));
    // Off the air, the second period of a SID looks idle.
    if (hasLongSids && track.tap !== 'air' && idle > 0 && isSid(track.kinds[index - 1])) silent--;

    if (kind === FrameKind.Speech) {
      speech++;
      if (!isTalking || track.leadInOf(index) === LeadIn.Onset) talkSpurts++;
      isTalking = true;
    }
    if (isSid(kind) || kind === FrameKind.Filler) isTalking = false;
  }
  const bursts = burstsPerPeriod(rate ?? 'full');
  return {
    activity: { count: speech, total: observed },
    talkSpurts,
    burstsSaved: { count: silent * bursts, total: observed * bursts },
  };
}

function isSilent(track: Track, index: number): boolean {
  const kind: FrameKind = track.kinds[index];
  // A BTS finds half a SID in the period before a transmission.
  if (kind === FrameKind.SidInvalid && track.tap !== 'air') return isEmpty(track.kinds[index - 1]);
  return isEmpty(kind) && kind !== FrameKind.Unused && !track.has(index, EntryFlag.Dummy);
}

/** On the uplink air, a hole in mid-speech is a fade too: the mobile had a frame for each of its periods. */
function erasuresOf(track: Track): Share {
  const seesFades = track.tap === 'air' && track.direction === 'uplink';
  let good = 0;
  let erased = 0;
  let hole = 0;
  let isTalking = false;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    const isFaded = index > 0 && track.has(index, EntryFlag.AfterLoss);
    hole += isFaded ? track.periods[index] - track.periods[index - 1] - 1 : idlePeriodsBefore(track, index);
    if (kind === FrameKind.Idle) hole++;
    if (isBad(kind)) erased++;
    if (!isDecoded(kind) || kind === FrameKind.SidInvalid) continue;

    const isSpeech = kind === FrameKind.Speech;
    if (isSpeech || (isSid(kind) && !track.has(index, EntryFlag.Inhibited))) good++;
    if (seesFades && isTalking && isSpeech && LEAD_IN_LABELS[track.leadInOf(index)] === null) erased += hole;
    hole = 0;
    isTalking = isSpeech;
  }
  return { count: erased, total: good + erased };
}

function lossOf(track: Track, { streams }: Channel): Share {
  const own = streams.filter((stream) => stream.track === track);
  return {
    count: own.reduce((sum, { lost }) => sum + lost, 0),
    total: own.reduce((sum, { packets, duplicates, lost }) => sum + packets - duplicates + lost, 0),
  };
}

/** Only speech packets of one talk-spurt are compared: after a pause a receiver sets its buffer anew. */
function jitterOf(track: Track): TrackStatistics['jitter'] {
  let jitter = 0;
  let sum = 0;
  let peak = 0;
  let samples = 0;
  let previous = -1;
  let hasTimes = false;
  for (let index = 0; index < track.length; index++) {
    const startsAnew = idlePeriodsBefore(track, index) > 0 || track.has(index, EntryFlag.AfterEdge);
    if (startsAnew || isSid(track.kinds[index])) previous = -1;
    if (track.kinds[index] !== FrameKind.Speech || track.has(index, EntryFlag.Bundled)) continue;
    hasTimes ||= track.lateness[index] !== 0;
    if (previous >= 0) {
      const arrivals = track.lateness[index] - track.lateness[previous];
      jitter += (Math.abs(arrivals) - jitter) * JITTER_GAIN;
      sum += jitter;
      peak = Math.max(peak, jitter);
      samples++;
    }
    previous = index;
  }
  return samples > 0 && hasTimes ? { mean: sum / samples, peak } : null;
}

/** From each SID to the next update, where all periods between them were seen to hold no other frame. */
function sidIntervalsOf(track: Track): IntervalCount[] {
  const counts = new Map<number, { periods: number; afterFirst: number; afterUpdate: number }>();
  let previous = -1;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    if (track.has(index, EntryFlag.AfterUnknown)) previous = -1;
    if (isEmpty(kind) || kind === FrameKind.Continuation || kind === FrameKind.SidFirstP2) continue;
    // Off the air it is mostly half a SID. Filler stands where a BTS without downlink DTX would be idle.
    if (previous >= 0 && (kind === FrameKind.SidInvalid ? track.tap !== 'air' : kind === FrameKind.Filler)) continue;
    if (carriesNoise(kind) && previous >= 0) {
      const periods = track.periods[index] - track.periods[previous];
      const count = counts.get(periods) ?? { periods, afterFirst: 0, afterUpdate: 0 };
      const isFirst =
        isSidFirst(track.kinds[previous]) || (kind === FrameKind.Sid && track.kinds[previous - 1] === FrameKind.Speech);
      count[isFirst ? 'afterFirst' : 'afterUpdate']++;
      counts.set(periods, count);
    }
    previous = isSid(kind) ? index : -1;
  }
  return [...counts.values()].sort((first, second) => first.periods - second.periods);
}

function modesOf(track: Track, channel: Channel): Pick<TrackStatistics, 'modeCounts' | 'modeRuns'> {
  const { modeNames } = codecOf(track.codec);
  const span = spanOfTracks(channel.tracks);
  const shortest = (span.to - span.from) * MODE_RESOLUTION;
  const counts = new Uint32Array(modeNames.length);
  const modeRuns: ModeRun[] = [];
  const latestRuns = new Map<number, { mode: string; from: number; to: number }>();
  for (let index = 0; index < track.length; index++) {
    const mode = track.modes[index];
    if (track.kinds[index] !== FrameKind.Speech || mode >= modeNames.length) continue;
    counts[mode]++;
    const from = track.timeOf(index);
    const to = from + PERIOD_SECONDS;
    let run = latestRuns.get(mode);
    if (!run || from - run.to > shortest) {
      run = { mode: modeNames[mode], from, to };
      latestRuns.set(mode, run);
      modeRuns.push(run);
    }
    run.to = to;
  }
  const modeCounts = modeNames.map((mode, index) => ({ mode, count: counts[index] })).filter(({ count }) => count > 0);
  return { modeCounts, modeRuns };
}
