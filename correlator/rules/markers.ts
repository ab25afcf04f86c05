import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingInto } from '../channels/context';
import { isEmpty, isSid } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { hasFacchEvidence } from './facch-evidence';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES, type KnownCause } from '../catalog/known-causes';
import { isShownBy } from './programs';

/** After these, the state is not known well enough to demand or forbid a marker. */
const DOUBT = EntryFlag.AfterUnknown | EntryFlag.AfterEdge;

export function checkMarkers(context: ChannelContext, track: Track): Hit[] {
  const hits: Hit[] = [];
  const pairing = pairingInto(context, track);
  const { kinds, flags, periods } = track;
  const { hasOnset } = codecOf(track.codec).dtx;
  let previousKind = FrameKind.Unknown;
  let previousPeriod = 0;
  // A marker on an empty packet just before the speech will do.
  let markedPeriod = NaN;

  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = kinds[index];
    const period = periods[index];
    const isMarked = (flags[index] & EntryFlag.Marker) !== 0;
    // RFC 3551 §4.1 has the marker on any packet after a time without one. RFC 4867 has it on speech after a SID.
    const followsGap = periods[index - 1] !== period - 1;
    if (flags[index] & DOUBT) previousKind = FrameKind.Unknown;

    if (kind === FrameKind.Speech && previousKind !== FrameKind.Unknown && !(flags[index] & EntryFlag.Bundled)) {
      const leadIn = pairing ? leadInAt(pairing, index) : LeadIn.None;
      const opensSpurt = isSid(previousKind) || LEAD_IN_LABELS[leadIn] !== null;

      const needsMarker = opensSpurt && (hasOnset || followsGap);
      if (needsMarker && !isMarked && markedPeriod !== period - 1) {
        hits.push(missingHit(context, track, index, previousKind, previousPeriod, leadIn));
      } else if (isMarked && !opensSpurt && previousKind === FrameKind.Speech && previousPeriod === period - 1) {
        // Osmux has no other way to show a hole, such as that of an inhibited SID.
        if (track.hasExactDistances && !hasFacchEvidence(context, track, period, period))
          hits.push(spuriousHit(track, period));
      }
    } else if (isMarked && index > 0 && (isSid(kind) || isEmpty(kind)) && !announcesSpeech(track, index)) {
      if (hasOnset || !followsGap) hits.push(offSpeechHit(track, index));
    }

    if (isMarked && isEmpty(kind)) markedPeriod = period;
    if (isEmpty(kind)) continue;
    index = track.endOfSpeechRun(index);
    previousKind = kind;
    previousPeriod = periods[index];
  }
  return hits;
}

/** A BTS must send ONSET whatever the marker says, so a missing marker is only the trigger of its fault. */
export function citeMissingMarker(context: ChannelContext, hit: Hit): Hit {
  const isUnannounced = hit.rule === 'onset-missing' || hit.rule === 'inhibit-missing';
  const pairing = isUnannounced && hit.track.direction === 'downlink' ? pairingInto(context, hit.track) : undefined;
  const source = pairing?.sources[hit.track.indexAt(hit.period)] ?? -1;
  if (!pairing || source < 0 || pairing.upstream.has(source, EntryFlag.Marker)) return hit;
  const message = `${hit.message}. The gateway's packet had no marker, on which the BTS must not depend`;
  return { ...hit, message, variant: 'unmarked', knownCause: KNOWN_CAUSES.onsetFromMarker };
}

function leadInAt({ upstream, sources }: Pairing, index: number): LeadIn {
  return sources[index] < 0 ? LeadIn.None : upstream.leadInOf(sources[index]);
}

/** An empty packet before speech, or a bundle in which a talk-spurt starts. */
function announcesSpeech(track: Track, index: number): boolean {
  for (let next = index + 1; next < track.length; next++) {
    const isBundled = track.has(next, EntryFlag.Bundled);
    if (track.kinds[next] === FrameKind.Speech) return isBundled || isEmpty(track.kinds[index]);
    if (!isBundled) break;
  }
  return false;
}

function missingHit(
  context: ChannelContext,
  track: Track,
  index: number,
  previousKind: FrameKind,
  previousPeriod: number,
  leadIn: LeadIn,
): Hit {
  const period = track.periods[index];
  const evidence = LEAD_IN_LABELS[leadIn] ? `${LEAD_IN_LABELS[leadIn]} on the air` : 'a SID';
  return {
    rule: 'marker-missing',
    track,
    period,
    severity: track.direction === 'uplink' ? 'error' : 'warning',
    message: `The first speech packet after ${evidence} has no marker; it must have M = 1`,
    knownCause: knownCauseOf(context, track, leadIn, isSid(previousKind) && previousPeriod === period - 1),
    corrections: [{ period, marker: true }],
  };
}

function knownCauseOf(
  context: ChannelContext,
  track: Track,
  leadIn: LeadIn,
  followsSidAtOnce: boolean,
): KnownCause | undefined {
  if (track.direction !== 'uplink') return undefined;
  if (isShownBy('osmo-bts-virtual', context, track)) return KNOWN_CAUSES.virtualPassesThrough;
  if (leadIn === LeadIn.SidFirstInh || leadIn === LeadIn.SidUpdateInh) return KNOWN_CAUSES.inhibitUnrecognised;
  return followsSidAtOnce ? KNOWN_CAUSES.onsetAfterSidFirst : undefined;
}

function spuriousHit(track: Track, period: number): Hit {
  const message = 'The marker is set in mid-speech; only the first packet of a talk-spurt may have it';
  return { rule: 'marker-spurious', track, period, message, corrections: [{ period, marker: false }] };
}

function offSpeechHit(track: Track, index: number): Hit {
  const kind = track.kinds[index];
  return {
    ...spuriousHit(track, track.periods[index]),
    variant: 'off-speech',
    severity: 'info',
    message: `The marker is set on ${kind === FrameKind.Idle ? 'an empty packet' : `a ${KIND_LABELS[kind]}`}; it belongs on speech`,
    heard: 'Usually nothing. A receiver may re-centre its jitter buffer in the pause.',
    knownCause: isSid(kind) ? markerOnSidCause(track) : undefined,
  };
}

function markerOnSidCause({ direction, hasExactDistances }: Track): KnownCause | undefined {
  if (!hasExactDistances) return KNOWN_CAUSES.osmuxMarker;
  return direction === 'uplink' ? KNOWN_CAUSES.markerOnSid : undefined;
}
