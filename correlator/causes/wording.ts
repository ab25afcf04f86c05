// The sentences of a cause.
import { type Blame, type RuleId, RULES } from '../catalog/rules';
import { SYMPTOMS } from '../catalog/symptoms';
import { commonest } from '../grouping';
import { plural } from '../phrases';
import type { SharedScope, Tally } from './cause';
import type { Explanation } from './explanations';
import type { Chance } from './habits';
import { SCOPE_NOUNS, type ScopeKeys, scopeText } from './scopes';
import { isAffected } from './search';
import { shareOf } from './statistics';
import type { SurveyedFinding } from './survey';

/** Above this share of the channels, a fault without a scope is the site's, and not that of some calls. */
const WIDESPREAD_SHARE = 0.5;

const CHECKS_BY_SCOPE: Record<SharedScope, string> = {
  bts: "Compare this BTS's software, settings and antennas with another's.",
  trx: "Check this TRX's antenna and cables, or move it to another frequency.",
  timeslot: 'Block this timeslot, and see whether the fault moves.',
  mobile: 'Try another phone in the same place.',
  handset: 'Make a test call with this model.',
  gateway: "Compare this gateway's software and settings with another's.",
  host: 'Find out what this sender is. A capture with RSL or SIP tells.',
};

const CHECKS_BY_BLAME: Record<Blame, string> = {
  ms: 'Try another phone.',
  bts: "Check the BTS's software version.",
  mgw: 'Capture on the far side of the gateway too, to tell it from the far end.',
  transport: 'Capture at both ends of the backhaul.',
  radio: 'Repeat the call near the antenna.',
  capture: 'Capture again.',
  'ms-radio-or-bts': "Capture the bursts or the BTS's log too, to tell the mobile from the BTS.",
  'radio-or-bts': "Capture the bursts or the BTS's log too.",
  sender: 'Capture RSL or SIP too, to tell who sends the stream.',
  'sender-or-transport': 'Capture at the sender too.',
};

export interface Counts {
  readonly inside: Tally;
  readonly outside: Tally;
}

export function subjectOf({ kind, scope }: Explanation, { inside }: Counts, firstCall: string): string {
  if (kind === 'call') return `call ${firstCall}`;
  if (kind === 'mobile') return `the mobile of call ${firstCall}`;
  if (scope !== null) return scopeText(scope);
  if (inside.affected === inside.channels) return 'all calls';
  return shareOf(inside) > WIDESPREAD_SHARE ? 'most calls' : 'some calls';
}

export function symptomText(rule: RuleId, findings: readonly SurveyedFinding[]): string {
  const distance = commonest(findings.flatMap((finding) => finding.distance ?? []));
  const isTimed = rule === 'sid-update-period' && distance !== undefined;
  const says = isTimed ? `SID updates come every ${plural(distance, 'period')}` : SYMPTOMS[rule]?.says;
  const directions = [...new Set(findings.map(({ costDirection }) => costDirection))].filter(
    (one) => one !== 'unknown',
  );
  const where = ['', ` on the ${directions[0]}`, ' in both directions'][directions.length];
  return (says ?? `"${RULES[rule].title}" is found`) + where;
}

/** "All 70 of its channels, none of the other gateway's 66." */
export function countsText(explanation: Explanation, { inside, outside }: Counts, keys: ScopeKeys): string {
  const { kind, scope, intensity } = explanation;
  if (kind === 'all') return `${partText(inside, 'the')} that could have it`;
  if (scope === null && outside.channels === 0) return '';
  if (scope === null) return outside.affected === 0 ? 'no other call has it' : 'one other call has it too';
  const own = partText(inside, scope.kind === 'handset' ? 'their' : 'its') + spreadText(explanation, keys);
  const others = distinctKeys(explanation.outside, scope.kind, keys).length;
  const owners = `the other ${SCOPE_NOUNS[scope.kind]}${others === 1 ? "'s" : "s'"}`;
  const apart = explanation.hasSiblings ? ' (without those that have their own line)' : '';
  const often = intensity > 0 ? `${oftenText(intensity)} in ` : '';
  return `${often}${own}, ${outside.affected || 'none'} of ${owners} ${outside.channels}${apart}`;
}

function partText({ affected, channels }: Tally, article: string): string {
  return affected === channels
    ? `all ${channels} of ${article} channels`
    : `${affected} of ${article} ${channels} channels`;
}

function oftenText(intensity: number): string {
  return `over ${plural(Math.round(intensity * 60), 'time')} a minute`;
}

export function affectedOf({ inside, intensity }: Explanation): Chance[] {
  return inside.filter((chance) => isAffected(chance, intensity));
}

export function distinctKeys(chances: readonly Chance[], kind: SharedScope, keys: ScopeKeys): string[] {
  return [...new Set(chances.flatMap((chance) => keys.keyOf(kind, chance) ?? []))];
}

/** A fault that travels with the phones from cell to cell is theirs. */
function spreadText(explanation: Explanation, keys: ScopeKeys): string {
  if (explanation.kind !== 'handset' && explanation.kind !== 'mobile') return '';
  const stations = distinctKeys(affectedOf(explanation), 'bts', keys).length;
  return stations > 1 ? `, on ${stations} BTSs` : '';
}

export function nextStepOf({ scope }: Explanation, rule: RuleId, blame: Blame): string {
  const isBackhaul = scope !== null && blame === 'transport';
  const byScope = isBackhaul ? `Check the link to ${scopeText(scope)}.` : scope && CHECKS_BY_SCOPE[scope.kind];
  return [byScope, SYMPTOMS[rule]?.check, scope === null && CHECKS_BY_BLAME[blame]].filter(Boolean).join(' ');
}
