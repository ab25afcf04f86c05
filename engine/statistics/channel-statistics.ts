import type { Alignment, Channel, Measurement } from '../../correlator/model';
import type { Track } from '../../correlator/track';
import { FrameKind } from '../../dissectors/frame';
import { spanOfTracks, type TimeSpan } from '../time-span';
import { trackStatistics } from './track-statistics';
import { type ChannelStatistics, type Delay, MEASURES, type RadioStatistics, type Series } from './types';

const MOST_POINTS = 150;
/** RSL reports come every 480 ms. */
const SHORTEST_MEASUREMENT_BIN = 0.5;
const SHORTEST_DELAY_BIN = 0.1;

export function channelStatistics(channel: Channel): ChannelStatistics {
  const span = spanOfTracks(channel.tracks);
  return {
    span,
    // Shares of the few frames that a sketch shows would mislead.
    tracks: channel.tracks.filter(({ isSketch }) => !isSketch).map((track) => trackStatistics(track, channel)),
    delays: channel.alignments.flatMap((alignment) => delayOf(alignment, span) ?? []),
    radio: radioOf(channel.measurements, span),
  };
}

function arrivalOf(track: Track, index: number): number {
  return track.timeOf(index) + track.lateness[index];
}

/** Only speech that was matched by its bits counts: a BTS re-times SIDs, and an estimated pairing proves no delay. */
function delayOf({ upstream, downstream, targets, estimated }: Alignment, span: TimeSpan): Delay | null {
  const times: number[] = [];
  const delays: number[] = [];
  targets.forEach((target, source) => {
    if (target < 0 || upstream.kinds[source] !== FrameKind.Speech || downstream.kinds[target] !== FrameKind.Speech) {
      return;
    }
    times.push(upstream.timeOf(source));
    delays.push(arrivalOf(downstream, target) - arrivalOf(upstream, source));
  });
  if (estimated || delays.length === 0) return null;

  const sorted = Float64Array.from(delays).sort();
  const quantile = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  return {
    upstream: { tap: upstream.tap, direction: upstream.direction },
    downstream: { tap: downstream.tap, direction: downstream.direction },
    frames: delays.length,
    ...{ least: quantile(0), median: quantile(0.5), percentile95: quantile(0.95), most: quantile(1) },
    series: binned(times, delays, span, SHORTEST_DELAY_BIN),
  };
}

function radioOf(measurements: readonly Measurement[], span: TimeSpan): RadioStatistics | null {
  if (measurements.length === 0) return null;
  const times = measurements.map(({ time }) => time);
  const measures = MEASURES.map((measure) => {
    const values = measurements.map((measurement) => measurement[measure]);
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return [measure, { mean, series: binned(times, values, span, SHORTEST_MEASUREMENT_BIN) }];
  });
  return { reports: measurements.length, measures: Object.fromEntries(measures) };
}

/** The mean of the values in each of some equal parts of a span. */
function binned(times: readonly number[], values: readonly number[], { from, to }: TimeSpan, shortest: number): Series {
  const count = Math.max(1, Math.min(MOST_POINTS, Math.floor((to - from) / shortest)));
  const width = (to - from) / count;
  const sums = new Float64Array(count);
  const counts = new Uint32Array(count);
  times.forEach((time, index) => {
    const bin = Math.max(0, Math.min(count - 1, Math.floor((time - from) / width)));
    sums[bin] += values[index];
    counts[bin]++;
  });
  return Array.from(sums, (sum, bin) => ({
    time: from + (bin + 0.5) * width,
    value: counts[bin] === 0 ? null : sum / counts[bin],
  }));
}
