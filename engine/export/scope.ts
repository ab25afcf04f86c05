import type { Analysis, Channel, Finding } from '../../correlator/model';
import { channelNamed, occurrenceAt } from '../look-up';
import type { TimeSpan } from '../time-span';

/** What an export covers; the whole capture if nothing is given. */
export interface ScopeRequest {
  readonly channel?: string;
  readonly finding?: number;
  /** Narrows a finding's ladder and sound to one occurrence. */
  readonly occurrence?: number;
  /** For ladders and sound. */
  readonly track?: number;
  readonly span?: TimeSpan;
}

export interface Scope {
  readonly channels: readonly Channel[];
  readonly findings: readonly Finding[];
  readonly finding: Finding | null;
  readonly isWhole: boolean;
}

export function scopeOf(analysis: Analysis, request: ScopeRequest): Scope {
  if (request.finding !== undefined) {
    const { finding } = occurrenceAt(analysis, request.finding, request.occurrence ?? 0);
    return { channels: [finding.channel], findings: [finding], finding, isWhole: false };
  }
  if (request.channel === undefined) {
    return { channels: analysis.channels, findings: analysis.findings, finding: null, isWhole: true };
  }
  const channel = channelNamed(analysis, request.channel);
  const findings = analysis.findings.filter((finding) => finding.channel === channel);
  return { channels: [channel], findings, finding: null, isWhole: false };
}
