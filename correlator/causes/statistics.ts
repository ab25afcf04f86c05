import type { Tally } from './cause';

const logFactorials = [0];

function logFactorial(count: number): number {
  for (let next = logFactorials.length; next <= count; next++) {
    logFactorials.push(logFactorials[next - 1] + Math.log(next));
  }
  return logFactorials[count];
}

export function logChoose(count: number, chosen: number): number {
  return logFactorial(count) - logFactorial(chosen) - logFactorial(count - chosen);
}

export function shareOf({ affected, channels }: Tally): number {
  return channels === 0 ? 0 : affected / channels;
}

/**
 * Fisher's exact test, one-sided: how unlikely it is that chance puts so many of the affected channels inside.
 * It is -ln p, as p itself is too small for a number on a large site. 0 if the inside is no worse.
 */
export function surpriseOf(inside: Tally, outside: Tally): number {
  if (outside.channels === 0 || shareOf(inside) <= shareOf(outside)) return 0;
  const affected = inside.affected + outside.affected;
  const logWays = (within: number): number =>
    logChoose(inside.channels, within) + logChoose(outside.channels, affected - within);
  const observed = logWays(inside.affected);
  let tail = 0;
  for (let within = inside.affected; within <= Math.min(affected, inside.channels); within++) {
    tail += Math.exp(logWays(within) - observed);
  }
  return logChoose(inside.channels + outside.channels, affected) - observed - Math.log(tail);
}

export interface Rate {
  readonly perSecond: number;
  readonly variance: number;
}

/** Faults come in clusters, so the spread between channels gives the error. It is never less than that of a count. */
export function rateOf(samples: readonly { events: number; seconds: number }[]): Rate {
  const seconds = samples.reduce((sum, sample) => sum + sample.seconds, 0);
  if (seconds === 0) return { perSecond: 0, variance: Infinity };
  const events = samples.reduce((sum, sample) => sum + sample.events, 0);
  const perSecond = events / seconds;
  const spread = samples.reduce((sum, sample) => sum + (sample.events - perSecond * sample.seconds) ** 2, 0);
  return { perSecond, variance: Math.max(spread, events, 1) / seconds ** 2 };
}
