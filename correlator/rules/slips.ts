// On the uplink one offset between frame number and RTP timestamp should hold for the whole call.
import type { Pairing } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import { isSid } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { periodsText } from '../phrases';
import { keepsStepWithAir } from './delay-rises';
import type { Hit } from '../catalog/hit';

interface Slip {
  /** RTP entries on either side. */
  readonly before: number;
  readonly after: number;
  readonly periods: number;
}

function hasEdgeBetween(track: Track, from: number, to: number): boolean {
  return track.flags.subarray(from + 1, to + 1).some((flags) => (flags & EntryFlag.AfterEdge) !== 0);
}

function slipsOf({ runs, upstream, downstream, sources }: Pairing): Slip[] {
  const slips: Slip[] = [];
  for (let position = 1; position < runs.length; position++) {
    const [before, after] = [runs[position - 1].last, runs[position].first];
    if (hasEdgeBetween(downstream, before, after) || hasEdgeBetween(upstream, sources[before], sources[after]))
      continue;
    slips.push({ before, after, periods: runs[position].offset - runs[position - 1].offset });
  }
  return slips;
}

/** Elapsed time includes the transport's delay. The frame numbers do not, so they have the last word. */
function isDisproved(pairing: Pairing, { rule, variant, period, since = period, lastPeriod = period }: Hit): boolean {
  return rule === 'rtp-timestamp' && variant === 'frozen' && keepsStepWithAir(pairing, since - 1, lastPeriod);
}

/** Returns the track's RTP hits with what the air adds to them, and without what it explains as drift. */
export function withSlips(context: ChannelContext, pairing: Pairing, hitsByTime: readonly Hit[]): Hit[] {
  const track = pairing.downstream;
  const rtpHits = hitsByTime.filter((hit) => !isDisproved(pairing, hit));
  const slips = slipsOf(pairing);
  const stamps = rtpHits.filter(({ rule }) => rule === 'rtp-timestamp');
  const total = slips.reduce((sum, { periods }) => sum + periods, 0);
  const isCreeping =
    slips.every(({ periods }) => Math.abs(periods) === 1) && stamps.every(({ variant }) => variant === 'jump');
  const rangeOf = ({ before, after }: Slip): Pick<Hit, 'track' | 'period' | 'since'> => ({
    track,
    period: track.periods[after],
    since: track.periods[before],
  });

  if (isCreeping && Math.abs(total) >= context.tolerances.clockDriftPeriods) {
    const message = `The timestamp ${total > 0 ? 'gains' : 'loses'} ${periodsText(Math.abs(total))} against the frame number, one at a time`;
    const drifts = slips.map((slip): Hit => ({ ...rangeOf(slip), rule: 'rtp-clock-drift', message }));
    return [...rtpHits.filter(({ rule }) => rule !== 'rtp-timestamp'), ...drifts];
  }

  const isKnown = ({ before, after }: Slip): boolean =>
    stamps.some(
      ({ period, since = period, lastPeriod = period }) =>
        since <= track.periods[after] && lastPeriod >= track.periods[before],
    );
  const added = slips
    .filter((slip) => !isKnown(slip))
    .map((slip): Hit => {
      const isFrozen = slip.periods < 0 && track.kinds.subarray(slip.before, slip.after + 1).some(isSid);
      const slide = `${slip.periods > 0 ? 'jumps' : 'falls'} ${periodsText(Math.abs(slip.periods))}`;
      const message = `The timestamp ${slide} ${slip.periods > 0 ? 'ahead of' : 'behind'} the frame number on the air`;
      return { ...rangeOf(slip), rule: 'rtp-timestamp', variant: isFrozen ? 'frozen' : 'jump', message };
    });
  return [...rtpHits, ...added];
}
