import type { ChannelContext } from '../channels/context';
import { addTo } from '../grouping';
import type { Relay } from '../legs/relays';
import type { Finding } from '../model';
import type { AnalysisOptions } from '../options';
import { checkLegs } from './across-legs';
import { type RuleId, SEVERITIES } from '../catalog/rules';
import { describeFinding } from './describe-finding';
import { blameOf, severityOf } from './grade';
import type { Hit } from '../catalog/hit';
import type { Explanations } from './suppress';

type RuleSettings = AnalysisOptions['rules'];

/** A finding before the findings of all calls are put in order. */
export type UnnumberedFinding = Omit<Finding, 'id' | 'isProvisional'>;

export interface ChannelJudgement {
  /** In the order of the tracks. */
  readonly findings: readonly UnnumberedFinding[];
  /** The rules that would give a warning or an error, had the profile not switched them off. */
  readonly hiddenRules: readonly RuleId[];
}

/** Checks the channels of a call, silences consequences, and merges what is left into one finding for each habit. */
export function judge(
  contexts: readonly ChannelContext[],
  relays: readonly Relay[],
  settings: RuleSettings,
): ChannelJudgement[] {
  const { hitsByTrack, explanations } = checkLegs(contexts, relays);
  const isOff = ({ rule }: Hit): boolean => settings[rule] === 'off';
  const effects = new Map<Hit, Hit[]>();
  const orphans = new Map<Hit, Hit>();
  for (const hit of explanations.keys()) {
    const root = rootOf(hit, explanations);
    if (root && isOff(root)) orphans.set(hit, inPlaceOf(root, hit));
    else if (root) addTo(effects, root, hit);
  }

  return contexts.map((context) => {
    const hits = context.channel.tracks.flatMap((track) => hitsByTrack.get(track) ?? []);
    const roots = hits.flatMap((hit) => (explanations.has(hit) ? (orphans.get(hit) ?? []) : hit));
    const hidden = roots.filter((hit) => isOff(hit) && severityOf(hit) !== 'info');
    const habits = habitsOf(roots.filter((hit) => !isOff(hit)));
    return {
      findings: [...habits].map(([key, habit]) => ({
        key: `${context.channel.key} ${key}`,
        ...describeFinding(context, habit, effects, settings),
      })),
      hiddenRules: [...new Set(hidden.map(({ rule }) => rule))],
    };
  });
}

function rootOf(hit: Hit, explanations: Explanations): Hit | null {
  const seen = new Set<Hit>();
  let root: Hit | null = hit;
  while (root !== null && explanations.has(root) && !seen.has(root)) {
    seen.add(root);
    root = explanations.get(root) ?? null;
  }
  return root;
}

/** A rule that is switched off silences nothing. What it caused still accuses no other party, and weighs no more. */
function inPlaceOf(cause: Hit, effect: Hit): Hit {
  const ranks = [cause, effect].map((hit) => SEVERITIES.indexOf(severityOf(hit)));
  return {
    ...effect,
    severity: SEVERITIES[Math.max(...ranks)],
    blame: blameOf(cause),
    knownCause: undefined,
    message: `${effect.message}. It follows from ${cause.rule}, which the profile switches off`,
  };
}

/** By a key that tells the habits of one channel apart. */
function habitsOf(hits: readonly Hit[]): Map<string, Hit[]> {
  const habits = new Map<string, Hit[]>();
  let key = '';
  hits.forEach((hit, position) => {
    // The hits of one check come in a row, and building a key costs more than all else that is done with one.
    if (position === 0 || !isAlike(hit, hits[position - 1])) key = habitKeyOf(hit);
    addTo(habits, key, hit);
  });
  for (const habit of habits.values()) habit.sort((first, second) => first.period - second.period);
  return habits;
}

function habitKeyOf(hit: Hit): string {
  const { track, rule, variant, subject, isCross } = hit;
  const place = `${track.direction} ${isCross ? 'cross' : track.tap} ${track.packets[0]}`;
  return `${place} ${rule} ${variant ?? ''} ${subject ?? ''} ${blameOf(hit)}${isNote(hit) ? ' note' : ''}`;
}

function isAlike(first: Hit, second: Hit): boolean {
  return (
    first.track === second.track &&
    first.isCross === second.isCross &&
    first.rule === second.rule &&
    first.variant === second.variant &&
    first.subject === second.subject &&
    first.blame === second.blame &&
    isNote(first) === isNote(second)
  );
}

/** Short and long fades have one cause. */
function isNote(hit: Hit): boolean {
  return hit.rule !== 'radio-loss' && severityOf(hit) === 'info';
}
