// `compare` for people.
import { plural } from '../../correlator/phrases';
import { changeText, incidenceText } from './calls/wording';
import { captureLine } from './report-text';
import type { ComparedCapture, ComparedCauseReport, Comparison } from './schema';
import { type Style, styled, type Terminal } from './terminal-text';
import { capped, paragraph } from './text-layout';

/** Three lines each, so that they fit a terminal of 40 lines. */
const LISTED_CAUSES = 10;
const INDENT = ' '.repeat(9);

const STYLES: Record<ComparedCauseReport['change'], Style> = {
  new: 'error',
  worse: 'error',
  same: 'warning',
  better: 'good',
  gone: 'good',
};

export function comparisonLines({ before, after, causes }: Comparison, terminal: Terminal, showAll: boolean): string[] {
  const changes = capped(terminal, causes, showAll ? Infinity : LISTED_CAUSES, (shown) =>
    shown.flatMap((cause) => changeLines(cause, terminal)),
  );
  return [
    ...captureLines('Before', before, terminal),
    ...captureLines('After', after, terminal),
    '',
    ...(causes.length > 0 ? changes : ['Neither capture has a cause.']),
  ];
}

/** The verdict says what was not judged, which a list of changes cannot. */
function captureLines(label: string, side: ComparedCapture, terminal: Terminal): string[] {
  return [
    `${label.padEnd(INDENT.length)}${captureLine(side, terminal)}`,
    ...paragraph(terminal, null, `${plural(side.calls, 'call')}. ${side.verdict.text}`, INDENT),
  ];
}

function changeLines(cause: ComparedCauseReport, terminal: Terminal): string[] {
  const { change, conclusive, subject, symptom, before, after } = cause;
  const caution =
    conclusive || before.channels === 0 || after.channels === 0 ? '' : ' Too few calls to rule chance out.';
  return [
    styled(terminal, STYLES[change], changeText(cause).padEnd(INDENT.length)) +
      styled(terminal, 'bold', `${subject}: ${symptom}.`),
    ...paragraph(terminal, null, `Before: ${incidenceText(before)}. After: ${incidenceText(after)}.${caution}`, INDENT),
  ];
}
