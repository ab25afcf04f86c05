// What a BTS or its DSP itself calls an error.
import { DOWNLINK_EVENTS, DOWNLINK_STATES } from '../../../dissectors/events';
import { LEAD_IN_LABELS } from '../../../dissectors/frame';
import type { Hit } from '../../catalog/hit';
import { KNOWN_CAUSES } from '../../catalog/known-causes';
import type { LoggedError, TrackLog } from '../../logs/track-log';
import type { Track } from '../../track';

export function loggedErrors(track: Track, { errors }: TrackLog): Hit[] {
  return errors.map(({ statement, ...place }) => ({
    rule: 'bts-dtx-error',
    track,
    blame: 'bts',
    ...place,
    ...wordsOf(statement),
  }));
}

function wordsOf(
  statement: LoggedError['statement'],
): Pick<Hit, 'message' | 'variant' | 'subject' | 'heard' | 'knownCause'> {
  if (statement.type === 'event') {
    const { event, state } = statement;
    const isUnmarked = event === 'Voice' && state.startsWith('SID-FIRST (P');
    return {
      variant: 'refused-event',
      subject: DOWNLINK_EVENTS.indexOf(event),
      message: `The BTS's downlink state machine does not permit the event "${event}" in the state "${state}"`,
      knownCause: isUnmarked ? KNOWN_CAUSES.onsetFromMarker : undefined,
    };
  }
  if (statement.type === 'change') {
    const { to, state } = statement;
    return {
      variant: 'refused-change',
      subject: DOWNLINK_STATES.indexOf(to),
      message: `The BTS's downlink state machine does not permit its own change from "${state}" to "${to}"`,
      knownCause:
        state === 'SID-FIRST (P1)' && to === 'SID-FIRST (Inh, FACCH)' ? KNOWN_CAUSES.facchAfterSidFirst : undefined,
    };
  }
  if (statement.type === 'lead-in') {
    return {
      variant: 'inserted',
      subject: statement.leadIn,
      message: `The BTS gave its DSP speech with no ${LEAD_IN_LABELS[statement.leadIn]} before it, and the DSP put one in`,
      heard: 'Nothing, as the DSP mends it.',
    };
  }
  return { message: 'The BTS gave its DSP a half-rate SID_FIRST as a plain AMR frame, and not as P1 and P2' };
}
