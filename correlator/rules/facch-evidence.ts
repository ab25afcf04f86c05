import type { ChannelContext } from '../channels/context';
import { lowerBound } from '../column';
import type { Track } from '../track';

/** RSL or GSMTAP shows a message on the FACCH near these periods. Either direction counts: each message is acknowledged. */
export function hasFacchEvidence(context: ChannelContext, track: Track, from: number, to: number): boolean {
  const { control, tolerances } = context;
  const facchTimes = control.facch;
  if (facchTimes.length === 0) return false;
  const window = tolerances.facchWindowMs / 1000;
  // A queue that holds up the packets holds up the signalling too.
  const queued = track.tap === 'rtp' ? track.lateness[Math.min(track.indexFrom(to), track.length - 1)] : 0;
  const next = lowerBound(facchTimes, facchTimes.length, track.clock.timeOf(from) + Math.min(0, queued) - window);
  return next < facchTimes.length && facchTimes[next] <= track.clock.timeOf(to) + Math.max(0, queued) + window;
}
