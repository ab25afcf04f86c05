// Finds the scopes that explain a habit, by comparing the channels that have it with those that could have had it.
import { addTo } from '../grouping';
import type { SharedScope, Tally } from './cause';
import type { Chance } from './habits';
import { type Scope, SCOPE_KINDS, type ScopeKeys } from './scopes';
import { logChoose, shareOf, surpriseOf } from './statistics';

/** Two calls share something by chance too often to show a pattern. */
export const FEWEST_CALLS = 3;
/** The risk that chance accuses some scope of a habit. It is shared out among all the scopes that are tried. */
const ACCEPTED_RISK = 0.002;
/** On a large site a tiny difference is no chance, but it is no cause either. */
const LEAST_CONTRAST = 1.5;
/** A scope is ruled out if the best one fits 20 times as well. */
const CLEAR_LEAD = Math.log(20);
/** Another scope is a rival if it holds most of the same faulty channels. Otherwise it is another cause. */
const RIVAL_OVERLAP = 0.5;
/** More scopes with one fault are better told as one line. */
const MOST_TOGETHER = 4;
/** Where every call has a little of a fault, a culprit has more. Occurrences a second; the steps are a factor of 3. */
const INTENSITIES = [0, 0.03, 0.1, 0.3, 1, 3];

export interface Match {
  readonly scope: Scope;
  /** Others that fit as well. */
  readonly rivals: readonly Scope[];
  /** A channel counts as affected above this many occurrences a second. */
  readonly intensity: number;
  readonly chances: readonly Chance[];
}

interface Grouping {
  readonly kind: SharedScope;
  readonly groups: ReadonlyMap<string | null, readonly Chance[]>;
}

interface Candidate extends Omit<Match, 'rivals'> {
  readonly affected: readonly Chance[];
  readonly surprise: number;
}

export function occurrencesOn({ findings }: Chance): number {
  return findings.reduce((sum, { occurrences }) => sum + occurrences, 0);
}

export function isAffected(chance: Chance, intensity = 0): boolean {
  return chance.findings.length > 0 && occurrencesOn(chance) > intensity * chance.seconds;
}

export function callsOf(chances: readonly Chance[]): number {
  return new Set(chances.map(({ channel }) => channel.call)).size;
}

/** Takes the best scope, sets its channels aside, and looks again. `likely` orders scopes that fit equally. */
export function searchScopes(
  chances: readonly Chance[],
  keys: ScopeKeys,
  likely: readonly SharedScope[],
): { matches: Match[]; rest: readonly Chance[] } {
  const matches: Match[] = [];
  let rest = chances;
  for (let match = bestMatch(rest, keys, likely); match !== null; match = bestMatch(rest, keys, likely)) {
    matches.push(match);
    const taken = new Set(match.chances);
    rest = rest.filter((chance) => !taken.has(chance));
  }
  return { matches, rest };
}

function bestMatch(chances: readonly Chance[], keys: ScopeKeys, likely: readonly SharedScope[]): Match | null {
  if (callsOf(chances.filter((chance) => isAffected(chance))) < FEWEST_CALLS) return null;
  const groupings = SCOPE_KINDS.map((kind) => ({ kind, groups: groupsOf(chances, kind, keys) }));
  const tried = INTENSITIES.length * groupings.reduce((sum, { groups }) => sum + groups.size, 0);
  const candidates = groupings.flatMap(({ kind, groups }) =>
    INTENSITIES.flatMap((intensity) => candidatesAmong(groups, kind, intensity)),
  );
  if (candidates.length === 0) return null;
  const best = candidates.reduce((most, candidate) => (candidate.surprise > most.surprise ? candidate : most));
  const needed = Math.log(tried / ACCEPTED_RISK);
  if (best.surprise < needed) return worstOfSeveral(groupings, needed);

  const rank = ({ scope: { kind } }: Candidate): number =>
    SCOPE_KINDS.indexOf(kind) + (likely.includes(kind) ? 0 : SCOPE_KINDS.length);
  const fitting = candidates.filter((candidate) => candidate === best || fitsAsWell(candidate, best, keys));
  const [chosen, ...others] = fitting.sort((first, second) => rank(first) - rank(second));
  return { ...chosen, rivals: others.map(({ scope }) => scope) };
}

