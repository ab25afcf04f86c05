// The rules of the tracks that a BTS's log gives.
import { FrameKind, KIND_LABELS, LeadIn } from '../../../dissectors/frame';
import type { Hit } from '../../catalog/hit';
import { KNOWN_CAUSES } from '../../catalog/known-causes';
import type { ChannelContext } from '../../channels/context';
import { isEmpty, isSid, isSidFirst } from '../../kinds';
import type { TrackLog } from '../../logs/track-log';
import { EntryFlag, type Track } from '../../track';
import { withBlame } from './blame';
import { loggedErrors } from './errors';

/** `checkAnyTap` gives the hits of the rules that every tap shares. */
export function checkLogs(
  context: ChannelContext,
  checkAnyTap: (context: ChannelContext, track: Track) => Hit[],
): Hit[] {
  return context.logs.flatMap(({ recording: { track } }) => {
    const { log } = track;
    if (log === null) return [];
    const hasAir = [...context.radio.keys()].some(({ direction }) => direction === track.direction);
    if (track.isSketch && hasAir) return loggedErrors(track, log);

    const shared = track.isSketch ? [] : checkAnyTap(context, track).filter((hit) => !isUnproven(hit, log));
    const own = [...missingLeadIns(context, track, log), ...missingSecondParts(track, log)];
    return [...loggedErrors(track, log), ...[...shared, ...own].map((hit) => withBlame(hit, log))];
  });
}

function isUnproven({ rule, period }: Hit, { leadInPackets, isTrace }: TrackLog): boolean {
  // A trace names no mode.
  if (rule === 'mode-not-in-set') return isTrace;
  // The PHY reports one thing a period, so an ONSET may have taken the place of an update.
  if (rule === 'sid-update-missing') return leadInPackets.has(period + 1);
  // A lead-in is missing only where a line says so, which the shared rules do not ask.
  return rule === 'onset-missing' || rule === 'inhibit-missing';
}

function* missingLeadIns({ channel }: ChannelContext, track: Track, log: TrackLog): Generator<Hit> {
  for (let index = 0; index < track.length; index++) {
    if (track.leadInOf(index) !== LeadIn.Absent) continue;
    const period = track.periods[index];
    const before = track.kindAt(period - 1);
    const frame = track.kinds[index] === FrameKind.Speech ? 'Speech' : `A ${KIND_LABELS[track.kinds[index]]}`;
    const isCutShort = channel.rate === 'half' && isSid(before);
    const inhibit = isSidFirst(before) ? LeadIn.SidFirstInh : LeadIn.SidUpdateInh;
    const hit: Hit = {
      rule: isCutShort ? 'inhibit-missing' : 'onset-missing',
      track,
      period,
      message: isCutShort
        ? `${frame} cut a ${KIND_LABELS[before]} short without the inhibit that must cancel it`
        : `${frame} resumed after a silence without the ONSET that must come beside its first half`,
      corrections: [{ period, leadIn: isCutShort ? inhibit : LeadIn.Onset }],
    };
    // The state machine takes this way only for a packet without a marker.
    const message = `${hit.message}. The gateway's packet had no marker, on which the BTS must not depend`;
    yield log.steps.length > 0
      ? { ...hit, message, variant: 'unmarked', knownCause: KNOWN_CAUSES.onsetFromMarker }
      : hit;
  }
}

function* missingSecondParts(track: Track, { leadInPackets }: TrackLog): Generator<Hit> {
  for (let index = 0; index < track.length && !track.isSketch; index++) {
    if (track.kinds[index] !== FrameKind.SidFirstP1 || track.has(index, EntryFlag.Inhibited)) continue;
    const period = track.periods[index] + 1;
    if (!isEmpty(track.kindAt(period)) || leadInPackets.has(period + 1)) continue;
    yield {
      rule: 'sid-first-p2-missing',
      track,
      period,
      severity: track.direction === 'uplink' ? 'info' : undefined,
      message: 'SID_FIRST_P1 is followed by no SID_FIRST_P2',
      corrections: [{ period, kind: FrameKind.SidFirstP2 }],
    };
  }
}
