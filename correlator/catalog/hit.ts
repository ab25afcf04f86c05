import type { Correction } from '../model';
import type { Direction, Track } from '../track';
import type { Blame, RuleId, Severity } from './rules';
import type { KnownCause } from './known-causes';
import type { Variant } from './variants';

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
  /** Needed only for a packet that has no entry on the track, such as a duplicate. */
  readonly packetTime?: number;
  readonly message: string;
  /** What the listener hears, where that is not what the rule says. */
  readonly heard?: string;
  /** How many packets or frames it concerns. */
  readonly count?: number;
  /** Hits of one rule, track, severity, variant and subject make one finding. */
  readonly variant?: Variant;
  /** The mode or the frame kind concerned, where each has its own finding. */
  readonly subject?: number;
  /** Defaults to the rule's, lowered for taps that prove less. */
  readonly severity?: Severity;
  /** Defaults to the track's sender. */
  readonly blame?: Blame;
  /** The distance between two SIDs that was found, in periods. */
  readonly distance?: number;
  /** A direction that has no track, and for how long it should have had one. */
  readonly absence?: { readonly direction: Direction; readonly seconds: number };
  readonly isCross?: boolean;
  /** The tap before has it too, so it is a consequence or no fault at all. */
  readonly isEcho?: boolean;
  /** The track has no direction, but its frames go on to a downlink. */
  readonly isOnWayDown?: boolean;
  readonly knownCause?: KnownCause;
  readonly corrections?: readonly Correction[];
}