/**
 * Two bad BTSs of three hide each other, as each is compared with the other too. So the worst few of a kind are tested
 * together, against a bar that is raised by the number of ways to choose them.
 */
function worstOfSeveral(groupings: readonly Grouping[], needed: number): Match | null {
  const tallyOf = (chances: readonly Chance[]): Tally => ({
    affected: chances.filter((chance) => isAffected(chance)).length,
    channels: chances.length,
  });
  let best: Match | null = null;
  let highest = needed;
  for (const { kind, groups } of groupings) {
    const all = tallyOf([...groups.values()].flat());
    const ranked = [...groups]
      .flatMap(([key, chances]) => (key === null ? [] : { key, chances, tally: tallyOf(chances) }))
      .sort((first, second) => shareOf(second.tally) - shareOf(first.tally));
    let inside: Tally = { affected: 0, channels: 0 };
    for (const [position, { chances, tally }] of ranked.slice(0, MOST_TOGETHER).entries()) {
      if (callsOf(chances.filter((chance) => isAffected(chance))) < FEWEST_CALLS) break;
      inside = { affected: inside.affected + tally.affected, channels: inside.channels + tally.channels };
      const outside = { affected: all.affected - inside.affected, channels: all.channels - inside.channels };
      const surprise = surpriseOf(inside, outside) - logChoose(ranked.length, position + 1);
      if (surprise <= highest || shareOf(inside) < LEAST_CONTRAST * shareOf(outside)) continue;
      highest = surprise;
      best = { scope: { kind, key: ranked[0].key }, rivals: [], intensity: 0, chances: ranked[0].chances };
    }
  }
  return best;
}

/** Only those with enough channels to be accused; the others are gathered under null, for the comparison. */
function groupsOf(chances: readonly Chance[], kind: SharedScope, keys: ScopeKeys): Map<string | null, Chance[]> {
  const all = new Map<string, Chance[]>();
  for (const chance of chances) {
    const key = keys.keyOf(kind, chance);
    if (key !== null) addTo(all, key, chance);
  }
  const groups = new Map<string | null, Chance[]>();
  for (const [key, group] of all) {
    if (group.length >= FEWEST_CALLS) groups.set(key, group);
    else for (const chance of group) addTo(groups, null, chance);
  }
  return groups;
}

/** A channel whose key is unknown may be inside or outside, so it is in no group and counts for neither. */
function candidatesAmong(
  groups: ReadonlyMap<string | null, readonly Chance[]>,
  kind: SharedScope,
  intensity: number,
): Candidate[] {
  const tallied = [...groups].map(([key, chances]) => {
    return { key, chances, affected: chances.filter((chance) => isAffected(chance, intensity)) };
  });
  const allAffected = tallied.reduce((sum, { affected }) => sum + affected.length, 0);
  const allChannels = tallied.reduce((sum, { chances }) => sum + chances.length, 0);
  return tallied.flatMap(({ key, chances, affected }) => {
    const inside: Tally = { affected: affected.length, channels: chances.length };
    const outside: Tally = { affected: allAffected - inside.affected, channels: allChannels - inside.channels };
    if (key === null || shareOf(inside) < LEAST_CONTRAST * shareOf(outside) || callsOf(affected) < FEWEST_CALLS)
      return [];
    return { scope: { kind, key }, intensity, chances, affected, surprise: surpriseOf(inside, outside) };
  });
}

function fitsAsWell(candidate: Candidate, best: Candidate, keys: ScopeKeys): boolean {
  if (candidate.intensity !== best.intensity || best.surprise - candidate.surprise > CLEAR_LEAD) return false;
  const shared = best.affected.filter((chance) => keys.holds(candidate.scope, chance));
  return shared.length > RIVAL_OVERLAP * best.affected.length;
}
