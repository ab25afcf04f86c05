// What the BTS made of the mobile's frames.
import { isUpdatePlace } from '../../dissectors/codec';
import { FrameKind, KIND_LABELS, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Pairing, Span } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import { isBad, isCodeWordSid, isEmpty, isSid, isSidFirst, isSignalling } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { differenceOf } from './compare-bits';
import { hasFacchEvidence } from './facch-evidence';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

type CrossHit = Omit<Hit, 'track'>;

export function checkUplink(context: ChannelContext, pairing: Pairing): Hit[] {
  const { upstream, downstream } = pairing;
  // A separate receiver may hear what the BTS did not.
  const hearsAsBts = upstream.tap !== 'air' || context.radio.get(upstream)?.recording.place.carrier.source === 'trxd';
  const hits: CrossHit[] = [];
  for (const span of pairing.spans) {
    for (const hit of unforwarded(context, pairing, span)) hits.push(hit);
    for (const hit of altered(pairing, span, hearsAsBts)) hits.push(hit);
  }
  const isOsmux = context.rtp.get(downstream)?.isOsmux === true;
  return hits
    .filter(({ variant }) => !isOsmux || variant === 'bits')
    .map((hit) => ({
      severity: hearsAsBts ? 'error' : 'warning',
      ...hit,
      track: downstream,
      blame: 'bts',
      isCross: true,
    }));
}

/** Voice frames may not show the inhibit that cancels a half-rate SID when speech or a FACCH follows at once. */
function mayBeInhibited(context: ChannelContext, track: Track, index: number): boolean {
  if (track.has(index, EntryFlag.Inhibited)) return true;
  if (track.tap === 'air' || context.channel.rate !== 'half' || !isSid(track.kinds[index])) return false;
  const next = track.periods[index] + 1;
  return track.kindAt(next) === FrameKind.Speech || hasFacchEvidence(context, track, next, next);
}

function* unforwarded(context: ChannelContext, pairing: Pairing, { offset, first, last }: Span): Generator<CrossHit> {
  const { upstream, downstream, targets } = pairing;
  for (let source = upstream.indexFrom(first - offset); source < upstream.length; source++) {
    const period = upstream.periods[source] + offset;
    if (period > last) break;
    const kind = upstream.kinds[source];
    if (targets[source] >= 0 || (kind !== FrameKind.Speech && !isSid(kind))) continue;
    if (!isEmpty(downstream.kindAt(period)) || mayBeInhibited(context, upstream, source)) continue;
    // A BTS may make its SID_FIRST from P2, so one lost with P2 or with that period's packet is not its fault.
    const next = downstream.kindAt(period + 1);
    const isP2Lost = [next, upstream.kindAt(period - offset + 1)].some(
      (part) => part === FrameKind.Unknown || isBad(part),
    );
    if (kind === FrameKind.SidFirstP1 && isP2Lost) continue;
    // On a weak link the BTS's own decoder may have given up where ours did not.
    if (upstream.has(source, EntryFlag.Weak)) continue;
    if (isCodeWordSid(kind) && !mustBeForwarded(context, upstream, source)) continue;

    const isBeforeOnset =
      kind === FrameKind.SidUpdate &&
      upstream.periods[source + 1] === upstream.periods[source] + 1 &&
      upstream.leadInOf(source + 1) === LeadIn.Onset;
    const label = isSidFirst(kind) ? 'SID_FIRST' : KIND_LABELS[kind];
    yield {
      rule: 'frame-not-forwarded',
      period,
      packet: downstream.packets[Math.min(downstream.indexFrom(period), downstream.length - 1)],
      subject: isSidFirst(kind) ? FrameKind.SidFirst : kind,
      message: `A good ${kind === FrameKind.Speech ? 'speech frame' : label} from the mobile gave no packet, and none was lost`,
      corrections: [{ period, kind: isSidFirst(kind) ? FrameKind.SidFirst : kind }],
      ...(isBeforeOnset && { variant: 'before-onset', severity: 'info', knownCause: KNOWN_CAUSES.updateBeforeOnset }),
    };
  }
}

