export const NANOSECONDS_PER_SECOND = 1e9;

/** Since 1970. One double cannot hold that to the nanosecond. */
export interface Timestamp {
  seconds: number;
  nanoseconds: number;
}

/** Such as `addSeconds(summary.epoch, packet.time)` for when a packet was captured. */
export function addSeconds(timestamp: Timestamp, seconds: number): Timestamp {
  const whole = Math.floor(seconds);
  const nanoseconds = Math.round(timestamp.nanoseconds + (seconds - whole) * NANOSECONDS_PER_SECOND);
  const carry = Math.floor(nanoseconds / NANOSECONDS_PER_SECOND);
  return { seconds: timestamp.seconds + whole + carry, nanoseconds: nanoseconds - carry * NANOSECONDS_PER_SECOND };
}

/** Subtracts in whole nanoseconds, so that a time is the same double whichever format held it. */
export function secondsBetween(from: Timestamp, to: Timestamp): number {
  const nanoseconds = (to.seconds - from.seconds) * NANOSECONDS_PER_SECOND + (to.nanoseconds - from.nanoseconds);
  return nanoseconds / NANOSECONDS_PER_SECOND;
}

/** The double nearest to a timestamp, which is what its digits in a filter give. Small sums would round twice. */
export function secondsOf({ seconds, nanoseconds }: Timestamp): number {
  const total = seconds * NANOSECONDS_PER_SECOND + nanoseconds;
  return Number.isSafeInteger(total) ? total / NANOSECONDS_PER_SECOND : seconds + nanoseconds / NANOSECONDS_PER_SECOND;
}

/** Drops what floating point adds below a nanosecond. */
export function toNanosecond(seconds: number): number {
  return Math.round(seconds * NANOSECONDS_PER_SECOND) / NANOSECONDS_PER_SECOND;
}
