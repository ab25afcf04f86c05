// `watch` for people: a log, with the time of day first.
import { BLAME_LABELS } from '../../correlator/catalog/rules';
import { durationText } from '../../correlator/phrases';
import { placeText } from './report-text';
import type { CallEvent, FindingEvent, SavedEvent, WithdrawnEvent } from './schema';
import { gradeOf } from './grade';
import { styled, styleOf, type Terminal, terminalLines, terminalSafe } from './terminal-text';

/** As wide as "2026-01-31 23:59:59Z" and a gap. */
const INDENT = ' '.repeat(22);

export function eventLines(
  event: FindingEvent | WithdrawnEvent | CallEvent | SavedEvent,
  terminal: Terminal,
): string[] {
  switch (event.event) {
    case 'finding':
      return findingLines(event, terminal);
    case 'withdrawn':
      return indented(`#${event.id} ${event.rule} on ${event.label} is withdrawn: later packets explain it.`, terminal);
    case 'call':
      return [callLine(event, terminal)];
    case 'saved':
      return savedLines(event, terminal);
  }
}

function findingLines(finding: FindingEvent, terminal: Terminal): string[] {
  const { id, at, times, severity, rule, label, place, message, blame } = finding;
  const heading = [
    styled(terminal, severity, `#${id} ${severity}`),
    styled(terminal, 'bold', rule),
    styled(terminal, 'name', label),
    placeText(finding),
    styled(terminal, 'faint', place),
  ];
  return [
    stamp(at, times[0], terminal) + heading.join('  '),
    ...indented(`${message} At fault: ${BLAME_LABELS[blame]}.`, terminal),
  ];
}

function callLine({ at, start, end, severity, channels, findings }: CallEvent, terminal: Terminal): string {
  const rules = findings.map(({ id, rule }) => `#${id} ${rule}`).join(', ');
  // Without findings, only the verdicts tell whether it could be judged at all.
  const outcome = rules || [...new Set(channels.map(({ verdict }) => verdict.text))].join(' ');
  const partial = channels.some(({ verdict }) => verdict.partial);
  const parts = [
    `call of ${durationText(end - start)} ended`,
    styled(terminal, 'name', channels.map(({ label }) => label).join(', ')),
    styled(terminal, 'faint', channels[0].place),
    styled(terminal, styleOf(gradeOf({ severity, partial })), outcome),
  ];
  return stamp(at, end, terminal) + parts.join('  ');
}

function savedLines({ path, holdsKeys, holdsIdentities, complete }: SavedEvent, terminal: Terminal): string[] {
  const remarks = [
    ...(holdsKeys ? ['It holds cipher keys: whoever gets it can decipher the calls of that time.'] : []),
    ...(holdsIdentities ? ['It holds IMSIs, TMSIs, IMEIs or numbers: whoever gets it can tell who called.'] : []),
    ...(complete ? [] : ['The start of the call was no longer kept, so the file may give other findings.']),
  ];
  return [`${INDENT}Saved as ${terminalSafe(path)}`, ...remarks.flatMap((remark) => indented(remark, terminal))];
}

function stamp(at: string | null, seconds: number, terminal: Terminal): string {
  const text = at?.replace('T', ' ').replace(/\.\d+/, '') ?? `${seconds.toFixed(2)} s`;
  return styled(terminal, 'faint', text.padEnd(INDENT.length));
}

function indented(text: string, terminal: Terminal): string[] {
  return terminalLines(text, terminal.width - INDENT.length).map((line) => INDENT + line);
}
