// `calls` for people.
import { plural } from '../../correlator/phrases';
import { partiesOf } from './calls/wording';
import { captureLine, detailLines } from './report-text';
import type { CallReport, Report } from './schema';
import { callTable, causesLines } from './site-text';
import { styled, type Terminal } from './terminal-text';
import { capped, labelled, section } from './text-layout';

/** With its heading, the table fits a terminal of 40 lines. */
const LISTED_CALLS = 30;
/** A search that leaves so few has found the call, whose causes are the next thing to read. */
const MOST_EXPLAINED = 3;

export function callsLines(
  report: Report,
  calls: readonly CallReport[],
  terminal: Terminal,
  { showAll, isSearch }: { readonly showAll: boolean; readonly isSearch: boolean },
): string[] {
  const count = plural(report.calls.length, 'call');
  const title = isSearch ? `${calls.length} of ${count} found` : count;
  const lines = [captureLine(report, terminal), '', styled(terminal, 'bold', title)];
  if (calls.length === 0) return lines;
  lines.push(...capped(terminal, calls, showAll ? Infinity : LISTED_CALLS, (shown) => callTable(shown, terminal)));
  if (!isSearch || calls.length > MOST_EXPLAINED) return lines;
  return [...lines, ...calls.flatMap((call) => explanationLines(report, call, terminal, showAll))];
}

function explanationLines(report: Report, call: CallReport, terminal: Terminal, showAll: boolean): string[] {
  const causes = report.causes.filter(({ number }) => call.causes.includes(number));
  const isOwn = ({ channel }: { channel: string | null }): boolean => call.channels.includes(channel ?? '');
  const own = {
    channels: call.channels.flatMap((id) => report.channels.find((channel) => channel.id === id) ?? []),
    streams: report.streams.filter(isOwn),
    findings: report.findings.filter(isOwn),
  };
  const parties = Object.entries(partiesOf(call)).flatMap(([label, text]) => labelled(terminal, label, text));
  return [
    ...section(terminal, `Causes in call ${call.call}`, causesLines(causes, terminal)),
    ...section(terminal, `Parties of call ${call.call}`, parties),
    ...detailLines(own, terminal, showAll),
  ];
}
