import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind } from '../../dissectors/frame';
import { carriesNoise, isBad } from '../kinds';
import type { Track } from '../track';

/** A few frames can match by chance, such as those of a steady tone. */
const FEWEST_VOTES = 5;
/** How far from its expected time a frame is looked for. */
const SEARCH_SECONDS = 1;
const REPEATED = -1;

/** A stretch in which downstream periods are upstream periods plus one offset. Its ends are matched frames. */
export interface Run {
  readonly offset: number;
  /** Downstream entries. */
  readonly first: number;
  last: number;
}

/** Finds the same frames on two tracks by their protected bits: a BTS does not transcode. Empty if too few match. */
export function matchFrames(upstream: Track, downstream: Track): Run[] {
  return new FrameMatcher(upstream, downstream).match();
}

class FrameMatcher {
  private readonly runs: Run[] = [];
  private lastSource = -1;
  /** Downstream time less upstream time, at the last match. */
  private delay = 0;
  private uniqueSources: Map<number, number> | null = null;

  constructor(
    private readonly upstream: Track,
    private readonly downstream: Track,
  ) {}

  match(): Run[] {
    const { upstream, downstream, runs } = this;
    let votes = 0;
    let lastKey = 0;
    for (let index = 0; index < downstream.length; index++) {
      const key = this.keyOf(downstream, index);
      if (key === 0) continue;
      const run = runs.at(-1);
      let source = run ? this.sourceAt(index, run.offset) : -1;
      if (run && source >= 0) {
        run.last = index;
      } else {
        source = run && !this.mayHaveMoved(index, run.offset) ? -1 : this.search(index, key);
        if (source < 0) continue;
        runs.push({ offset: downstream.periods[index] - upstream.periods[source], first: index, last: index });
        this.delay = downstream.timeOf(index) - upstream.timeOf(source);
      }
      this.lastSource = source;
      // Tones and digital silence match anywhere, and prove nothing.
      if (key !== lastKey) votes++;
      lastKey = key;
    }
    return votes >= FEWEST_VOTES ? runs : [];
  }

  /** 0 for a frame that cannot be matched. A BTS re-times downlink SIDs. */
  private keyOf(track: Track, index: number): number {
    const kind = track.kinds[index];
    const isKeyed = kind === FrameKind.Speech || (carriesNoise(kind) && track.direction === 'uplink');
    return isKeyed ? protectedPart(track.fingerprints[index]) : 0;
  }

  /** The upstream entry that is the same frame under an offset, or -1. */
  private sourceAt(index: number, offset: number): number {
    const { upstream, downstream } = this;
    const period = downstream.periods[index] - offset;
    const next = this.lastSource + 1;
    const source = next < upstream.length && upstream.periods[next] === period ? next : upstream.indexAt(period);
    return source > this.lastSource && this.keyOf(upstream, source) === this.keyOf(downstream, index) ? source : -1;
  }

  /** Updates often repeat their noise, so one whose source may merely be unobserved is not looked for elsewhere. */
  private mayHaveMoved(index: number, offset: number): boolean {
    if (this.downstream.kinds[index] === FrameKind.Speech) return true;
    const source = this.upstream.kindAt(this.downstream.periods[index] - offset);
    return source !== FrameKind.Unknown && !isBad(source);
  }

  private search(index: number, key: number): number {
    const near = this.searchNearby(index, key);
    const isSpeech = this.downstream.kinds[index] === FrameKind.Speech;
    if (near >= 0 && (isSpeech || this.nextFrameAgrees(index, near))) return near;
    if (near !== -1 && this.runs.length > 0) return -1;
    const far = this.uniqueSourceOf(key);
    return far > this.lastSource && this.nextFrameAgrees(index, far) ? far : -1;
  }

  /** The only frame with this key near the expected time; -1 if there is none, -2 if there are several. */
  private searchNearby(index: number, key: number): number {
    const { upstream, downstream } = this;
    const time = downstream.timeOf(index) - this.delay;
    const from = Math.max(this.lastSource + 1, upstream.indexFrom(upstream.clock.periodAt(time - SEARCH_SECONDS)));
    const to = upstream.indexFrom(upstream.clock.periodAt(time + SEARCH_SECONDS));
    let found = -1;
    for (let source = from; source < to; source++) {
      if (this.keyOf(upstream, source) !== key) continue;
      if (found >= 0) return -2;
      found = source;
    }
    return found;
  }

  /** The next frame that has a key matches under the same offset. */
  private nextFrameAgrees(index: number, source: number): boolean {
    const { upstream, downstream } = this;
    let next = index + 1;
    while (next < downstream.length && this.keyOf(downstream, next) === 0) next++;
    return (
      next < downstream.length && this.sourceAt(next, downstream.periods[index] - upstream.periods[source]) > source
    );
  }

  /** For tracks whose clocks differ. */
  private uniqueSourceOf(key: number): number {
    if (this.uniqueSources === null) {
      this.uniqueSources = new Map();
      for (let source = 0; source < this.upstream.length; source++) {
        const own = this.keyOf(this.upstream, source);
        this.uniqueSources.set(own, this.uniqueSources.has(own) ? REPEATED : source);
      }
    }
    return this.uniqueSources.get(key) ?? REPEATED;
  }
}
