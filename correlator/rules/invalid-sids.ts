// SIDs whose code word was damaged before they met the radio.
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { Reception } from '../../dissectors/um/reception';
import type { Hit } from '../catalog/hit';
import type { ChannelContext } from '../channels/context';
import { isSid } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { hasFacchEvidence } from './facch-evidence';

/** Off the air, a link's bit errors make the odd invalid SID. So many, and more than there are valid ones, are a habit. */
const FEWEST_OF_A_HABIT = 3;

export function checkInvalidSids(context: ChannelContext, track: Track): Hit[] {
  if (!track.census.has(FrameKind.SidInvalid)) return [];
  const invalid = track.entriesOf(FrameKind.SidInvalid);
  const hitAt = (index: number, message: string): Hit => {
    const period = track.periods[index];
    return { rule: 'sid-invalid', track, period, message, corrections: [{ period, kind: FrameKind.Sid }] };
  };
  if (track.tap === 'air') {
    const reception = context.radio.get(track)?.recording.reception;
    const isClean = (index: number): boolean => reception?.at(index) === Reception.Clean;
    return invalid
      .filter((index) => track.has(index, EntryFlag.Flawless) && isClean(index) && isClean(index + 1))
      .map((index) => hitAt(index, 'A SID was received without a bit error, but its code word is damaged'));
  }

  const updates = invalid.filter((index) => {
    const period = track.periods[index];
    // The bursts of a FACCH in a pause have half a SID at each edge too.
    return standsForUpdate(track, period) && !hasFacchEvidence(context, track, period, period);
  });
  const isHabit = updates.length >= FEWEST_OF_A_HABIT && updates.length > track.census.countOf([FrameKind.Sid]);
  return updates.map((index) => ({
    ...hitAt(index, `A SID is invalid${isHabit ? '' : '; bit errors on a radio link may have made it so'}`),
    severity: isHabit && track.direction !== 'downlink' ? 'warning' : 'info',
    blame: track.direction === 'uplink' ? 'ms-radio-or-bts' : undefined,
  }));
}

/** It keeps the interval, and is not the half SID that a BTS finds at each edge of a transmission. */
function standsForUpdate(track: Track, period: number): boolean {
  const { interval } = codecOf(track.codec).dtx;
  const next = track.kindAt(period + 1);
  if (isSid(track.kindAt(period - 1)) || next === FrameKind.Sid || next === FrameKind.Speech) return false;
  return isSid(track.kindAt(period - interval)) || isSid(track.kindAt(period + interval));
}
