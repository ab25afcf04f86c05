import { worstSeverityOf } from '../../correlator/catalog/rules';
import type { Analysis, Channel, Finding, Verdict } from '../../correlator/model';
import { plural } from '../../correlator/phrases';
import { channelNamed, occurrenceAt } from '../look-up';
import type { TimeSpan } from '../time-span';

/** What an export covers: the narrowest that is given, or else the whole capture. */
export interface ScopeRequest {
  /** Both as the reports number them, from 1. */
  readonly cause?: number;
  readonly call?: number;
  readonly channel?: string;
  readonly finding?: number;
  /** Narrows a finding's ladder and sound to one occurrence. */
  readonly occurrence?: number;
  /** For ladders and sound. */
  readonly track?: number;
  readonly span?: TimeSpan;
}

export interface Scope {
  readonly extent: 'capture' | 'cause' | 'call' | 'channel' | 'finding';
  readonly channels: readonly Channel[];
  /** Worst first. */
  readonly findings: readonly Finding[];
  /** Set if the extent is one finding. */
  readonly finding: Finding | null;
  /** Heads the export. */
  readonly verdict: Verdict;
}

export function scopeOf(analysis: Analysis, request: ScopeRequest): Scope {
  if (request.finding !== undefined) {
    const { finding } = occurrenceAt(analysis, request.finding, request.occurrence ?? 0);
    const verdict = { severity: finding.severity, text: finding.message, partial: false };
    return { extent: 'finding', channels: [finding.channel], findings: [finding], finding, verdict };
  }
  if (request.channel !== undefined) {
    const channel = channelNamed(analysis, request.channel);
    return { extent: 'channel', ...withFindings(analysis, [channel]), verdict: channel.verdict };
  }
  if (request.call !== undefined) return callScope(analysis, request.call);
  if (request.cause !== undefined) return causeScope(analysis, request.cause);
  const { channels, findings, verdict } = analysis;
  return { extent: 'capture', channels, findings, finding: null, verdict };
}

function withFindings({ findings }: Analysis, channels: readonly Channel[]): Omit<Scope, 'extent' | 'verdict'> {
  return { channels, findings: findings.filter(({ channel }) => channels.includes(channel)), finding: null };
}

function callScope(analysis: Analysis, number: number): Scope {
  const channels = analysis.channels.filter(({ call }) => call === number);
  if (channels.length === 0) throw new Error(`The capture has no speech of a call ${number}.`);
  const verdict = {
    severity: worstSeverityOf(channels.map((each) => each.verdict)),
    text: [`Call ${number}.`, ...channels.map((each) => `${each.label}: ${each.verdict.text}`)].join(' '),
    partial: channels.some((each) => each.verdict.partial),
  };
  return { extent: 'call', ...withFindings(analysis, channels), verdict };
}

/** The channels on which the cause shows, and of their findings only its own. */
function causeScope({ causes, findings: all }: Analysis, number: number): Scope {
  const cause = causes.find((_, position) => position + 1 === number);
  if (!cause) throw new Error(`There is no cause ${number}. The capture has ${plural(causes.length, 'cause')}.`);
  const findings = cause.findings.map((id) => all[id]);
  const channels = [...new Set(findings.map(({ channel }) => channel))];
  const verdict = { severity: cause.severity, text: cause.message, partial: false };
  return { extent: 'cause', channels, findings, finding: null, verdict };
}
