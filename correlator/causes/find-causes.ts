import { PERIOD_SECONDS } from '../../dissectors/frame';
import { type Blame, isAlarm, type RuleId, SEVERITIES, type Severity } from '../catalog/rules';
import { type Cost, secondsOf, sumOf } from '../cost';
import { commonest, groupBy } from '../grouping';
import { capitalised } from '../phrases';
import type { Cause, Tally } from './cause';
import { doubtOf } from './doubts';
import { explain, type Explanation } from './explanations';
import type { Chance } from './habits';
import { oriented } from './orient';
import { ScopeKeys } from './scopes';
import { isAffected } from './search';
import type { Survey, SurveyedFinding } from './survey';
import { countsText, distinctKeys, nextStepOf, subjectOf, symptomText } from './wording';

/** Networks are planned for less than 1 % of erased frames. From there on, notes add up to a warning. */
const AUDIBLE_SHARE = 0.01;
/** From this share of a cause's findings on, their severity is the cause's. One odd call does not decide it. */
const DECIDING_SHARE = 0.1;

/** Warnings and errors first, and among them the costliest. Each of those findings is in exactly one cause. */
export function findCauses(survey: Survey, nameCall: (call: number) => string = String): Cause[] {
  const keys = new ScopeKeys(survey.channels);
  return explain(oriented(survey), keys)
    .map((explanation) => causeOf(explanation, keys, nameCall))
    .sort(byHarm);
}

export function byHarm(first: Cause, second: Cause): number {
  return (
    Number(isAlarm(second)) - Number(isAlarm(first)) ||
    secondsOf(second.cost) - secondsOf(first.cost) ||
    SEVERITIES.indexOf(first.severity) - SEVERITIES.indexOf(second.severity) ||
    second.calls.length - first.calls.length ||
    first.findings[0] - second.findings[0]
  );
}

export function causeOf(explanation: Explanation, keys: ScopeKeys, nameCall: (call: number) => string = String): Cause {
  const { kind, scope, findings, intensity } = explanation;
  const counts = { inside: tallyOf(explanation.inside, intensity), outside: tallyOf(explanation.outside, intensity) };
  const calls = ascending(new Set(findings.map(({ channel }) => channel.call)));
  const cost = sumOf(findings.map((finding) => finding.cost));
  const rule = leadingRule(findings);
  const blame = sharpenedBlame(explanation, keys);
  const subject = capitalised(subjectOf(explanation, counts, nameCall(calls[0])));
  const symptom = symptomText(rule, findings);
  const sentences = [`${subject}: ${symptom}`, capitalised(countsText(explanation, counts, keys))];
  return {
    rule,
    severity: severityOf(explanation, cost),
    scope: kind,
    // A mobile's own key is an identity, so its first call names it.
    key: kind === 'call' || kind === 'mobile' ? nameCall(calls[0]) : (scope?.key ?? null),
    subject,
    symptom,
    blame,
    message: `${sentences.filter(Boolean).join('. ')}.`,
    doubt: doubtOf(explanation, rule, blame, keys),
    next: nextStepOf(explanation, rule, blame),
    ...counts,
    cost,
    findings: ascending(findings.map(({ id }) => id)),
    calls,
  };
}

function ascending(numbers: Iterable<number>): number[] {
  return [...numbers].sort((first, second) => first - second);
}

/** In channels, though each direction of one had its own chance. */
export function tallyOf(chances: readonly Chance[], intensity: number): Tally {
  const channelsAmong = (some: readonly Chance[]): number => new Set(some.map(({ channel }) => channel)).size;
  const affected = chances.filter((chance) => isAffected(chance, intensity));
  return { affected: channelsAmong(affected), channels: channelsAmong(chances) };
}

/** The rule of most findings, and then of most occurrences. */
function leadingRule(findings: readonly SurveyedFinding[]): RuleId {
  const occurrences = (group: readonly SurveyedFinding[]): number =>
    group.reduce((sum, finding) => sum + finding.occurrences, 0);
  const groups = [...groupBy(findings, ({ rule }) => rule).values()];
  groups.sort((first, second) => second.length - first.length || occurrences(second) - occurrences(first));
  return groups[0][0].rule;
}

function severityOf({ findings, inside }: Explanation, cost: Cost): Severity {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  if (errors > 0 && errors >= DECIDING_SHARE * findings.length) return 'error';
  const speechSeconds = inside.reduce((sum, { speechFrames }) => sum + speechFrames, 0) * PERIOD_SECONDS;
  return findings.some(isAlarm) || secondsOf(cost) > AUDIBLE_SHARE * speechSeconds ? 'warning' : 'info';
}

/** What one call cannot show, the others do: a fault that stays with some phones is theirs, and one that spares none is not. */
function sharpenedBlame({ kind, rivals, findings, inside }: Explanation, keys: ScopeKeys): Blame {
  const blame = commonest(findings.map((finding) => finding.blame))!;
  if (blame !== 'ms-radio-or-bts' && blame !== 'radio') return blame;
  const kinds = [kind, ...rivals.map((rival) => rival.kind)];
  // One mobile may stand where the radio is bad. The phones of a model stand everywhere.
  if (kinds.every((each) => each === 'handset')) return 'ms';
  const isCell = kinds.every((each) => each === 'bts' || each === 'trx' || each === 'timeslot');
  const affected = inside.filter((chance) => isAffected(chance));
  return isCell && distinctKeys(affected, 'handset', keys).length > 1 ? 'radio-or-bts' : blame;
}
