// Calls and their cost in words, for the terminal, the report and the window.
import { type Cost, secondsOf } from '../../../correlator/cost';
import { listText } from '../../../correlator/phrases';
import type { CallReport, ComparedCauseReport, IncidenceReport } from '../schema';

const COST_KINDS = ['lost', 'clipped', 'concealed'] as const;

export const ENDING_LABELS = { normal: 'normal', handover: 'left the site', dropped: 'dropped' } as const;
/** In place of the channels of a call that has none. */
export const NO_SPEECH_LABEL = 'no speech captured';

/** One frame is 0.02 s, so small costs need two decimals. */
export function costSecondsText(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}

/** "22.5 s lost and 0.40 s concealed"; empty if it cost nothing. */
export function costText(cost: Cost): string {
  return listText(COST_KINDS.filter((kind) => cost[kind] > 0).map((kind) => `${costSecondsText(cost[kind])} ${kind}`));
}

/** "uplink 0.40 s concealed; downlink 22.5 s lost". */
export function callCostText({ cost }: Pick<CallReport, 'cost'>): string {
  return Object.entries(cost)
    .filter(([, each]) => secondsOf(each) > 0)
    .map(([direction, each]) => (direction === 'unknown' ? costText(each) : `${direction} ${costText(each)}`))
    .join('; ');
}

/** The time of day in UTC, or the seconds since the first packet if the capture has no clock. */
export function callStartText({ at, start }: Pick<CallReport, 'at' | 'start'>): string {
  return at?.replace(/^.*T|\..*$/g, '') ?? `${Math.max(0, start).toFixed(1)} s`;
}

export function callLengthText({ start, end }: Pick<CallReport, 'start' | 'end'>): string {
  const seconds = Math.round(end - start);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** Who is in the call, by label. A label is left out where nothing is known. */
export function partiesOf({
  subscribers,
  sipParties,
}: Pick<CallReport, 'subscribers' | 'sipParties'>): Record<string, string> {
  const all = (name: keyof CallReport['subscribers'][number]): string =>
    subscribers.flatMap((subscriber) => subscriber[name] ?? []).join(', ');
  const sip = sipParties ? `${sipParties.from} to ${sipParties.to}` : '';
  const parties = { IMSI: all('imsi'), TMSI: all('tmsi'), IMEI: all('imei'), 'other party': all('number'), SIP: sip };
  return Object.fromEntries(Object.entries(parties).filter(([, text]) => text !== ''));
}

export function changeText({ change, conclusive }: ComparedCauseReport): string {
  return conclusive ? change : 'unclear';
}

export function incidenceText({ affected, channels, perMinute }: IncidenceReport): string {
  if (channels === 0) return 'no channel could have had it';
  return affected === 0 ? `0 of ${channels} channels` : `${affected} of ${channels} channels, ${perMinute} a minute`;
}
