import type { DtxSchedule } from '../../dissectors/codec';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Pairing } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import { isSid } from '../kinds';
import type { Correction } from '../model';
import { MOST_CORRECTIONS } from './corrections';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

/** Downlink RTP has pauses, and the air answers every one with filler. */
export function checkDownlinkDtx({ channel }: ChannelContext, pairing: Pairing): Hit[] {
  const { upstream, downstream: track } = pairing;
  if (track.tap !== 'air' || track.kinds.subarray(0, track.length).some(isSid)) return [];
  const isOn = channel.dtxAllowed?.downlink === true;
  const hits: Hit[] = [];
  for (let source = 0; source < upstream.length; source++) {
    if (!isSid(upstream.kinds[source])) continue;
    const period = pairing.toDownstream(upstream.periods[source]);
    while (source < upstream.length - 1 && upstream.kinds[source] !== FrameKind.Speech) source++;
    const lastPeriod = Math.max(period, pairing.toDownstream(upstream.periods[source]) - 1);
    const isFilled = track.kinds
      .subarray(track.indexFrom(period), track.indexFrom(lastPeriod + 1))
      .includes(FrameKind.Filler);
    if (!isFilled) continue;
    hits.push({
      rule: 'dl-dtx-unsupported',
      track,
      period,
      lastPeriod,
      severity: isOn ? 'warning' : 'info',
      message:
        "The gateway's SIDs never reach the air: the BTS sends filler through the pause, with no SID_FIRST, SID_UPDATE or ONSET" +
        (isOn ? ', though DTXd is on' : ''),
      knownCause: KNOWN_CAUSES.noDownlinkDtx,
      corrections: conformantPause(codecOf(track.codec).dtx, period, lastPeriod, channel.rate === 'half'),
    });
  }
  return hits;
}

function conformantPause(
  { firstUpdate, interval }: DtxSchedule,
  first: number,
  last: number,
  isHalfRate: boolean,
): Correction[] {
  const kindAfter = (age: number): FrameKind => {
    if (age === 0) return isHalfRate ? FrameKind.SidFirstP1 : FrameKind.SidFirst;
    if (age === 1 && isHalfRate) return FrameKind.SidFirstP2;
    if (age % interval === firstUpdate) return FrameKind.SidUpdate;
    return isHalfRate && age % interval === firstUpdate + 1 ? FrameKind.Continuation : FrameKind.Idle;
  };
  const length = Math.min(last - first + 1, MOST_CORRECTIONS);
  const pause: Correction[] = Array.from({ length }, (_, age) => ({ period: first + age, kind: kindAfter(age) }));
  return length < MOST_CORRECTIONS ? [...pause, { period: last + 1, leadIn: LeadIn.Onset }] : pause;
}
