// Who talks on a channel, since when, and how that ended.
import type { RadioRecording } from '../air/radio-recording';
import type { Channel } from '../model';
import type { Connections } from '../signalling/connections';
import type { Dialog } from '../signalling/dialogs';
import type { LchanCall } from '../signalling/lchan-call';
import type { Stay } from '../signalling/stay';
import type { Span } from '../signalling/stops';

/** A channel that carries speech this long after its mobile was sent away serves somebody else. */
const LONGEST_LEAVING_SECONDS = 10;

type Parties = Pick<Channel, 'subscriber' | 'sipParties' | 'requestTime' | 'ending'>;

/** The stay that GSMTAP shows on the lchan of a recording that no activation or assignment accounts for. */
export function stayHeardIn({ place, track }: RadioRecording, connections: Connections): Stay | null {
  if (track.length === 0 || place.rate === null) return null;
  const lchan = { timeslot: place.timeslot, subchannel: place.subchannel, rate: place.rate };
  return connections.heardOn(place.carrier.arfcn, lchan, { from: track.startTime, to: track.endTime });
}

export function stayOf(
  call: LchanCall | null,
  radio: readonly RadioRecording[],
  speech: Span,
  connections: Connections,
): Stay | null {
  if (call?.link) return call.stay;
  const stay = call?.stay ?? radio.map((recording) => stayHeardIn(recording, connections)).find(Boolean) ?? null;
  // Without RSL nothing shows the release, and the next call's assignment may be ciphered.
  return speech.to - (stay?.leavingTime ?? Infinity) > LONGEST_LEAVING_SECONDS ? null : stay;
}

export function partiesOf(stay: Stay | null, dialog: Dialog | null, speech: Span): Parties {
  const hasBye = dialog !== null && dialog.endTime > -Infinity;
  return {
    subscriber: stay?.connection.subscriber ?? null,
    sipParties: dialog?.parties ?? null,
    requestTime: stay?.connection.requestTime ?? dialog?.inviteTime ?? null,
    ending: stay?.endingAt(speech.to) ?? (hasBye ? 'normal' : null),
  };
}
