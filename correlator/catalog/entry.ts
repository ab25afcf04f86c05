import type { Tap } from '../track';

export type Severity = 'error' | 'warning' | 'info';

/** Declares a rule once, for the check, the profile's schema, the window's help and the manual. */
export interface RuleEntry {
  readonly title: string;
  /** The usual severity; `varies` says when it is another. */
  readonly severity: Severity;
  readonly varies?: string;
  readonly taps: readonly (Tap | 'cross')[];
  readonly condition: string;
  readonly exempt?: string;
  readonly authority: string;
  /** What the listener hears: an engineering expectation, not a measurement. */
  readonly heard: string;
}
