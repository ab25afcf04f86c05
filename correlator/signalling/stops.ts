/** Set-up, handover and clearing each leave one direction alone for a few seconds at most. */
export const LONGEST_LEGAL_SECONDS = 5;

/** In seconds since the first packet. Either end may be infinite. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The times in which signalling lets no speech be expected: ringing, hold, clearing. */
export class Stops {
  readonly spans: { from: number; to: number }[] = [];

  set(time: number, isStopped: boolean): void {
    const last = this.spans.at(-1);
    if (last?.to !== Infinity) {
      if (isStopped) this.spans.push({ from: time, to: Infinity });
    } else if (!isStopped) {
      last.to = time;
    }
  }
}

/** What is left of some times when others are taken out, in order. Either list may overlap itself. */
export function without(spans: readonly Span[], taken: readonly Span[]): Span[] {
  const byStart = (first: Span, second: Span): number => (first.from === second.from ? 0 : first.from - second.from);
  const holes = taken.toSorted(byStart);
  const left: Span[] = [];
  let reached = -Infinity;
  let next = 0;
  for (const { from, to } of spans.toSorted(byStart)) {
    reached = Math.max(reached, from);
    for (; next < holes.length && holes[next].from < to; next++) {
      if (holes[next].from > reached) left.push({ from: reached, to: holes[next].from });
      reached = Math.max(reached, holes[next].to);
    }
    if (to > reached) left.push({ from: reached, to });
    reached = Math.max(reached, to);
  }
  return left;
}
