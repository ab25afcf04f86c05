import type { ChannelContext } from '../channels/context';
import { addTo } from '../channels/draft';
import type { Relay } from '../legs/relays';
import type { Channel, Finding } from '../model';
import type { AnalysisOptions } from '../options';
import { checkLegs } from './across-legs';
import { type RuleId, SEVERITIES } from './catalog';
import { describeFinding } from './describe-finding';
import { blameOf, severityOf } from './grade';
import type { Hit } from './hit';
import type { Explanations } from './suppress';

type RuleSettings = AnalysisOptions['rules'];

export interface Judgement {
  /** Worst first. */
  readonly findings: Finding[];
  readonly byChannel: ReadonlyMap<Channel, Finding[]>;
  /** The rules that would give a warning or an error, had the profile not switched them off. */
  readonly hiddenByChannel: ReadonlyMap<Channel, RuleId[]>;
}

/** Checks every channel, silences consequences, and merges what is left into one finding for each habit. */
export function judge(
  contexts: readonly ChannelContext[],
  relays: readonly Relay[],
  settings: RuleSettings,
): Judgement {
  const { hitsByTrack, explanations } = checkLegs(contexts, relays);
  const isOff = ({ rule }: Hit): boolean => settings[rule] === 'off';
  const effects = new Map<Hit, Hit[]>();
  const orphans = new Map<Hit, Hit>();
  for (const hit of explanations.keys()) {
    const root = rootOf(hit, explanations);
    if (root && isOff(root)) orphans.set(hit, inPlaceOf(root, hit));
    else if (root) addTo(effects, root, hit);
  }

  const hiddenByChannel = new Map<Channel, RuleId[]>();
  const drafts = contexts.flatMap((context) =>
    context.channel.tracks.flatMap((track) => {
      const hits = hitsByTrack.get(track) ?? [];
      const roots = hits.flatMap((hit) => (explanations.has(hit) ? (orphans.get(hit) ?? []) : hit));
      const hidden = roots.filter((hit) => isOff(hit) && severityOf(hit) !== 'info');
      for (const rule of new Set(hidden.map(({ rule }) => rule))) addTo(hiddenByChannel, context.channel, rule);
      const habits = habitsOf(roots.filter((hit) => !isOff(hit)));
      return habits.map((habit) => describeFinding(context, habit, effects, settings));
    }),
  );
  const rank = ({ severity }: Omit<Finding, 'id'>): number => SEVERITIES.indexOf(severity);
  drafts.sort(
    (a, b) => rank(a) - rank(b) || a.channel.call - b.channel.call || a.occurrences[0].time - b.occurrences[0].time,
  );

  const findings = drafts.map((draft, id) => ({ id, ...draft }));
  const byChannel = new Map<Channel, Finding[]>();
  for (const finding of findings) addTo(byChannel, finding.channel, finding);
  return { findings, byChannel, hiddenByChannel };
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

function habitsOf(hits: readonly Hit[]): Hit[][] {
  const habits = new Map<string, Hit[]>();
  for (const hit of hits) {
    // Short and long fades have one cause.
    const isNote = hit.rule !== 'radio-loss' && severityOf(hit) === 'info';
    addTo(habits, [hit.rule, hit.way, hit.isCross, blameOf(hit), isNote].join(), hit);
  }
  return [...habits.values()].map((habit) => habit.sort((first, second) => first.period - second.period));
}
