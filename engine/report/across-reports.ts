// Causes over several finished reports: together, or one against another.
import type { RuleId } from '../../correlator/catalog/rules';
import { compareCauses } from '../../correlator/causes/compare';
import { findCauses } from '../../correlator/causes/find-causes';
import type { Survey, SurveyedChannel, SurveyedFinding } from '../../correlator/causes/survey';
import { groupBy } from '../../correlator/grouping';
import { type CauseReport, type ComparedCapture, type Comparison, type Report, REPORT_SCHEMA } from './schema';

/** Its findings and calls are numbered within their own files. */
export interface BatchCause extends Omit<CauseReport, 'findings' | 'calls'> {
  readonly callCount: number;
  readonly files: readonly { readonly file: string; readonly findings: readonly number[] }[];
}

/** The numbers of calls and findings go on from those of the reports before. */
function surveyOfReport(report: Report, callsBefore = 0, findingsBefore = 0): Survey {
  const channels = new Map<string, SurveyedChannel>(
    report.channels.map((channel) => [channel.id, { ...channel, call: callsBefore + channel.call }]),
  );
  const findings = report.findings.map((finding, position): SurveyedFinding => ({
    ...finding,
    id: findingsBefore + position,
    rule: finding.rule as RuleId,
    channel: channels.get(finding.channel)!,
    occurrences: finding.packets.length,
    span: null,
    costDirection: finding.cost.direction,
  }));
  return { channels: [...channels.values()], findings };
}

export function causesAcross(reports: readonly (Report & { readonly file: string })[]): BatchCause[] {
  const origins: { file: string; number: number }[] = [];
  const callOrigins: { file: string; call: number }[] = [];
  const surveys = reports.map((report) => {
    const survey = surveyOfReport(report, callOrigins.length, origins.length);
    for (const { number } of report.findings) origins.push({ file: report.file, number });
    for (let call = 1; call <= report.calls.length; call++) callOrigins.push({ file: report.file, call });
    return survey;
  });
  const whole = {
    channels: surveys.flatMap((each) => each.channels),
    findings: surveys.flatMap((each) => each.findings),
  };
  const nameCall = (number: number): string => `${callOrigins[number - 1].call} of ${callOrigins[number - 1].file}`;

  return findCauses(whole, nameCall).map(({ findings, calls, ...cause }, position) => {
    const byFile = groupBy(findings, (id) => origins[id].file);
    const files = [...byFile].map(([file, ids]) => ({ file, findings: ids.map((id) => origins[id].number) }));
    return { number: position + 1, ...cause, callCount: calls.length, files };
  });
}

export function compareReports(before: Report, after: Report): Comparison {
  const causes = compareCauses(surveyOfReport(before), surveyOfReport(after)).map((compared) => {
    const { rule, severity, scope, key, subject, symptom, blame, message, doubt, next, cost } = compared.cause;
    const outcome = { change: compared.change, conclusive: compared.isConclusive };
    const words = { subject, symptom, message, doubt, next };
    return {
      rule,
      severity,
      scope,
      key,
      ...outcome,
      before: compared.before,
      after: compared.after,
      blame,
      ...words,
      cost,
    };
  });
  return { schema: REPORT_SCHEMA, before: comparedCaptureOf(before), after: comparedCaptureOf(after), causes };
}

function comparedCaptureOf({ capture, verdict, calls }: Report): ComparedCapture {
  return { capture, verdict, calls: calls.length };
}

export function hasWorsened({ causes }: Comparison): boolean {
  return causes.some(({ change }) => change === 'new' || change === 'worse');
}
