/** Seconds since the first packet. */
export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

/** Four periods: wide enough apart to read every burst. */
const SHORTEST_SPAN = 0.08;

export function spanOf(range: TimeRange): number {
  return range.to - range.from;
}

export function around(time: number, span: number): TimeRange {
  return { from: time - span / 2, to: time + span / 2 };
}

export function padded(range: TimeRange, share: number): TimeRange {
  const margin = spanOf(range) * share;
  return { from: range.from - margin, to: range.to + margin };
}

export function contains(outer: TimeRange, inner: TimeRange): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

export function shifted(range: TimeRange, seconds: number): TimeRange {
  return { from: range.from + seconds, to: range.to + seconds };
}

/** Moves a range inside `bounds`, and shortens it only if it cannot fit. */
export function confined(range: TimeRange, bounds: TimeRange): TimeRange {
  const span = Math.max(SHORTEST_SPAN, Math.min(spanOf(range), spanOf(bounds)));
  const from = Math.max(bounds.from, Math.min(range.from, bounds.to - span));
  return { from, to: from + span };
}

/** Multiplies the span by `factor`, while the time `pivot` keeps its place on the screen. */
export function zoomed(range: TimeRange, factor: number, pivot: number): TimeRange {
  const allowed = Math.max(factor, SHORTEST_SPAN / spanOf(range));
  return { from: pivot - (pivot - range.from) * allowed, to: pivot + (range.to - pivot) * allowed };
}
