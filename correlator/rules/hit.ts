import type { Correction } from '../model';
import type { Track } from '../track';
import type { Blame, RuleId, Severity } from './catalog';

/** One place where a rule is broken, before suppression and before habits are merged. */
export interface Hit {
  readonly rule: RuleId;
  readonly track: Track;
  /** Where it shows. */
  readonly period: number;
  readonly lastPeriod?: number;
  /** How far back the evidence reaches: a fault from there on may explain this one. */
  readonly since?: number;
  /** Defaults to the packet nearest to `period`. */
  readonly packet?: number;
  readonly message: string;
  /** What the listener hears, where that is not what the rule says. */
  readonly heard?: string;
  /** How many packets it concerns. */
  readonly count?: number;
  /** Hits of one rule, track, severity and way make one finding. */
  readonly way?: string;
  /** Defaults to the rule's, lowered for taps that prove less. */
  readonly severity?: Severity;
  /** Defaults to the track's sender. */
  readonly blame?: Blame;
  readonly isCross?: boolean;
  /** Its effects may recur for the rest of the call. */
  readonly lingers?: boolean;
  readonly knownCause?: string;
  readonly corrections?: readonly Correction[];
}
