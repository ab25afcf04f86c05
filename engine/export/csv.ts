import type { Finding, Occurrence } from '../../correlator/model';
import { withoutControls } from '../drawing/markup';
import { findingNumber, roundedSeconds } from '../formatting';

type Value = string | number;

const COLUMNS: Record<string, (finding: Finding, occurrence: Occurrence) => Value> = {
  rule: ({ rule }) => rule,
  severity: ({ severity }) => severity,
  channel: ({ channel }) => channel.id,
  tap: ({ tap }) => tap,
  direction: ({ direction }) => direction,
  packet: (_, { packet }) => packet,
  time: (_, { packetTime }) => roundedSeconds(packetTime),
  blame: ({ blame }) => blame,
  message: (_, { message }) => message,
  finding: findingNumber,
  place: ({ channel }) => channel.place,
  heard: ({ heard }) => heard,
  known_cause: ({ knownCause }) => knownCause ?? '',
};

/** RFC 4180. An apostrophe keeps a spreadsheet from taking text for a formula, wherever it splits the line. */
export function csvField(value: Value): string {
  if (typeof value === 'number') return String(value);
  const text = withoutControls(value).replace(/(^|;)(\s*[=+\-@])/g, "$1'$2");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function lineOf(values: readonly Value[]): string {
  return `${values.map(csvField).join(',')}\r\n`;
}

/** The header, then the lines of one finding at a time. */
export function* csvText(findings: readonly Finding[]): Generator<string> {
  const readers = Object.values(COLUMNS);
  yield lineOf(Object.keys(COLUMNS));
  for (const finding of findings) {
    const rows = finding.occurrences.map((occurrence) => readers.map((read) => read(finding, occurrence)));
    yield rows.map(lineOf).join('');
  }
}
