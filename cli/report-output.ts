// How `analyze` and `watch` both end: the report as text, and the exit status that it earns.
import { type Command, Option } from 'commander';
import { SEVERITIES } from '../correlator/catalog/rules';
import { holdsIdentities, maskedReport } from '../engine/report/calls/identities';
import { reaches } from '../engine/report/batch';
import type { Report, Severity } from '../engine/report/schema';
import { identitiesOption, type IdentityFlags } from './flags';
import { ExitCode, printLines, terminalOf, warn } from './terminal';

export interface ReportFlags extends IdentityFlags {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly failOn: Severity | 'never';
}

export function givesReport(command: Command): Command {
  return command
    .option('--all', 'shorten no list in the text')
    .addOption(identitiesOption('mask in text, show in JSON'))
    .addOption(
      new Option('--fail-on <LEVEL>', 'exit 1 on a finding of this severity or worse')
        .choices([...SEVERITIES, 'never'])
        .default('error'),
    );
}

/** JSON is data for a script, and has the digits as signalled. */
export function masksIdentities({ identities, json }: ReportFlags): boolean {
  return identities === undefined ? !json : identities === 'mask';
}

export function withIdentitiesAsAsked<Whole extends Report>(report: Whole, flags: ReportFlags): Whole {
  return masksIdentities(flags) ? maskedReport(report) : report;
}

export function warnOfIdentities(reports: readonly Report[], { identities, json }: ReportFlags): void {
  if (json && identities === undefined && reports.some(holdsIdentities)) {
    warn('The JSON holds the identities of subscribers. Add "--identities mask" before you pass it on.');
  }
}

export async function printReport(report: Report, { all = false }: ReportFlags): Promise<void> {
  const { reportLines } = await import('../engine/report/report-text');
  await printLines(reportLines(report, terminalOf(process.stdout), all));
}

/** A failure that has already set the exit code outranks findings. */
export function setExitCode(report: Report, { failOn }: ReportFlags): void {
  if (failOn !== 'never' && reaches(report, failOn)) process.exitCode ??= ExitCode.Findings;
}
