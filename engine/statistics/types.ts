import type { Measurement } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import type { TimeSpan } from '../time-span';

/** `count` of `total`. */
export interface Share {
  readonly count: number;
  readonly total: number;
}

/** Values at times, in seconds since the first packet. Null where there is none. */
export type Series = readonly { readonly time: number; readonly value: number | null }[];

export interface IntervalCount {
  readonly periods: number;
  /** Intervals that start at a SID_FIRST, and at a SID_UPDATE. */
  readonly afterFirst: number;
  readonly afterUpdate: number;
}

export interface ModeRun extends TimeSpan {
  /** In kbit/s. */
  readonly mode: string;
}

export interface TrackStatistics extends Pick<Track, 'id' | 'tap' | 'direction' | 'codec' | 'hasExactDistances'> {
  /** Periods of speech among those that were observed. */
  readonly activity: Share;
  readonly talkSpurts: number;
  /** Traffic bursts that were not sent. Off the air it is an estimate: what DTX saves if the radio follows the stream. */
  readonly burstsSaved: Share;
  /** Bad frames among the speech frames and SIDs that were sent. */
  readonly erasures: Share;
  /** RTP packets; null for other taps. */
  readonly loss: Share | null;
  /** In seconds; null for other taps, or without usable capture times or exact distances. */
  readonly jitter: { readonly mean: number; readonly peak: number } | null;
  /** Ascending; none without exact distances. */
  readonly sidIntervals: readonly IntervalCount[];
  /** Speech frames by mode, ascending. */
  readonly modeCounts: readonly { readonly mode: string; readonly count: number }[];
  readonly modeRuns: readonly ModeRun[];
}

/** From one tap to the next, in seconds. */
export interface Delay {
  readonly upstream: Pick<Track, 'tap' | 'direction'>;
  readonly downstream: Pick<Track, 'tap' | 'direction'>;
  readonly frames: number;
  readonly least: number;
  readonly median: number;
  readonly percentile95: number;
  readonly most: number;
  readonly series: Series;
}

export const MEASURES = ['rxLevSub', 'rxLevFull', 'rxQualSub', 'rxQualFull'] as const satisfies (keyof Measurement)[];

export type Measure = (typeof MEASURES)[number];

export interface RadioStatistics {
  readonly reports: number;
  readonly measures: Record<Measure, { readonly mean: number; readonly series: Series }>;
}

export interface ChannelStatistics {
  readonly span: TimeSpan;
  readonly tracks: readonly TrackStatistics[];
  readonly delays: readonly Delay[];
  /** The BTS's uplink measurements; null without RSL. */
  readonly radio: RadioStatistics | null;
}
