// Causes and calls for people.
import { BLAME_LABELS } from '../../correlator/catalog/rules';
import {
  callCostText,
  callLengthText,
  callStartText,
  costText,
  ENDING_LABELS,
  NO_SPEECH_LABEL,
  partiesOf,
} from './calls/wording';
import type { CallReport, CauseReport } from './schema';
import { type Cell, styled, styleOf, table, type Terminal, terminalLines } from './terminal-text';
import { paragraph } from './text-layout';
import { gradeOf, gradeText } from './grade';

/** Up to four lines each, so that a site fits a terminal of 40 lines. */
export const LISTED_CAUSES = 6;
/** As wide as "  10. warning " and a gap. */
const CAUSE_INDENT = ' '.repeat(14);

export function causesLines(causes: readonly Omit<CauseReport, 'findings' | 'calls'>[], terminal: Terminal): string[] {
  return causes.flatMap(({ number, severity, message, doubt, blame, cost, next }) => {
    const heading = `${number}.`.padStart(4) + ` ${severity}`;
    const [first, ...more] = terminalLines(`${message} ${doubt ?? ''}`.trim(), terminal.width - CAUSE_INDENT.length);
    const speech = costText(cost) && ` Speech: ${costText(cost)}.`;
    return [
      styled(terminal, severity, heading.padEnd(CAUSE_INDENT.length)) + styled(terminal, 'bold', first),
      ...more.map((line) => CAUSE_INDENT + styled(terminal, 'bold', line)),
      ...paragraph(terminal, null, `At fault: ${BLAME_LABELS[blame]}.${speech} ${next}`, CAUSE_INDENT),
    ];
  });
}

/** A masked identity tells no more than the handset's model, so only the IMEI is listed then. */
function isUnmasked(text: string | undefined): text is string {
  return text !== undefined && !text.includes('*');
}

function subscriberText(call: CallReport): string {
  const { IMSI, TMSI, IMEI } = partiesOf(call);
  return [IMSI, TMSI].find(isUnmasked) ?? IMEI ?? IMSI ?? TMSI ?? '';
}

function otherPartyText(call: CallReport): string {
  const parties = partiesOf(call);
  return [parties['other party'], parties.SIP].find(isUnmasked) ?? '';
}

function channelsText({ channels }: CallReport): string {
  if (channels.length === 0) return NO_SPEECH_LABEL;
  return channels.length > 1 ? `${channels[0]} +${channels.length - 1}` : channels[0];
}

const CALL_COLUMNS: Record<string, (call: CallReport) => Cell> = {
  call: ({ call }) => ({ text: String(call), style: 'name', alignRight: true }),
  start: (call) => ({ text: callStartText(call) }),
  length: (call) => ({ text: callLengthText(call), alignRight: true }),
  mobile: (call) => ({ text: subscriberText(call) }),
  'other party': (call) => ({ text: otherPartyText(call) }),
  channels: (call) => ({ text: channelsText(call) }),
  end: ({ ending }) => ({ text: ending ? ENDING_LABELS[ending] : '', style: ending === 'dropped' ? 'warning' : null }),
  worst: (call) => ({
    text: call.channels.length === 0 ? 'not judged' : gradeText(gradeOf(call)),
    style: styleOf(gradeOf(call)),
  }),
  causes: ({ causes }) => ({ text: causes.join(',') }),
  speech: (call) => ({ text: callCostText(call) }),
};

/** One line a call. A column that no call fills is left out. */
export function callTable(calls: readonly CallReport[], terminal: Terminal): string[] {
  const columns = Object.entries(CALL_COLUMNS)
    .map(([heading, cellOf]) => ({ heading, cells: calls.map(cellOf) }))
    .filter(({ cells }) => cells.some(({ text }) => text !== ''));
  const headings = columns.map(({ heading, cells }): Cell => ({ ...cells[0], text: heading, style: 'faint' }));
  const rows = calls.map((_, position) => columns.map(({ cells }) => cells[position]));
  return table(terminal, [headings, ...rows]).map((line) => `  ${line}`);
}
