import type { ChannelContext } from '../channels/context';
import { lowerBound } from '../column';
import type { Track } from '../track';

/** RSL or GSMTAP shows a message on the FACCH near these periods. Either direction counts: each message is acknowledged. */
export function hasFacchEvidence(context: ChannelContext, track: Track, from: number, to: number): boolean {
  const { control, tolerances } = context;
  const facchTimes = control.facch;
  if (facchTimes.length === 0) return false;
  const window = tolerances.facchWindowMs / 1000;
  const next = lowerBound(facchTimes, facchTimes.length, track.clock.timeOf(from) - window);
  return next < facchTimes.length && facchTimes[next] <= track.clock.timeOf(to) + window;
}
