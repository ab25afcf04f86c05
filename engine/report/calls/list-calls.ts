import { SEVERITIES, worstSeverityOf } from '../../../correlator/catalog/rules';
import { secondsOf, sumOf } from '../../../correlator/cost';
import { addTo, groupBy } from '../../../correlator/grouping';
import type { Channel, Finding, Subscriber } from '../../../correlator/model';
import { clockTimeOf, roundedSeconds } from '../../formatting';
import type { CallReport, CostReport } from '../schema';
import { spanOfTracks } from '../../time-span';
import type { AnalysedCapture } from '../../types';

/** Costliest first, then by the severity of their findings, then by time. */
export function listCalls({ analysis, summary }: AnalysedCapture): CallReport[] {
  const findingsOf = groupBy(analysis.findings, ({ channel }) => channel.call);
  const causesOf = new Map<number, number[]>();
  analysis.causes.forEach(({ calls }, position) => calls.forEach((call) => addTo(causesOf, call, position + 1)));

  const calls = [...groupBy(analysis.channels, ({ call }) => call)].map(([call, unordered]): CallReport => {
    const channels = unordered.toSorted((first, second) => startOf(first) - startOf(second));
    const findings = findingsOf.get(call) ?? [];
    const start = Math.min(...channels.map((channel) => channel.requestTime ?? startOf(channel)));
    return {
      call,
      start: roundedSeconds(start),
      end: roundedSeconds(spanOfTracks(channels.flatMap(({ tracks }) => tracks)).to),
      at: clockTimeOf(summary.epoch, start),
      subscribers: subscribersOf(channels),
      sipParties: channels.find(({ sipParties }) => sipParties)?.sipParties ?? null,
      channels: channels.map(({ id }) => id),
      addresses: addressesOf(channels),
      ending: endingOf(channels),
      severity: worstSeverityOf(channels.map(({ verdict }) => verdict)),
      partial: channels.some(({ verdict }) => verdict.partial),
      cost: costsOf(channels, findings),
      causes: causesOf.get(call) ?? [],
    };
  });
  const speechless = analysis.speechlessCalls.map((each, position): CallReport => {
    const start = each.requestTime ?? each.from;
    const times = { start: roundedSeconds(start), end: roundedSeconds(each.to), at: clockTimeOf(summary.epoch, start) };
    const parties = {
      subscribers: subscribersOf([each]),
      sipParties: null,
      channels: [],
      addresses: addressesOf([each]),
    };
    const outcome = { ending: each.ending, severity: null, partial: true, cost: {}, causes: [] };
    return { call: calls.length + position + 1, ...times, ...parties, ...outcome };
  });
  const ranked = [...calls, ...speechless].map((call) => ({
    call,
    seconds: secondsOf(costOfCall(call)),
    rank: rankOf(call),
  }));
  ranked.sort(
    (first, second) =>
      second.seconds - first.seconds || first.rank - second.rank || first.call.start - second.call.start,
  );
  return ranked.map(({ call }) => call);
}

/** A call that was not judged comes before those that are known to be good. */
function rankOf({ severity, channels }: CallReport): number {
  return severity ? SEVERITIES.indexOf(severity) : SEVERITIES.length + Number(channels.length > 0);
}

function addressesOf(places: readonly Pick<Channel, 'bts' | 'gateway'>[]): string[] {
  return [...new Set(places.flatMap(({ bts, gateway }) => [bts, gateway].filter((address) => address !== null)))];
}

export function costOfCall({ cost }: Pick<CallReport, 'cost'>): CostReport {
  return sumOf(Object.values(cost));
}

function startOf({ tracks }: Channel): number {
  return spanOfTracks(tracks).from;
}

/** A later channel of a mobile knows what the earlier ones did, so the last of each stands for it. */
function subscribersOf(channels: readonly Pick<Channel, 'subscriber'>[]): Subscriber[] {
  const known = channels.flatMap(({ subscriber }) => subscriber ?? []);
  const isSame = (first: Subscriber, second: Subscriber): boolean =>
    (['imsi', 'tmsi', 'imei', 'number'] as const).some((name) => first[name] !== null && first[name] === second[name]);
  return known.filter((subscriber, position) => !known.slice(position + 1).some((later) => isSame(subscriber, later)));
}

/** When one mobile's link drops, the network clears the other's normally. */
function endingOf(channels: readonly Channel[]): CallReport['ending'] {
  const endings = channels.map(({ ending }) => ending);
  return (['dropped', 'normal'] as const).find((ending) => endings.includes(ending)) ?? endings.at(-1) ?? null;
}

function costsOf(channels: readonly Channel[], findings: readonly Finding[]): CallReport['cost'] {
  const present = channels.flatMap(({ tracks }) => tracks.map(({ direction }) => direction));
  const directions = new Set([...present, ...findings.map(({ costDirection }) => costDirection)]);
  return Object.fromEntries(
    [...directions].map((direction) => {
      const own = findings.filter(({ costDirection }) => costDirection === direction);
      return [direction, sumOf(own.map(({ cost }) => cost))];
    }),
  );
}
