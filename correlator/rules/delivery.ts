// Whether downlink RTP reaches the BTS in time.
import { FrameKind } from '../../dissectors/frame';
import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingFrom } from '../channels/context';
import { isInterleaved } from '../rtp/interleaving';
import type { RtpTrack } from '../rtp/rtp-track';
import { EntryFlag, type Track } from '../track';
import { durationText, plural } from '../phrases';
import type { Hit } from '../catalog/hit';

export function checkDelivery(context: ChannelContext, built: RtpTrack): Hit[] {
  if (built.track.direction !== 'downlink' || built.isOsmux || built.recordings.some(isInterleaved)) return [];
  const mayBeLate = built.isClockUsable && built.latenessSpread > context.tolerances.lateMs / 1000;
  return mayBeLate ? checkLateness(context, built.track) : [];
}

function checkLateness(context: ChannelContext, track: Track): Hit[] {
  const hits: Hit[] = [];
  const limit = context.tolerances.lateMs / 1000;
  const pairing = pairingFrom(context, track);
  const { lateness } = track;
  // The first frame of a bundle waits for the last, which is no fault of the transport's.
  const isJudged = (index: number): boolean => index + 1 === track.length || !track.has(index + 1, EntryFlag.Bundled);
  for (const { start, end } of talkSpurtsOf(track)) {
    let best = Infinity;
    for (let index = start; index < end; index++) best = Math.min(best, lateness[index]);

    for (let index = start; index < end; index++) {
      if (lateness[index] - best <= limit || !isJudged(index)) continue;
      const first = index;
      let worst = 0;
      for (; index < end && lateness[index] - best > limit; index++) worst = Math.max(worst, lateness[index] - best);
      if (pairing && !leavesHole(pairing, first, index - 1)) continue;
      const count = index - first;
      hits.push({
        rule: 'rtp-late',
        track,
        period: track.periods[first],
        lastPeriod: track.periods[index - 1],
        severity: pairing ? 'warning' : 'info',
        blame: 'transport',
        count,
        message:
          `${plural(count, 'speech packet')} arrived ${count > 1 ? 'up to ' : ''}${durationText(worst)} late` +
          (pairing ? ', and the air has a hole there' : ''),
      });
    }
  }
  return hits;
}

function* talkSpurtsOf({ kinds, length }: Track): Generator<{ start: number; end: number }> {
  for (let index = 0; index < length; index++) {
    const start = index;
    while (index < length && kinds[index] === FrameKind.Speech) index++;
    if (index > start) yield { start, end: index };
  }
}

function leavesHole({ upstream, downstream, targets }: Pairing, first: number, last: number): boolean {
  for (let index = first; index <= last; index++) {
    if (targets[index] < 0) return true;
    const before = index > 0 && upstream.kinds[index - 1] === FrameKind.Speech ? targets[index - 1] : -1;
    if (before >= 0 && downstream.periods[targets[index]] - downstream.periods[before] > 1) return true;
  }
  return false;
}
