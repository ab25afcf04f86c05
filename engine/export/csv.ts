import type { Cause } from '../../correlator/causes/cause';
import type { Finding, Occurrence, Subscriber } from '../../correlator/model';
import { maskedChannel } from '../report/calls/identities';
import { withoutControls } from '../drawing/markup';
import { findingNumber, roundedSeconds } from '../formatting';

type Value = string | number;

/** What the rows of one finding share, beyond the finding itself. */
interface Shared {
  readonly cause: number | undefined;
  readonly subscriber: Subscriber | null;
}

const COLUMNS: Record<string, (finding: Finding, occurrence: Occurrence, shared: Shared) => Value> = {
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
  call: ({ channel }) => channel.call,
  cause: (_, __, { cause }) => cause ?? '',
  imsi: (_, __, { subscriber }) => subscriber?.imsi ?? '',
  imei: (_, __, { subscriber }) => subscriber?.imei ?? '',
  other_party: (_, __, { subscriber }) => subscriber?.number ?? '',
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
export function* csvText(
  findings: readonly Finding[],
  causes: readonly Cause[] = [],
  showsIdentities = false,
): Generator<string> {
  const readers = Object.values(COLUMNS);
  const causeOf = new Map(causes.flatMap((cause, position) => cause.findings.map((id) => [id, position + 1])));
  yield lineOf(Object.keys(COLUMNS));
  for (const finding of findings) {
    const { subscriber } = showsIdentities ? finding.channel : maskedChannel(finding.channel);
    const shared = { cause: causeOf.get(finding.id), subscriber };
    const rows = finding.occurrences.map((occurrence) => readers.map((read) => read(finding, occurrence, shared)));
    yield rows.map(lineOf).join('');
  }
}
