import type { Blame, RuleId, Severity } from '../catalog/rules';
import type { Cost } from '../cost';

/** What calls can have in common. `mobile` is one phone, `host` the sender of RTP that signalling does not explain. */
export type SharedScope = 'bts' | 'trx' | 'timeslot' | 'handset' | 'mobile' | 'gateway' | 'host';
export type ScopeKind = SharedScope | 'call' | 'all';

/** Channels that could have had a fault, and how many of them have it. */
export interface Tally {
  readonly affected: number;
  readonly channels: number;
}

/** The findings that one culprit explains, across calls. */
export interface Cause {
  /** The one that most of its findings have. */
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly scope: ScopeKind;
  /** Such as `192.0.2.11 TRX 1`, a TAC, or the number of a call. Null for `all`. */
  readonly key: string | null;
  /** The scope for people, such as "Gateway 192.0.2.21". */
  readonly subject: string;
  /** What goes wrong, as a clause. */
  readonly symptom: string;
  readonly blame: Blame;
  readonly message: string;
  /** Why less is claimed than the counts suggest. */
  readonly doubt: string | null;
  /** What to check or change. */
  readonly next: string;
  readonly inside: Tally;
  /** Without those that have the same fault from another cause. */
  readonly outside: Tally;
  readonly cost: Cost;
  /** Ids, ascending. */
  readonly findings: readonly number[];
  /** Their numbers, ascending. */
  readonly calls: readonly number[];
}
