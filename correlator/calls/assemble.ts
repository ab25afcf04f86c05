// Puts judged calls in order, and gives their channels and findings the names and numbers that depend on it.
import { addTo } from '../grouping';
import type { ChannelNamer } from '../channels/naming';
import { channelVerdict } from '../channels/verdict';
import type { Channel, Finding } from '../model';
import { SEVERITIES } from '../catalog/rules';
import type { CallResult, ChannelResult } from './judge-group';

export interface Assembly {
  /** In order of place, then of time; the channels of one call are adjacent. */
  readonly results: readonly ChannelResult[];
  /** Worst first. */
  readonly findings: readonly Finding[];
}

/** The calls get the numbers that follow `callsBefore`. */
export function assemble(calls: readonly CallResult[], namer: ChannelNamer, callsBefore: number): Assembly {
  const callOf = new Map(calls.flatMap((call) => call.channels.map((result) => [result, call] as const)));
  const numbers = new Map<CallResult | undefined, number>();
  const results = namer.name([...callOf.keys()]);
  for (const result of results) {
    const call = callOf.get(result);
    if (!numbers.has(call)) numbers.set(call, callsBefore + numbers.size + 1);
    result.channel.call = numbers.get(call)!;
  }
  results.sort((first, second) => first.channel.call - second.channel.call);

  const unnumbered = results.flatMap(({ findings, isProvisional }) =>
    findings.map((finding) => ({ finding, isProvisional })),
  );
  unnumbered.sort(
    ({ finding: a }, { finding: b }) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      a.channel.call - b.channel.call ||
      a.occurrences[0].time - b.occurrences[0].time,
  );
  const findings = unnumbered.map(({ finding, isProvisional }, id) => ({ id, isProvisional, ...finding }));

  const byChannel = new Map<Channel, Finding[]>();
  for (const finding of findings) addTo(byChannel, finding.channel, finding);
  for (const result of results) result.channel.verdict = channelVerdict(result, byChannel.get(result.channel) ?? []);
  return { results, findings };
}
