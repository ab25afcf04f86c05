// Shares the findings of a site out among scopes.
import { type Blame, isAlarm } from '../catalog/rules';
import { commonest, groupBy } from '../grouping';
import type { ScopeKind, SharedScope } from './cause';
import { type Chance, chancesOf, faultKeyOf, habitsOf } from './habits';
import type { Scope, ScopeKeys } from './scopes';
import { callsOf, FEWEST_CALLS, searchScopes } from './search';
import type { Survey, SurveyedChannel, SurveyedFinding } from './survey';

const CELL: readonly SharedScope[] = ['bts', 'trx', 'timeslot'];
const PHONE: readonly SharedScope[] = ['mobile', 'handset'];

/** Where each party's faults would cluster. */
export const LIKELY_SCOPES: Record<Blame, readonly SharedScope[]> = {
  ms: PHONE,
  bts: CELL,
  mgw: ['gateway', 'host'],
  transport: ['bts', 'gateway', 'host'],
  radio: [...CELL, ...PHONE],
  capture: [],
  'ms-radio-or-bts': [...CELL, ...PHONE],
  'radio-or-bts': CELL,
  sender: ['host'],
  'sender-or-transport': ['bts', 'gateway', 'host'],
};

/** A cause before it has words. */
export interface Explanation {
  readonly kind: ScopeKind;
  /** Null for `call` and `all`. */
  readonly scope: Scope | null;
  readonly rivals: readonly Scope[];
  readonly intensity: number;
  readonly inside: readonly Chance[];
  readonly outside: readonly Chance[];
  readonly findings: readonly SurveyedFinding[];
  /** Other scopes have the same fault, and their channels are in neither count. */
  readonly hasSiblings: boolean;
  /** How many of its channels have holes that only the capture has. */
  readonly gapped: number;
}

/** What one direction gives. */
type Part = Omit<Explanation, 'gapped'>;

export function explain(survey: Survey, keys: ScopeKeys): Explanation[] {
  const byDirection = [...habitsOf(survey).values()].flatMap((findings) => explainHabit(survey, findings, keys));
  const withGaps = new Set(survey.findings.flatMap(({ rule, channel }) => (rule === 'capture-gap' ? channel : [])));
  return [...groupBy(byDirection, culpritKeyOf).values()].map((parts) => joined(parts, withGaps));
}

function findingsOf(chances: readonly Chance[]): SurveyedFinding[] {
  return chances.flatMap(({ findings }) => findings);
}

function explainHabit({ channels }: Survey, habit: readonly SurveyedFinding[], keys: ScopeKeys): Part[] {
  const likely = LIKELY_SCOPES[commonest(habit.map(({ blame }) => blame))!];
  const { matches, rest } = searchScopes(chancesOf(channels, habit), keys, likely);
  const scoped = matches.map(({ scope, rivals, intensity, chances }): Part => {
    const outside = rest.filter((chance) => keys.keyOf(scope.kind, chance) !== null);
    const counted = {
      inside: chances,
      outside,
      findings: findingsOf(chances),
      hasSiblings: matches.length > 1,
    };
    return { kind: scope.kind, scope, rivals, intensity, ...counted };
  });
  return [...scoped, ...explainRest(rest)];
}

/** Warnings and errors that follow no scope. Such notes are the noise of any site, and have no cause. */
function explainRest(chances: readonly Chance[]): Part[] {
  const unscoped = { scope: null, rivals: [], intensity: 0, hasSiblings: false };
  const alarmsOnly = chances.map((chance) => ({ ...chance, findings: chance.findings.filter(isAlarm) }));
  const affected = alarmsOnly.filter(({ findings }) => findings.length > 0);
  // Two calls of a handful are one line too. On a larger site they may have nothing in common.
  const isPairOfFew = callsOf(affected) === 2 && callsOf(chances) <= 2 * callsOf(affected);
  if (callsOf(affected) >= FEWEST_CALLS || isPairOfFew) {
    return [{ ...unscoped, kind: 'all', inside: alarmsOnly, outside: [], findings: findingsOf(affected) }];
  }
  return [...new Set(affected.map(({ channel }) => channel.call))].map((call) => {
    const inside = alarmsOnly.filter(({ channel }) => channel.call === call);
    const outside = alarmsOnly.filter(({ channel }) => channel.call !== call);
    return { ...unscoped, kind: 'call', inside, outside, findings: findingsOf(inside) };
  });
}

/** A backhaul that loses packets both ways is one cause. */
function culpritKeyOf({ kind, scope, findings: [first] }: Part): string {
  return `${faultKeyOf(first)} ${kind} ${kind === 'call' ? first.channel.call : scope?.key}`;
}

function joined(parts: readonly Part[], withGaps: ReadonlySet<SurveyedChannel>): Explanation {
  const findings = parts.flatMap((part) => part.findings);
  return {
    ...parts[0],
    intensity: Math.min(...parts.map(({ intensity }) => intensity)),
    inside: parts.flatMap(({ inside }) => inside),
    outside: parts.flatMap(({ outside }) => outside),
    findings,
    gapped: new Set(findings.flatMap(({ channel }) => (withGaps.has(channel) ? channel : []))).size,
  };
}
