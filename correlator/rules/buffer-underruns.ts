// Timestamps that stand still empty the BTS's jitter buffer. Until it fills again, the least jitter costs a frame.
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { Pairing } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import type { Hit } from '../catalog/hit';

/** The buffer of OsmoBTS adapts within seconds. A frame that is lost later than this needs another reason. */
const LONGEST_REFILL_SECONDS = 10;

/** Holes and drops on the downlink air, each with the timestamp fault that emptied the buffer before it. */
export function* bufferUnderruns({ pairings }: ChannelContext, hits: readonly Hit[]): Generator<[Hit, Hit]> {
  for (const pairing of pairings.filter(({ estimated, upstream }) => !estimated && upstream.tap === 'rtp')) {
    const { upstream, downstream } = pairing;
    const freezes = hits.filter(
      ({ rule, variant, track }) => rule === 'rtp-timestamp' && variant === 'frozen' && track === upstream,
    );
    if (freezes.length === 0) continue;
    const usualWait = waitBefore(pairing, downstream.clock.periodAt(upstream.clock.timeOf(freezes[0].period)));

    for (const hit of hits.filter((candidate) => candidate.track === downstream && isUnderrun(candidate))) {
      const time = downstream.clock.timeOf(hit.period);
      const freeze = freezes.findLast(({ period }) => upstream.clock.timeOf(period) <= time);
      if (!freeze || time - upstream.clock.timeOf(freeze.lastPeriod ?? freeze.period) > LONGEST_REFILL_SECONDS)
        continue;
      if (waitBefore(pairing, hit.period) < usualWait - PERIOD_SECONDS / 2) yield [hit, freeze];
    }
  }
}

/** The first frame of a talk-spurt is lost for reasons of its own. */
function isUnderrun({ rule, variant }: Hit): boolean {
  return rule === 'speech-gap' || (rule === 'frame-not-forwarded' && variant !== 'first');
}

/** How long the last frame that went out before a period had waited in the BTS. NaN if there is none. */
function waitBefore({ upstream, downstream, sources }: Pairing, period: number): number {
  let index = downstream.indexFrom(period) - 1;
  while (index >= 0 && sources[index] < 0) index--;
  if (index < 0) return NaN;
  return downstream.timeOf(index) - upstream.timeOf(sources[index]) - upstream.lateness[sources[index]];
}
