// Before and after: how often each cause shows in the same scope of two captures.
import { isAlarm } from '../catalog/rules';
import type { Cause, Tally } from './cause';
import { explain, type Explanation } from './explanations';
import { byHarm, causeOf, tallyOf } from './find-causes';
import { type Chance, chancesOf, faultKeyOf, habitsOf } from './habits';
import { oriented } from './orient';
import { ScopeKeys } from './scopes';
import { occurrencesOn } from './search';
import { type Rate, rateOf, surpriseOf } from './statistics';
import type { Survey } from './survey';

/** Three standard errors: chance goes that far in about one comparison of 400. */
const CLEAR_ERRORS = 3;
/** The same risk, for a count of channels. */
const CLEAR_SURPRISE = Math.log(400);
/** A smaller change of a rate is not worth acting on, however sure it is. */
const LEAST_FACTOR = 1.25;
/** What is left of a cause that is gone, as a share of its rate: the noise of any site. */
const REMNANT_SHARE = 0.2;
/** So many calls of so many, against none of as many, are still no proof by `CLEAR_SURPRISE`. */
const MOST_TEST_CALLS = 5;
/** A warning that comes this often in a call is a habit. Less may be one bad moment. */
const FEWEST_FOR_A_HABIT = 5;
/** To show that the fault of a few calls is absent, the other capture needs this share of the first one's time. */
const LEAST_EXPOSURE = 0.5;

export type Change = 'new' | 'worse' | 'same' | 'better' | 'gone';

/** Worst first. */
export const CHANGES: readonly Change[] = ['new', 'worse', 'same', 'better', 'gone'];

export interface Incidence extends Tally {
  /** Occurrences in a minute of the channels that could have had it. */
  readonly perMinute: number;
}

export interface ComparedCause {
  /** As the later capture has it, if it does. */
  readonly cause: Cause;
  readonly change: Change;
  /** False where only one capture has the cause, but the calls are too few to rule chance out. It is then `same`. */
  readonly isConclusive: boolean;
  readonly before: Incidence;
  readonly after: Incidence;
}

interface Side {
  readonly survey: Survey;
  readonly habits: ReturnType<typeof habitsOf>;
  /** Those that reach a warning. */
  readonly causes: readonly { explanation: Explanation; cause: Cause }[];
}

interface Sample {
  readonly tally: Tally;
  readonly rate: Rate;
  readonly seconds: number;
  readonly occurrences: number;
}

export function compareCauses(earlier: Survey, later: Survey): ComparedCause[] {
  const keys = new ScopeKeys([...earlier.channels, ...later.channels]);
  const [before, after] = [earlier, later].map((survey) => sideOf(oriented(survey), keys));
  const seen = new Set<string>();
  const compared = [...after.causes, ...before.causes].flatMap(({ explanation, cause }) => {
    const identity = identityOf(explanation);
    if (seen.has(identity)) return [];
    seen.add(identity);
    const has = ({ causes }: Side): boolean => causes.some((each) => identityOf(each.explanation) === identity);
    const [old, now] = [before, after].map((side) => sampleOf(chancesIn(side, explanation, [before, after], keys)));
    const change = changeOf(cause, old, now, has(before), has(after));
    const isConclusive = change !== 'same' || (old.occurrences > 0 && now.occurrences > 0);
    return { cause, change, isConclusive, before: incidenceOf(old), after: incidenceOf(now) };
  });
  const rank = ({ change }: ComparedCause): number => CHANGES.indexOf(change);
  return compared.sort((first, second) => rank(first) - rank(second) || byHarm(first.cause, second.cause));
}

function sideOf(survey: Survey, keys: ScopeKeys): Side {
  const all = explain(survey, keys).map((explanation) => ({ explanation, cause: causeOf(explanation, keys) }));
  return { survey, habits: habitsOf(survey), causes: all.filter(({ cause }) => isAlarm(cause)) };
}

/** The calls of two captures are not the same, so all that have a fault without a scope count together. */
function identityOf({ scope, findings }: Explanation): string {
  return `${faultKeyOf(findings[0])} ${scope?.kind} ${scope?.key}`;
}

/** The channels of one capture that fall under a cause. Without a scope, those that no scope of either explains. */
function chancesIn(side: Side, { scope, findings }: Explanation, sides: readonly Side[], keys: ScopeKeys): Chance[] {
  const fault = faultKeyOf(findings[0]);
  const explained = sides
    .flatMap(({ causes }) => causes.map(({ explanation }) => explanation))
    .flatMap((other) => (faultKeyOf(other.findings[0]) === fault ? (other.scope ?? []) : []));
  return [...habitsOf({ channels: [], findings })].flatMap(([habit, examples]) => {
    const own = side.habits.get(habit) ?? [];
    const chances = chancesOf(side.survey.channels, scope ? own : own.filter(isAlarm), examples);
    if (scope !== null) return chances.filter((chance) => keys.holds(scope, chance));
    return chances.filter((chance) => !explained.some((other) => keys.holds(other, chance)));
  });
}

function sampleOf(chances: readonly Chance[]): Sample {
  const samples = chances.map((chance) => ({ events: occurrencesOn(chance), seconds: chance.seconds }));
  return {
    tally: tallyOf(chances, 0),
    rate: rateOf(samples),
    seconds: samples.reduce((sum, { seconds }) => sum + seconds, 0),
    occurrences: samples.reduce((sum, { events }) => sum + events, 0),
  };
}

function incidenceOf({ tally, rate }: Sample): Incidence {
  return { ...tally, perMinute: Number((rate.perSecond * 60).toPrecision(3)) };
}

function changeOf(cause: Cause, before: Sample, after: Sample, isBefore: boolean, isAfter: boolean): Change {
  if (isClearlyMore(after, before, cause)) return !isBefore && isRemnant(before, after) ? 'new' : 'worse';
  if (isClearlyMore(before, after, cause)) return !isAfter && isRemnant(after, before) ? 'gone' : 'better';
  return 'same';
}

function isRemnant(small: Sample, large: Sample): boolean {
  return small.rate.perSecond <= REMNANT_SHARE * large.rate.perSecond;
}

function isClearlyMore(more: Sample, less: Sample, { calls, severity }: Cause): boolean {
  if (less.tally.channels === 0 || more.rate.perSecond <= LEAST_FACTOR * less.rate.perSecond) return false;
  const error = Math.sqrt(more.rate.variance + less.rate.variance);
  if (more.rate.perSecond - less.rate.perSecond > CLEAR_ERRORS * error) return true;
  if (less.occurrences > 0) return false;
  if (surpriseOf(more.tally, less.tally) > CLEAR_SURPRISE) return true;
  // A few calls give no statistics, yet an error or a habit that test calls no longer show is what was asked.
  const isPlain = severity === 'error' || more.occurrences >= FEWEST_FOR_A_HABIT * more.tally.affected;
  return calls.length <= MOST_TEST_CALLS && isPlain && less.seconds >= LEAST_EXPOSURE * more.seconds;
}
