/** A part of the filter's text, as `text.slice(start, end)`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Why a filter cannot be used. Plain data, so that it crosses to the window. */
export interface FilterProblem extends Span {
  readonly message: string;
  /** Text that probably belongs in place of the span. */
  readonly suggestion: string | null;
}

export class FilterError extends Error {
  readonly problem: FilterProblem;

  constructor(cause: string, { start, end }: Span, suggestion: string | null = null) {
    super(suggestion === null ? cause : `${cause} Did you mean ${suggestion}?`);
    this.problem = { message: this.message, start, end, suggestion };
  }
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}
