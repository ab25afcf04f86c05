// What the search for causes needs to know. It is plain data, so that several finished reports can be searched as one.
import type { Rate } from '../../dissectors/frame';
import type { Blame, RuleId, Severity } from '../catalog/rules';
import type { Cost } from '../cost';
import type { Direction, Tap } from '../track';

export interface SurveyedTrack {
  readonly tap: Tap;
  readonly direction: Direction;
  readonly codec: string;
  /** The address that its RTP comes from. */
  readonly sender: string | null;
  readonly start: number;
  readonly end: number;
  readonly counts: Record<string, number>;
}

export interface SurveyedChannel {
  readonly call: number;
  readonly bts: string | null;
  readonly unit: string | null;
  readonly trx: number | null;
  readonly arfcn: number | null;
  readonly timeslot: number | null;
  readonly rate: Rate | null;
  readonly gateway: string | null;
  readonly subscriber: { readonly imsi: string | null; readonly imei: string | null } | null;
  readonly tracks: readonly SurveyedTrack[];
}

export interface SurveyedFinding {
  readonly id: number;
  readonly channel: SurveyedChannel;
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly tap: Tap | 'cross';
  readonly direction: Direction;
  readonly sender: string | null;
  readonly blame: Blame;
  readonly occurrences: number;
  /** From its first occurrence to its last. Null where several captures, each with its own times, are surveyed. */
  readonly span: { readonly from: number; readonly to: number } | null;
  readonly cost: Cost;
  readonly costDirection: Direction;
  readonly distance: number | null;
}

export interface Survey {
  readonly channels: readonly SurveyedChannel[];
  readonly findings: readonly SurveyedFinding[];
}