/** A BTS takes any plain SID but the first and the updates for half a SID, and holds it back. */
function mustBeForwarded({ channel }: ChannelContext, track: Track, index: number): boolean {
  if (track.kinds[index] !== FrameKind.Sid || !track.has(index, EntryFlag.Flawless)) return false;
  const period = track.periods[index];
  const isPlace = track.tap === 'air' && isUpdatePlace(codecOf(track.codec).dtx, channel.subchannel ?? 0, period);
  return isPlace || track.kindAt(period - 1) === FrameKind.Speech;
}

/** The frames that a BTS rightly makes of a period in which the mobile sent none. */
function isMadeByBts({ upstream, downstream }: Pairing, index: number, sourcePeriod: number): boolean {
  const kind: FrameKind = downstream.kinds[index];
  if (kind === FrameKind.SidInvalid) return true;
  const sent = upstream.kindAt(sourcePeriod);
  if (sent === FrameKind.Speech || isSid(sent)) return false;
  // Half a SID: the other half of a transmission's first or last bursts.
  if (kind === FrameKind.Sid) return [-1, 1].some((step) => !isEmpty(upstream.kindAt(sourcePeriod + step)));
  // Concealment goes on from speech.
  return codecOf(downstream.codec).isConcealedByBts && (index === 0 || !isSid(downstream.kinds[index - 1]));
}

function* altered(pairing: Pairing, { offset, first, last }: Span, hearsAsBts: boolean): Generator<CrossHit> {
  const { upstream, downstream, sources } = pairing;
  for (
    let index = downstream.indexFrom(first);
    index < downstream.length && downstream.periods[index] <= last;
    index++
  ) {
    const period = downstream.periods[index];
    const kind = downstream.kinds[index];
    if (kind !== FrameKind.Speech && !isSid(kind)) continue;
    const source = sources[index];
    const sent = source < 0 ? upstream.kindAt(period - offset) : upstream.kinds[source];
    if (sent === FrameKind.Unknown || isBad(sent) || isMadeByBts(pairing, index, period - offset)) continue;

    if (source < 0 || isSid(sent) !== isSid(kind) || (kind === FrameKind.Speech && sent !== kind)) {
      // SIDs for both P1 and P2 are one event, and a SID may have left before its inhibit was seen.
      const isSidEcho = isSid(kind) && (sent === FrameKind.SidFirstP2 || isSid(sent));
      if (!isSidEcho) yield inventedHit(period, kind, sent, upstream.kindAt(period - offset + 1));
    } else if (isSidFirst(sent) !== isSidFirst(kind)) {
      yield stiHit(period, sent);
    } else if (!isSidFirst(kind)) {
      const difference = differenceOf(pairing, source, index, hearsAsBts);
      const message = `The frame left the BTS with ${difference}`;
      if (difference !== null) yield { rule: 'frame-mismatch', period, variant: 'bits', message };
    }
  }
}

/** A speech frame is decoded from two periods: `sent` and `sentNext` are what they really held. */
function inventedHit(period: number, kind: FrameKind, sent: FrameKind, sentNext: FrameKind): CrossHit {
  const isHalfSid = isSid(sent) || isSid(sentNext) || sent === FrameKind.Continuation || sent === FrameKind.SidFirstP2;
  const instead = isSignalling(sent) || sent === FrameKind.Speech ? KIND_LABELS[sent] : 'no such frame';
  return {
    rule: 'frame-mismatch',
    period,
    variant: 'invented',
    message: `The BTS sent good ${KIND_LABELS[kind]} for a period in which the mobile sent ${instead}`,
    knownCause:
      kind === FrameKind.Speech && isHalfSid && !isCodeWordSid(sent) && !isCodeWordSid(sentNext)
        ? KNOWN_CAUSES.halfSidAsSpeech
        : undefined,
    corrections: [{ period, kind: sent === FrameKind.Speech ? sent : FrameKind.Idle }],
  };
}

function stiHit(period: number, sent: FrameKind): CrossHit {
  const wasFirst = isSidFirst(sent);
  return {
    rule: 'frame-mismatch',
    period,
    variant: 'sti',
    message: wasFirst
      ? "The mobile's SID_FIRST left the BTS with its STI bit set, so it reads as a SID_UPDATE"
      : "The mobile's SID_UPDATE left the BTS with its STI bit clear, so it reads as a SID_FIRST",
    knownCause: sent === FrameKind.SidFirst ? KNOWN_CAUSES.uninitialisedSidFirst : undefined,
    corrections: [{ period, kind: wasFirst ? FrameKind.SidFirst : FrameKind.SidUpdate }],
  };
}
