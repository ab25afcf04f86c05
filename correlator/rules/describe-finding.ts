// Makes one finding of the hits of a habit.
import type { ChannelContext } from '../channels/context';
import { addTo, commonest } from '../grouping';
import type { Channel, Finding, Occurrence } from '../model';
import type { AnalysisOptions } from '../options';
import type { Track } from '../track';
import { endpointText } from '../phrases';
import { type RuleId, RULES, SEVERITIES } from '../catalog/rules';
import { blameOf, caveatOf, severityOf } from './grade';
import { frequencyText } from './habit';
import type { Hit } from '../catalog/hit';
import { listenerCostOf } from './listener-cost';
import { isShownBy } from './programs';

const NO_CORRECTIONS: Occurrence['corrections'] = [];

export function describeFinding(
  context: ChannelContext,
  hits: readonly Hit[],
  effects: ReadonlyMap<Hit, Hit[]>,
  settings: AnalysisOptions['rules'],
): Omit<Finding, 'id' | 'key' | 'isProvisional'> {
  const { channel } = context;
  const severity = SEVERITIES.find((level) => hits.some((hit) => severityOf(hit) === level)) ?? 'info';
  const lead = hits.find((hit) => severityOf(hit) === severity) ?? hits[0];
  const { rule, track } = lead;
  const chosen = settings[rule];
  const caused = effects.size === 0 ? [] : hits.flatMap((hit) => effects.get(hit) ?? []);
  return {
    rule,
    severity: chosen === undefined || chosen === 'off' ? severity : chosen,
    channel,
    track,
    tap: tapOf(lead),
    direction: track.direction,
    blame: blameOf(lead),
    message: `${lead.message}${frequencyText(channel, hits)}.${senderText(channel, track)}${caveatOf(lead)}`,
    heard: heardText(rule, hits),
    knownCause: commonKnownCause(context, hits),
    occurrences: hits.map((hit) => occurrenceOf(context, hit)),
    consequences: tally(channel, caused),
    cost: listenerCostOf(hits.concat(caused)),
    costDirection: lead.absence?.direction ?? track.direction,
    distance: usualDistance(hits),
  };
}

function usualDistance(hits: readonly Hit[]): number | null {
  return commonest(hits.map(({ distance }) => distance).filter((distance) => distance !== undefined)) ?? null;
}

/** The longest occurrence is heard most. Its own words stand unless one as long is heard as the rule says. */
function heardText(rule: RuleId, hits: readonly Hit[]): string {
  const lengthOf = ({ period, lastPeriod = period, heard }: Hit): number => lastPeriod - period + (heard ? 0 : 0.5);
  const longest = hits.reduce((most, hit) => (lengthOf(hit) > lengthOf(most) ? hit : most));
  return longest.heard ?? RULES[rule].heard;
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
function commonKnownCause(context: ChannelContext, hits: readonly Hit[]): string | null {
  const causes = hits.flatMap(({ knownCause, track }) =>
    knownCause && isShownBy(knownCause.program, context, track) ? knownCause.text : [],
  );
  return causes.length * 2 > hits.length ? [...new Set(causes)].join(' ') : null;
}

function occurrenceOf(context: ChannelContext, hit: Hit): Occurrence {
  const { track, period, lastPeriod = period, corrections = NO_CORRECTIONS } = hit;
  const index = entryOf(hit);
  const packet = hit.packet ?? track.packets[index];
  const packetTime = hit.packetTime ?? context.rtp.get(track)?.captureTimeOf(index) ?? radioTimeOf(track, index);
  const time = track.clock.timeOf(period);
  return { packet, packetTime, period, lastPeriod, time, message: `${hit.message}.`, corrections };
}

/** The entry of the packet that a hit names, or else the one nearest to its period. */
function entryOf({ track, period, lastPeriod = period, packet }: Hit): number {
  const next = Math.min(track.indexFrom(period), track.length - 1);
  if (packet !== undefined) {
    const last = track.indexFrom(lastPeriod + 1);
    for (let index = Math.max(0, next - 1); index <= last; index++) if (track.packets[index] === packet) return index;
  }
  const isPreviousNearer = next > 0 && period - track.periods[next - 1] < track.periods[next] - period;
  return isPreviousNearer ? next - 1 : next;
}

/** A period without a burst on record has the packet of the one before. */
function radioTimeOf(track: Track, index: number): number {
  while (index > 0 && track.packets[index - 1] === track.packets[index]) index--;
  return track.timeOf(index) + track.lateness[index] - track.clock.shifted;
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
