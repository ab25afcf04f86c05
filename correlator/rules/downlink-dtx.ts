import { type DtxSchedule, isUpdatePlace } from '../../dissectors/codec';
import { FrameKind, LeadIn, PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Pairing } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import { isSid } from '../kinds';
import type { Correction } from '../model';
import { MOST_CORRECTIONS } from './corrections';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

/** The periods after its place in which the queue of a BTS may still send a frame. */
const QUEUE_STEPS = [0, 1, 2];

/** Downlink RTP has pauses, and the air answers every one with filler. */
export function checkDownlinkDtx({ channel }: ChannelContext, pairing: Pairing): Hit[] {
  const { upstream, downstream: track } = pairing;
  if (track.tap !== 'air') return [];
  const schedule = codecOf(track.codec).dtx;
  if (track.census.hasAny(isSid)) return schedule.hasOnset ? [] : unsentFirstSids(pairing);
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
        "The gateway's SIDs never reach the air: the BTS sends filler through the pause" +
        (schedule.hasOnset ? ', with no SID_FIRST, SID_UPDATE or ONSET' : '') +
        (isOn ? ', though DTXd is on' : ''),
      knownCause: schedule.hasOnset ? KNOWN_CAUSES.noDownlinkDtx : undefined,
      corrections: schedule.hasOnset
        ? conformantPause(schedule, period, lastPeriod, channel.rate === 'half')
        : alignedPause(schedule, period, lastPeriod, channel.subchannel ?? 0),
    });
  }
  return hits;
}

/** Filler hides a missing first SID from the state machine, which cannot tell a pause from a hole. RTP can. */
function unsentFirstSids({ upstream, downstream: track, targets }: Pairing): Hit[] {
  const hits: Hit[] = [];
  for (let source = 1; source < upstream.length; source++) {
    const last = source - 1;
    if (upstream.kinds[source] !== FrameKind.Sid || upstream.kinds[last] !== FrameKind.Speech || targets[last] < 0)
      continue;
    const isPunctual =
      upstream.periods[source] === upstream.periods[last] + 1 &&
      upstream.lateness[source] - upstream.lateness[last] < PERIOD_SECONDS;
    const period = track.periods[targets[last]] + 1;
    if (!isPunctual || !QUEUE_STEPS.every((step) => track.kindAt(period + step) === FrameKind.Filler)) continue;
    const message = "The gateway's SID at the end of a talk-spurt was not transmitted: filler follows the speech";
    hits.push({
      rule: 'sid-first-missing',
      track,
      period,
      variant: 'omitted',
      message,
      corrections: [{ period, kind: FrameKind.Sid }],
    });
  }
  return hits;
}

function alignedPause(schedule: DtxSchedule, first: number, last: number, subchannel: number): Correction[] {
  return Array.from({ length: Math.min(last - first + 1, MOST_CORRECTIONS) }, (_, age) => ({
    period: first + age,
    kind: age === 0 || isUpdatePlace(schedule, subchannel, first + age) ? FrameKind.Sid : FrameKind.Idle,
  }));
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
