import { isAlarm, type Severity, SEVERITIES } from '../../correlator/catalog/rules';
import { durationText, plural } from '../../correlator/phrases';
import type { BatchCause } from './across-reports';
import type { Report } from './schema';
import { causesLines, LISTED_CAUSES } from './site-text';
import { type Cell, styled, table, type Terminal } from './terminal-text';
import { capped, section } from './text-layout';

/** One of several captures that were analysed separately. */
export type BatchEntry = { readonly file: string } & (Report | { readonly error: string });

const HEADINGS = ['file', 'packets', 'length', 'channels', 'errors', 'warnings', 'result'];
const NAMED_RULES = 3;

/** One row a capture, their causes, and the sums. */
export function batchLines(
  entries: readonly BatchEntry[],
  causes: readonly BatchCause[],
  terminal: Terminal,
  showAll: boolean,
): string[] {
  const headings = HEADINGS.map((text, column): Cell => ({
    text,
    style: 'bold',
    alignRight: column > 0 && column < HEADINGS.length - 1,
  }));
  const rows = entries.map((entry) => [{ text: entry.file }, ...('error' in entry ? failure() : outcome(entry))]);
  const reports = entries.flatMap((entry) => ('error' in entry ? [] : entry));
  const faulty = reports.filter((report) => alarmRules(report).length > 0).length;
  const sums = [plural(entries.length, 'capture'), `${faulty} with errors or warnings`];
  if (reports.length < entries.length) sums.push(`${entries.length - reports.length} unreadable`);
  const ofCauses = capped(terminal, causes, showAll ? Infinity : LISTED_CAUSES, (shown) =>
    causesLines(shown, terminal),
  );
  return [
    ...table(terminal, [headings, ...rows]),
    ...section(terminal, 'Causes across the files', ofCauses),
    '',
    styled(terminal, 'bold', sums.join(', ')),
  ];
}

function failure(): Cell[] {
  const blanks = HEADINGS.slice(2).map(() => ({ text: '-', alignRight: true }));
  return [...blanks, { text: 'cannot be read', style: 'error' }];
}

function outcome(report: Report): Cell[] {
  const { capture, channels, findings } = report;
  const tally = (severity: Severity): Cell => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return { text: String(count), style: count > 0 ? severity : 'faint', alignRight: true };
  };
  return [
    { text: String(capture.packets), alignRight: true },
    { text: durationText(capture.duration), alignRight: true },
    { text: String(channels.length), alignRight: true },
    tally('error'),
    tally('warning'),
    { text: resultText(report) + (capture.truncated ? ' (incomplete file)' : '') },
  ];
}

function resultText(report: Report): string {
  const rules = alarmRules(report);
  if (rules.length === 0) return report.verdict.text;
  const more = rules.length > NAMED_RULES ? ` and ${rules.length - NAMED_RULES} more` : '';
  return rules.slice(0, NAMED_RULES).join(', ') + more;
}

/** Worst first. */
function alarmRules({ findings }: Report): string[] {
  return [...new Set(findings.filter(isAlarm).map(({ rule }) => rule))];
}

export function reaches({ verdict: { severity } }: Report, level: Severity): boolean {
  return severity !== null && SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(level);
}
