// How `analyze` and `watch` both end: the report as text, and the exit status that it earns.
import { type Command, Option } from 'commander';
import { SEVERITIES } from '../correlator/catalog/rules';
import { reaches } from '../engine/report/batch';
import type { Report, Severity } from '../engine/report/schema';
import { ExitCode, printLines, terminalOf } from './terminal';

export interface ReportFlags {
  readonly all?: boolean;
  readonly failOn: Severity | 'never';
}

export function givesReport(command: Command): Command {
  return command
    .option('--all', 'shorten no list in the text')
    .addOption(
      new Option('--fail-on <LEVEL>', 'exit 1 on a finding of this severity or worse')
        .choices([...SEVERITIES, 'never'])
        .default('error'),
    );
}

export async function printReport(report: Report, { all = false }: ReportFlags): Promise<void> {
  const { reportLines } = await import('../engine/report/report-text');
  await printLines(reportLines(report, terminalOf(process.stdout), all));
}

/** A failure that has already set the exit code outranks findings. */
export function setExitCode(report: Report, { failOn }: ReportFlags): void {
  if (failOn !== 'never' && reaches(report, failOn)) process.exitCode ??= ExitCode.Findings;
}
