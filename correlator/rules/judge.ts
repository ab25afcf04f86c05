import type { ChannelContext } from '../channels/context';
import { addTo } from '../channels/draft';
import type { Relay } from '../channels/legs';
import { lowerBound } from '../column';
import type { Channel, Finding, Occurrence } from '../model';
import type { AnalysisOptions } from '../options';
import type { Track } from '../track';
import { endpointText } from '../words';
import { RULES, SEVERITIES } from './catalog';
import { checkChannel } from './check-channel';
import { blameOf, caveatOf, severityOf } from './grade';
import { frequencyText } from './habit';
import type { Hit } from './hit';
import { explain, type Explanations } from './suppress';

/** How much later a gateway may pass a fault on, beyond its usual delay. */
const RELAY_SECONDS = 0.25;

export interface Judgement {
  /** Worst first. */
  readonly findings: Finding[];
  readonly byChannel: ReadonlyMap<Channel, Finding[]>;
}

/** Checks every channel, silences consequences, and merges what is left into one finding for each habit. */
export function judge(
  contexts: readonly ChannelContext[],
  relays: readonly Relay[],
  settings: AnalysisOptions['rules'],
): Judgement {
  const explanations: Explanations = new Map();
  const hitsByTrack = new Map<Track, Hit[]>();
  for (const context of contexts) {
    const hits = checkChannel(context);
    for (const hit of hits) addTo(hitsByTrack, hit.track, hit);
    for (const [hit, cause] of explain(context, hits)) explanations.set(hit, cause);
  }
  for (const relay of relays) explainRelayed(relay, hitsByTrack, explanations);

  const effects = new Map<Hit, Hit[]>();
  for (const hit of explanations.keys()) {
    const root = rootOf(hit, explanations);
    if (root) addTo(effects, root, hit);
  }

  const drafts = contexts.flatMap(({ channel }) =>
    channel.tracks.flatMap((track) => {
      const reported = (hitsByTrack.get(track) ?? []).filter(
        (hit) => !explanations.has(hit) && settings[hit.rule] !== 'off',
      );
      return habitsOf(reported).map((habit) => describe(channel, habit, effects, settings));
    }),
  );
  const rank = ({ severity }: Omit<Finding, 'id'>): number => SEVERITIES.indexOf(severity);
  drafts.sort(
    (a, b) => rank(a) - rank(b) || a.channel.call - b.channel.call || a.occurrences[0].time - b.occurrences[0].time,
  );

  const findings = drafts.map((draft, id) => ({ id, ...draft }));
  const byChannel = new Map<Channel, Finding[]>();
  for (const finding of findings) addTo(byChannel, finding.channel, finding);
  return { findings, byChannel };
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

/** A fault that a gateway only passes on belongs to the leg that it came from. */
function explainRelayed({ original, copy }: Relay, hitsByTrack: Map<Track, Hit[]>, explanations: Explanations): void {
  const timeOf = ({ track, period }: Hit): number => track.clock.timeOf(period);
  const causes = (hitsByTrack.get(original) ?? []).toSorted((first, second) => first.period - second.period);
  const times = causes.map(timeOf);
  for (const hit of (hitsByTrack.get(copy) ?? []).filter((candidate) => !explanations.has(candidate))) {
    const from = lowerBound(times, times.length, timeOf(hit) - RELAY_SECONDS);
    const to = lowerBound(times, times.length, timeOf(hit) + RELAY_SECONDS);
    const cause = causes.slice(from, to).find(({ rule, way }) => rule === hit.rule && way === hit.way);
    if (cause) explanations.set(hit, cause);
  }
}

function habitsOf(hits: readonly Hit[]): Hit[][] {
  const habits = new Map<string, Hit[]>();
  for (const hit of hits) addTo(habits, [hit.rule, hit.way, hit.isCross, severityOf(hit) === 'info'].join(), hit);
  return [...habits.values()].map((habit) => habit.sort((first, second) => first.period - second.period));
}

function describe(
  channel: Channel,
  hits: Hit[],
  effects: Map<Hit, Hit[]>,
  settings: AnalysisOptions['rules'],
): Omit<Finding, 'id'> {
  const severity = SEVERITIES.find((level) => hits.some((hit) => severityOf(hit) === level)) ?? 'info';
  const lead = hits.find((hit) => severityOf(hit) === severity) ?? hits[0];
  const { rule, track } = lead;
  const chosen = settings[rule];
  return {
    rule,
    severity: chosen === undefined || chosen === 'off' ? severity : chosen,
    channel,
    track,
    tap: tapOf(lead),
    direction: track.direction,
    blame: blameOf(lead),
    message: `${lead.message}${frequencyText(channel, hits)}.${senderText(channel, track)}${caveatOf(lead)}`,
    heard: lead.heard ?? RULES[rule].heard,
    knownCause: commonKnownCause(hits),
    occurrences: hits.map(occurrenceOf),
    consequences: tally(
      channel,
      hits.flatMap((hit) => effects.get(hit) ?? []),
    ),
  };
}

/** Without RSL no party has a name, so the stream's addresses stand for it. */
function senderText({ streams }: Channel, track: Track): string {
  const flow = streams.find((stream) => stream.track === track)?.flow;
  if (!flow || track.direction !== 'unknown') return '';
  return ` The stream goes from ${endpointText(flow.source)} to ${endpointText(flow.destination)}.`;
}

function tapOf({ isCross, track }: Hit): Finding['tap'] {
  return isCross ? 'cross' : track.tap;
}

/** A pattern that fits only the odd occurrence is chance. */
function commonKnownCause(hits: readonly Hit[]): string | null {
  const causes = hits.map(({ knownCause }) => knownCause).filter((cause) => cause !== undefined);
  return causes.length * 2 > hits.length ? [...new Set(causes)].join(' ') : null;
}

function occurrenceOf({ track, period, lastPeriod = period, packet, message, corrections = [] }: Hit): Occurrence {
  const time = track.clock.timeOf(period);
  return { packet: packet ?? packetNear(track, period), period, lastPeriod, time, message: `${message}.`, corrections };
}

function packetNear(track: Track, period: number): number {
  const next = Math.min(track.indexFrom(period), track.length - 1);
  const isPreviousNearer = next > 0 && period - track.periods[next - 1] < track.periods[next] - period;
  return track.packets[isPreviousNearer ? next - 1 : next];
}

function tally({ tracks }: Channel, effects: readonly Hit[]): Finding['consequences'] {
  const groups = new Map<string, Hit[]>();
  for (const effect of effects)
    addTo(groups, [effect.rule, tapOf(effect), tracks.includes(effect.track)].join(), effect);
  return [...groups.values()].map((group) => ({
    rule: group[0].rule,
    tap: tapOf(group[0]),
    count: group.length,
    onOtherLeg: !tracks.includes(group[0].track),
  }));
}
