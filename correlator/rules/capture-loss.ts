// Holes in the sequence numbers that only the capture has.
import { FrameKind } from '../../dissectors/frame';
import { type ChannelContext, pairingFrom } from '../channels/context';
import { EntryFlag } from '../track';
import type { Hit } from './hit';

/** Packets of one moment reach the taps up to a few periods apart. */
const SAME_MOMENT_SECONDS = 0.1;

/** Turns a hole in the sequence numbers into a `capture-gap` if there is evidence that only the capture missed it. */
export function blameCaptureIfShown(context: ChannelContext, hit: Hit): Hit {
  const evidence = hit.rule === 'rtp-loss' ? captureEvidenceFor(context, hit) : null;
  if (evidence === null) return hit;
  return {
    ...hit,
    rule: 'capture-gap',
    severity: 'info',
    blame: 'capture',
    message: `RTP packets are not in the capture: ${evidence}`,
  };
}

function captureEvidenceFor(context: ChannelContext, hit: Hit): string | null {
  const { track, period, lastPeriod = period } = hit;
  const overlaps = (from: number, to: number): boolean =>
    from <= track.clock.timeOf(lastPeriod + 1) + SAME_MOMENT_SECONDS &&
    to >= track.clock.timeOf(period) - SAME_MOMENT_SECONDS;

  const pairing = track.direction === 'downlink' ? pairingFrom(context, track) : undefined;
  if (pairing) {
    const sent = pairing.downstream.indexAt(pairing.toDownstream(period));
    const wentOut = sent >= 0 && pairing.downstream.kinds[sent] === FrameKind.Speech && pairing.sources[sent] < 0;
    if (wentOut) return 'their frames went out on the air all the same';
  }
  const gap = context.captureGaps.find(({ fromTime, toTime }) => overlaps(fromTime, toTime));
  if (gap) return gap.evidence;
  const coincides = [...context.radio.keys()].some((radio) => {
    const [from, to] = [period, lastPeriod].map((end) => Math.floor(radio.clock.periodAt(track.clock.timeOf(end))));
    const next = radio.indexFrom(from);
    const isInside = from > radio.periods[0] && next < radio.length;
    return (
      isInside &&
      radio.periods[next] > to &&
      radio.kindAt(from) === FrameKind.Unknown &&
      !radio.has(next, EntryFlag.AfterLoss)
    );
  });
  return coincides ? 'the radio tracks have a gap at the same moment' : null;
}
