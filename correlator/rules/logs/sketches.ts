// What a log of only some frames says of RTP. The two are aligned by pattern, so each step asks its neighbours to agree.
import { FrameKind, KIND_LABELS, LeadIn } from '../../../dissectors/frame';
import { type Landmark, landmarksOf, showsLandmark } from '../../align/landmarks';
import type { Pairing } from '../../align/pairing';
import type { Hit } from '../../catalog/hit';
import type { ChannelContext } from '../../channels/context';
import { isEmpty, isSid } from '../../kinds';
import { EntryFlag } from '../../track';
import { linkAround, TIMING_RULES } from './blame';

/** The jitter buffer of a BTS may hold one talk-spurt so much longer than another. */
const QUEUE_PERIODS = 5;

export function withSketchEvidence({ sketchPairings }: ChannelContext, hits: Hit[]): Hit[] {
  return sketchPairings.reduce((revised, pairing) => {
    if (pairing.downstream.isSketch) return revised.map((hit) => asTrigger(pairing, hit));
    return [...revised.map((hit) => withMobileNamed(pairing, hit)), ...unforwardedSids(pairing)];
  }, hits);
}

/** The finding on the missing ONSET cites the missing marker, which is then no finding of its own. */
function asTrigger(pairing: Pairing, hit: Hit): Hit {
  const { upstream, downstream: sketch } = pairing;
  if (hit.track !== upstream || hit.rule !== 'marker-missing') return hit;
  const period = pairing.toDownstream(hit.period);
  const near = sketch.flags.subarray(
    sketch.indexFrom(period - QUEUE_PERIODS),
    sketch.indexFrom(period + QUEUE_PERIODS + 1),
  );
  return near.some((flags) => (flags & EntryFlag.LeadInMask) === LeadIn.Absent) ? { ...hit, isEcho: true } : hit;
}

/** The PHY received both SIDs at the distance that RTP shows, so the BTS has not moved them. */
function withMobileNamed(pairing: Pairing, hit: Hit): Hit {
  const { upstream: sketch, downstream } = pairing;
  if (hit.track !== downstream || hit.blame || !TIMING_RULES.includes(hit.rule) || hit.since === undefined) return hit;
  const [earlier, later] = [hit.since, hit.period].map((period) => pairing.toUpstream(period));
  const isEarlierLogged = isSid(sketch.kindAt(earlier)) || sketch.kindAt(earlier) === FrameKind.SidFirstP2;
  const isLogged = isEarlierLogged && sketch.kindAt(later) === FrameKind.SidUpdate;
  return isLogged && linkAround(sketch, later) !== 'troubled' ? { ...hit, blame: 'ms' } : hit;
}

function* unforwardedSids(pairing: Pairing): Generator<Hit> {
  const { upstream: sketch, downstream: track } = pairing;
  const landmarks = landmarksOf(sketch);
  const agrees = (landmark: Landmark | undefined): boolean =>
    landmark !== undefined && showsLandmark(track, pairing.toDownstream(landmark.period), landmark, sketch);
  for (const [position, landmark] of landmarks.entries()) {
    const { index, type } = landmark;
    if (type !== 'sid' || !agrees(landmarks[position - 1]) || !agrees(landmarks[position + 1])) continue;
    const period = pairing.toDownstream(landmark.period);
    const isP1 = sketch.kinds[index] === FrameKind.SidFirstP1;
    // Without P2 it may have been inhibited, or the BTS makes its SID_FIRST from P2.
    if (isP1 && sketch.kindAt(landmark.period + 1) !== FrameKind.SidFirstP2) continue;
    if (sketch.has(index, EntryFlag.Weak) || ![period, period + 1].every((each) => isEmpty(track.kindAt(each))))
      continue;
    const kind = isP1 ? FrameKind.SidFirst : sketch.kinds[index];
    yield {
      rule: 'frame-not-forwarded',
      track,
      period,
      isCross: true,
      blame: 'bts',
      subject: kind,
      message: `The BTS logged a ${KIND_LABELS[kind]} from the mobile, but it gave no packet, and none was lost`,
      corrections: [{ period, kind }],
    };
  }
}
