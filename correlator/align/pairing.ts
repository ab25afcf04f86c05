import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { lowerBound } from '../column';
import { carriesNoise, isBad, isEmpty, isSid, isSidFirst } from '../kinds';
import type { Alignment } from '../model';
import { EntryFlag, type Track } from '../track';
import { estimateRun } from './estimate';
import { matchFrames, type Run } from './match-frames';

/** Downstream periods in which one offset is known to hold. */
export interface Span {
  readonly offset: number;
  readonly first: number;
  readonly last: number;
}

/** Four seconds of frames give a steady median. */
const DELAY_SAMPLE = 200;

function holdsFrame(track: Track, index: number): boolean {
  const kind = track.kinds[index];
  // A log may name an ONSET, and not the frame that starts with it.
  if (track.isSketch && track.leadInOf(index) !== LeadIn.None) return true;
  const isFrame = !isEmpty(kind) && kind !== FrameKind.Unknown && kind !== FrameKind.Continuation;
  return isFrame && kind !== FrameKind.SidFirstP2 && !track.has(index, EntryFlag.Inhibited);
}

/** An alignment, with the piecewise offset that the cross rules need. */
export class Pairing implements Alignment {
  readonly targets: Int32Array;
  readonly sources: Int32Array;
  readonly spans: readonly Span[];
  private readonly downstreamStarts: number[];
  private readonly upstreamStarts: number[];

  static of(upstream: Track, downstream: Track): Pairing | null {
    const runs = matchFrames(upstream, downstream);
    if (runs.length > 0) return new Pairing(upstream, downstream, false, runs);
    const estimate = estimateRun(upstream, downstream);
    return estimate && new Pairing(upstream, downstream, true, [estimate]);
  }

  private constructor(
    readonly upstream: Track,
    readonly downstream: Track,
    readonly estimated: boolean,
    readonly runs: readonly Run[],
  ) {
    this.targets = new Int32Array(upstream.length).fill(-1);
    this.sources = new Int32Array(downstream.length).fill(-1);
    this.spans = runs.map((run, position) => this.spanOf(run, position));
    this.downstreamStarts = this.spans.map(({ first }) => first);
    this.upstreamStarts = this.spans.map(({ first, offset }) => first - offset);
    for (const span of this.spans) this.linkByPosition(span);
    for (let position = 1; position < runs.length; position++) this.linkInOrder(runs[position - 1], runs[position]);
  }

  /** By the offset that last held. */
  toUpstream(downstreamPeriod: number): number {
    return downstreamPeriod - this.spanFrom(this.downstreamStarts, downstreamPeriod).offset;
  }

  toDownstream(upstreamPeriod: number): number {
    return upstreamPeriod + this.spanFrom(this.upstreamStarts, upstreamPeriod).offset;
  }

  /** The median time between the two taps, in seconds. */
  typicalDelay(): number {
    const delays: number[] = [];
    for (let index = 0; index < this.sources.length && delays.length < DELAY_SAMPLE; index++) {
      if (this.sources[index] >= 0)
        delays.push(this.downstream.timeOf(index) - this.upstream.timeOf(this.sources[index]));
    }
    return delays.sort((first, second) => first - second)[delays.length >> 1] ?? 0;
  }

  private spanFrom(starts: number[], period: number): Span {
    return this.spans[Math.max(0, lowerBound(starts, starts.length, period + 1) - 1)];
  }

  /** The first and the last run reach on as far as their stream is unbroken. */
  private spanOf({ offset, first, last }: Run, position: number): Span {
    const { downstream } = this;
    const isBreak = (index: number): boolean =>
      downstream.has(index, EntryFlag.AfterEdge | EntryFlag.AfterLoss) && downstream.tap === 'rtp';
    while (position === 0 && first > 0 && !isBreak(first)) first--;
    while (position === this.runs.length - 1 && last < downstream.length - 1 && !isBreak(last + 1)) last++;
    return { offset, first: downstream.periods[first], last: downstream.periods[last] };
  }

  private linkByPosition({ offset, first, last }: Span): void {
    const { upstream, downstream } = this;
    let source = upstream.indexFrom(first - offset - 1);
    for (let index = downstream.indexFrom(first); index < downstream.length; index++) {
      const period = downstream.periods[index] - offset;
      if (downstream.periods[index] > last) break;
      while (source < upstream.length && upstream.periods[source] < period) source++;
      if (!holdsFrame(downstream, index)) continue;
      const isHere = source < upstream.length && upstream.periods[source] === period;
      if (isHere && holdsFrame(upstream, source) && this.canBeSame(source, index)) this.link(source, index);
      else if (this.isLateSidFirst(source - 1, index, period)) this.link(source - 1, index);
    }
  }

  private canBeSame(source: number, index: number): boolean {
    const { upstream, downstream } = this;
    const from = upstream.kinds[source];
    const to = downstream.kinds[index];
    if (this.estimated) return from !== FrameKind.Filler && to !== FrameKind.Filler;
    if (upstream.direction === 'uplink') return isSid(from) === isSid(to) || isBad(from) || isBad(to);
    if (from === FrameKind.Speech && to === FrameKind.Speech) return true;
    const isSameNoise = protectedPart(upstream.fingerprints[source]) === protectedPart(downstream.fingerprints[index]);
    return (isSid(from) && isSidFirst(to)) || (carriesNoise(from) && to === from && isSameNoise);
  }

  /** A half-rate SID_FIRST may be sent for P2, a period after P1. */
  private isLateSidFirst(source: number, index: number, period: number): boolean {
    const { upstream, downstream } = this;
    if (source < 0 || upstream.periods[source] !== period - 1 || this.targets[source] >= 0) return false;
    return (
      upstream.kinds[source] === FrameKind.SidFirstP1 && holdsFrame(upstream, source) && isSid(downstream.kinds[index])
    );
  }

  /** Between two offsets positions say nothing, but the same kinds in the same order do. */
  private linkInOrder(before: Run, after: Run): void {
    const { upstream, downstream } = this;
    const framesBetween = (track: Track, from: number, to: number): number[] => {
      const indices = Array.from({ length: Math.max(0, to - from - 1) }, (_, step) => from + 1 + step);
      return indices.filter((index) => isSid(track.kinds[index]) && holdsFrame(track, index));
    };
    const sources = framesBetween(upstream, this.sources[before.last], this.sources[after.first]);
    const targets = framesBetween(downstream, before.last, after.first);
    if (sources.length === targets.length) sources.forEach((source, position) => this.link(source, targets[position]));
  }

  private link(source: number, index: number): void {
    this.targets[source] = index;
    this.sources[index] = source;
  }
}
