// Frames and SACCH blocks that the radio lost.
import { FrameKind } from '../../dissectors/frame';
import { type ChannelContext, pairingInto } from '../channels/context';
import { isBad, isDecoded } from '../kinds';
import type { Track } from '../track';
import { plural } from '../phrases';
import { hasFacchEvidence } from './facch-evidence';
import type { Hit } from '../catalog/hit';

/** A FACCH/H gives two Q=0 packets, and messages may follow one another. */
const LONGEST_FACCH_RUN = 8;
/** One SACCH block every 104 TDMA frames (TS 45.002). */
const SACCH_SECONDS = 0.48;

/** Runs of bad frames between good ones. At a call's edges the link is still being set up or torn down. */
export function checkRadioLoss(context: ChannelContext, track: Track): Hit[] {
  if (!track.census.hasAny(isBad)) return [];
  const hits: Hit[] = [];
  const { kinds, periods } = track;
  let hasBegun = false;
  for (let index = 0; index < track.length; index++) {
    if (!isBad(kinds[index])) {
      hasBegun ||= isDecoded(kinds[index]);
      index = track.endOfSpeechRun(index);
      continue;
    }
    const first = index;
    while (index + 1 < track.length && isBad(kinds[index + 1]) && periods[index + 1] === periods[index] + 1) index++;
    const count = index - first + 1;
    if (!hasBegun || index === track.length - 1 || !isRadioLoss(context, track, first, index)) continue;
    const outcome =
      track.tap === 'air' ? 'could not be decoded' : `${count === 1 ? 'is' : 'are'} marked as damaged (Q=0)`;
    hits.push({
      rule: 'radio-loss',
      track,
      period: periods[first],
      lastPeriod: periods[index],
      severity: count >= context.tolerances.lossRun ? 'warning' : 'info',
      // Frames that are bad before they reach the BTS have not met this cell's radio.
      blame: track.tap === 'rtp' && track.direction === 'downlink' ? 'mgw' : 'radio',
      count,
      message: `${plural(count, 'frame')}${count > 1 ? ' in a row' : ''} ${outcome}`,
    });
  }
  return hits;
}

/** A BTS also sends Q=0 for a FACCH or an inhibited SID. */
function isRadioLoss(context: ChannelContext, track: Track, first: number, last: number): boolean {
  if (track.tap === 'air') return true;
  const pairing = track.direction === 'uplink' ? pairingInto(context, track) : undefined;
  if (pairing?.upstream.tap !== 'air') {
    return (
      last - first >= LONGEST_FACCH_RUN || !hasFacchEvidence(context, track, track.periods[first], track.periods[last])
    );
  }
  for (let index = first; index <= last; index++) {
    const source = pairing.upstream.kindAt(pairing.toUpstream(track.periods[index]));
    if (source === FrameKind.Speech || source === FrameKind.Unknown || isBad(source)) return true;
  }
  return false;
}

/** Off the air a fade looks like silence, but it also takes the mobile's SACCH blocks, which GSMTAP shows. */
export function checkSacchLoss({ control, channel }: ChannelContext, track: Track): Hit[] {
  const nearest = channel.tracks.find(({ isSketch }) => !isSketch);
  if (track.direction !== 'uplink' || track !== nearest || track.tap === 'air') return [];
  return control.uplinkSacch.slice(1).flatMap((time, index): Hit[] => {
    const previous = control.uplinkSacch[index];
    const lost = Math.round((time - previous) / SACCH_SECONDS) - 1;
    if (lost < 1 || previous < track.startTime || previous > track.endTime) return [];
    const [period, lastPeriod] = [previous, time].map((at) => Math.round(track.clock.periodAt(at)));
    const message = `${plural(lost, 'SACCH block')} of the mobile did not arrive, so the link faded`;
    return [
      { rule: 'radio-loss', track, period, lastPeriod, severity: 'info', blame: 'radio', variant: 'sacch', message },
    ];
  });
}
