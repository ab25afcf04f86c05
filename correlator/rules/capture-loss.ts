// Holes in the sequence numbers that only the capture has.
import { FrameKind } from '../../dissectors/frame';
import { type CaptureGap, type ChannelContext, pairingFrom } from '../channels/context';
import { NO_COST } from '../cost';
import type { Occurrence } from '../model';
import type { AnalysisOptions } from '../options';
import { EntryFlag } from '../track';
import { RULES } from '../catalog/rules';
import type { Hit } from '../catalog/hit';
import type { UnnumberedFinding } from './judge';

/** Packets of one moment reach the taps up to a few periods apart. */
const SAME_MOMENT_SECONDS = 0.1;

/** Turns the holes in a track's sequence numbers into `capture-gap`s where only the capture can have missed them. */
export function blameCaptureIfShown(context: ChannelContext, hits: readonly Hit[]): Hit[] {
  const losses = hits.filter(({ rule }) => rule === 'rtp-loss');
  if (losses.length === 0) return [...hits];
  // A drop count for a whole file excuses no stream that lacks more packets than were dropped.
  const gaps = context.captureGaps.filter((gap) => gap.packets === undefined || lostDuring(gap, losses) <= gap.packets);
  return hits.map((hit) => {
    const evidence = hit.rule === 'rtp-loss' ? captureEvidenceFor(context, gaps, hit) : null;
    if (evidence === null) return hit;
    return {
      ...hit,
      rule: 'capture-gap',
      severity: 'info',
      blame: 'capture',
      heard: undefined,
      message: gapText(evidence),
    };
  });
}

/** The same for a finding whose call was judged before the gap became known. */
export function excuseJudgedLoss(
  finding: UnnumberedFinding,
  gap: CaptureGap,
  settings: AnalysisOptions['rules'],
): UnnumberedFinding[] {
  const { rule, track, channel, occurrences } = finding;
  if (rule !== 'rtp-loss') return [finding];
  const lost = channel.streams.reduce((sum, stream) => sum + (stream.track === track ? stream.lost : 0), 0);
  const isInside = ({ time, packetTime }: Occurrence): boolean =>
    gap.fromTime <= packetTime + SAME_MOMENT_SECONDS && gap.toTime >= time - SAME_MOMENT_SECONDS;
  if (lost > (gap.packets ?? Infinity) || !occurrences.every(isInside)) return [finding];

  const severity = settings['capture-gap'] ?? 'info';
  if (severity === 'off') return [];
  const total = lost > occurrences.length ? `, ${lost} packets in all` : '';
  const frequency = occurrences.length > 1 ? ` (${occurrences.length} times${total})` : '';
  const words = {
    message: `${gapText(gap.evidence)}${frequency}.`,
    heard: RULES['capture-gap'].heard,
    knownCause: null,
    cost: NO_COST,
  };
  return [{ ...finding, rule: 'capture-gap', severity, blame: 'capture', ...words }];
}

function gapText(evidence: string): string {
  return `RTP packets are not in the capture: ${evidence}`;
}

function coincides({ fromTime, toTime }: CaptureGap, { track, period, lastPeriod = period }: Hit): boolean {
  return (
    fromTime <= track.clock.timeOf(lastPeriod + 1) + SAME_MOMENT_SECONDS &&
    toTime >= track.clock.timeOf(period) - SAME_MOMENT_SECONDS
  );
}

function lostDuring(gap: CaptureGap, losses: readonly Hit[]): number {
  return losses.reduce((sum, loss) => (coincides(gap, loss) ? sum + (loss.count ?? 1) : sum), 0);
}

function captureEvidenceFor(context: ChannelContext, gaps: readonly CaptureGap[], hit: Hit): string | null {
  const { track, period, lastPeriod = period } = hit;
  const pairing = track.direction === 'downlink' ? pairingFrom(context, track) : undefined;
  if (pairing) {
    const sent = pairing.downstream.indexAt(pairing.toDownstream(period));
    const wentOut = sent >= 0 && pairing.downstream.kinds[sent] === FrameKind.Speech && pairing.sources[sent] < 0;
    if (wentOut) return 'their frames went out on the air all the same';
  }
  const gap = gaps.find((candidate) => coincides(candidate, hit));
  if (gap) return gap.evidence;
  const isRadioGapToo = [...context.radio.keys()].some((radio) => {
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
  return isRadioGapToo ? 'the radio tracks have a gap at the same moment' : null;
}
