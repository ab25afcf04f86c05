// Why a cause claims less than its counts suggest, and what else its calls have in common.
import type { Blame, RuleId } from '../catalog/rules';
import { listText } from '../phrases';
import { type Explanation, LIKELY_SCOPES } from './explanations';
import type { Chance } from './habits';
import { type Scope, SCOPE_KINDS, SCOPE_NOUNS, type ScopeKeys, scopeText } from './scopes';
import { isAffected } from './search';
import { surpriseOf } from './statistics';
import { affectedOf } from './wording';

/** A capture that misses packets on this share of the channels misses them where nothing proves it, too. */
const GAPPED_SHARE = 0.25;
/** A hint accuses nobody, so chance may give one in a thousand. */
const HINT_SURPRISE = Math.log(1000);

/** The name of a timeslot holds those of its TRX and BTS, and one mobile has one model. */
const IMPLIED: Partial<Record<Scope['kind'], readonly Scope['kind'][]>> = {
  timeslot: ['trx', 'bts'],
  trx: ['bts'],
  mobile: ['handset'],
};

export function doubtOf(explanation: Explanation, rule: RuleId, blame: Blame, keys: ScopeKeys): string | null {
  const hints = explanation.kind === 'all' ? [rateHint(explanation), timeHint(explanation)] : [];
  const doubts = [captureDoubt(explanation, rule), scopeDoubt(explanation, blame, keys), ...hints];
  return doubts.filter(Boolean).join(' ') || null;
}

function captureDoubt({ gapped, findings }: Explanation, rule: RuleId): string | null {
  const channels = new Set(findings.map(({ channel }) => channel)).size;
  if (rule !== 'rtp-loss' || gapped < GAPPED_SHARE * channels) return null;
  return `The capture itself misses packets on ${gapped} of these channels, so this loss may be the capture's too.`;
}

function scopeDoubt(explanation: Explanation, blame: Blame, keys: ScopeKeys): string | null {
  const { kind, scope, rivals } = explanation;
  if (rivals.length > 0) {
    return `Nearly the same calls are those of ${listText(rivals.map(scopeText))}, so the capture cannot tell which it is.`;
  }
  if (scope !== null && !LIKELY_SCOPES[blame].includes(scope.kind) && blame !== 'sender') {
    return `This fault is not usually due to a ${SCOPE_NOUNS[scope.kind]}, so look for what else these calls share.`;
  }
  const shared = kind === 'all' ? sharedScopes(affectedOf(explanation), blame, keys) : [];
  if (shared.length === 0) return null;
  return `These calls share ${listText(shared.map(scopeText))}. There are too few other calls to show that this is the reason.`;
}

function sharedScopes(affected: readonly Chance[], blame: Blame, keys: ScopeKeys): Scope[] {
  const shared = SCOPE_KINDS.filter((kind) => LIKELY_SCOPES[blame].includes(kind)).flatMap((kind): Scope[] => {
    const [key, ...others] = new Set(affected.map((chance) => keys.keyOf(kind, chance)));
    return key !== null && others.length === 0 ? [{ kind, key }] : [];
  });
  return shared.filter(({ kind }) => !shared.some((narrower) => IMPLIED[narrower.kind]?.includes(kind)));
}

/** All affected channels pass the test, and so many others do not that it is no chance. */
function isConfinedTo(chances: readonly Chance[], test: (chance: Chance) => boolean): boolean {
  const affected = chances.filter((chance) => isAffected(chance));
  const passing = chances.filter(test).length;
  const [inside, outside] = [
    { affected: affected.length, channels: passing },
    { affected: 0, channels: chances.length - passing },
  ];
  return affected.every(test) && surpriseOf(inside, outside) > HINT_SURPRISE;
}

function rateHint({ inside, findings }: Explanation): string | null {
  const { rate } = findings[0].channel;
  return rate && isConfinedTo(inside, ({ channel }) => channel.rate === rate)
    ? `Only ${rate}-rate channels have it.`
    : null;
}

function timeHint({ inside, findings }: Explanation): string | null {
  const spans = findings.flatMap(({ span }) => span ?? []);
  if (spans.length === 0) return null;
  const from = spans.reduce((least, span) => Math.min(least, span.from), Infinity);
  const to = spans.reduce((most, span) => Math.max(most, span.to), -Infinity);
  const wasUp = ({ channel }: Chance): boolean => channel.tracks.some(({ start, end }) => start <= to && end >= from);
  if (!isConfinedTo(inside, wasUp)) return null;
  return `It happens only from ${Math.floor(from)} s to ${Math.ceil(to)} s after the first packet.`;
}
