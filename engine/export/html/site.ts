// The causes and the calls of a report.
import { BLAME_LABELS } from '../../../correlator/catalog/rules';
import type { Cause } from '../../../correlator/causes/cause';
import { capitalised } from '../../../correlator/phrases';
import { maskedCall } from '../../report/calls/identities';
import { listCalls } from '../../report/calls/list-calls';
import {
  callCostText,
  callLengthText,
  callStartText,
  costText,
  ENDING_LABELS,
  NO_SPEECH_LABEL,
  partiesOf,
} from '../../report/calls/wording';
import { type Content, element, type Markup } from '../../drawing/markup';
import { findingNumber, someOf } from '../../formatting';
import type { CallReport } from '../../report/schema';
import type { AnalysedCapture } from '../../types';
import type { Scope } from '../scope';
import { badge, facts, note, table } from './parts';
import { gradeOf } from '../../report/grade';

/** About a printed page. */
const MOST_CALLS = 30;

export function* siteParts(capture: AnalysedCapture, scope: Scope, showsIdentities: boolean): Generator<Markup> {
  const numbers = new Set(scope.channels.map(({ call }) => call));
  const all = listCalls(capture);
  const calls = all.filter(({ call }) => scope.extent === 'capture' || numbers.has(call));
  const ids = new Set(scope.findings.map(({ id }) => id));
  const isInScope = ({ findings }: Cause): boolean => findings.some((id) => ids.has(id));
  const { causes } = capture.analysis;

  // The findings of one call are its causes.
  if (all.length > 1 && causes.some(isInScope)) {
    yield element('h2', {}, 'Causes');
    for (const [position, cause] of causes.entries()) if (isInScope(cause)) yield causeArticle(cause, position + 1);
  }
  if (all.length > 1 || calls.some((call) => Object.keys(partiesOf(call)).length > 0)) {
    yield element('h2', {}, calls.length > 1 ? 'Calls, worst first' : 'Call');
    const rows = calls.slice(0, MOST_CALLS).map((call) => callRow(showsIdentities ? call : maskedCall(call)));
    yield table(['Call', 'Start', 'Length', 'Parties', 'End', 'Worst', 'Causes', 'Speech'], rows);
    if (calls.length > MOST_CALLS) yield note(`The other ${calls.length - MOST_CALLS} calls lost no more than these.`);
  }
}

function causeArticle({ severity, message, doubt, blame, cost, next, findings }: Cause, number: number): Markup {
  return element(
    'article',
    { class: 'cause' },
    element('h3', {}, `${number}. ${message} `, badge(severity)),
    facts({
      Doubt: doubt,
      Blame: capitalised(BLAME_LABELS[blame]),
      Speech: costText(cost),
      Next: next,
      Findings: someOf(findings.map((id) => String(findingNumber({ id })))),
    }),
  );
}

function callRow(call: CallReport): Content[] {
  return [
    String(call.call),
    callStartText(call),
    callLengthText(call),
    Object.entries(partiesOf(call)).map(([label, text]) => element('div', {}, `${label} ${text}`)),
    call.ending ? ENDING_LABELS[call.ending] : '',
    call.channels.length === 0 ? NO_SPEECH_LABEL : badge(gradeOf(call)),
    call.causes.join(', '),
    callCostText(call),
  ];
}
