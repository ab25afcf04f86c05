// Whether a channel is the one that an assignment or a handover means.
import type { ChannelPlace, Tuning } from '../../dissectors/events';
import type { Move, Stay } from './stay';

/** Null where one of the two does not tell. */
function isSameTuning(first: Tuning, second: Tuning): boolean | null {
  if ([first, second].some(({ arfcn, sequence }) => arfcn === null && sequence === null)) return null;
  const [one, other] = [first.sequence, second.sequence];
  return first.arfcn === second.arfcn && one?.hsn === other?.hsn && one?.maio === other?.maio;
}

export function leadsTo({ command, from }: Move, place: ChannelPlace, activation: Stay['activation']): boolean {
  if (command.channelNumber !== place.channelNumber || (from.link === null) !== (place.link === null)) return false;
  const isAssignment = command.handoverReference === null;
  if (isAssignment && from.site !== place.site) return false;
  // GSMTAP gives a hopping channel any of its ARFCNs, and gr-gsm may report 0 for any carrier.
  if (place.link === null) return command.arfcn === null || place.arfcn === 0 || place.arfcn === command.arfcn;

  const isTunedAlike = activation && isSameTuning(command, activation);
  if (isTunedAlike === false) return false;
  if (isAssignment) return true;
  // Any cell may be meant, even one outside the capture, so a timeslot alone proves nothing.
  const reference = activation?.handoverReference ?? null;
  return reference === null ? isTunedAlike === true : reference === command.handoverReference;
}
