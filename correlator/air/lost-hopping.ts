// A hopping call whose sequence is not known leaves some of its bursts on each carrier. They are one call, and what
// is missing on one carrier says nothing about the sender or the link.
import { FrameKind } from '../../dissectors/frame';
import { Reception } from '../../dissectors/um/reception';
import { isBad, isDecoded } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { endsInNextPeriod, type RadioPart } from './presence';
import type { RadioRecording } from './radio-recording';

/** Cyclic hopping over two carriers at half rate tears one period of talk in three, and every other sequence more. */
const TORN_SHARE = 0.25;
/** A capture would have to drop one packet in six to leave this share of full-rate periods incomplete. */
const UNRECORDED_SHARE = 0.5;
/** Fewer periods than this may be torn by chance. */
const FEWEST_PERIODS = 25;
/** What one carrier shows of a call may begin or end so much apart from what another shows. */
const SAME_CALL_SECONDS = 5;

const enum Tearing {
  None,
  /** Too few periods to tell, or the records are missing, as they are when a capture drops packets. */
  Possible,
  /** More records are missing than a capture drops. Another carrier like it settles the matter. */
  Likely,
  Certain,
}

/** Keeps one part for each direction of a call whose hopping is not followed, and marks it as undecodable. */
export function gatherLostHopping(parts: readonly RadioPart[]): RadioPart[] {
  const tearings = tearingsOf(parts);
  const torn = parts
    .filter((part) => tearings.get(part) !== Tearing.None)
    .sort((a, b) => namingRankOf(b) - namingRankOf(a) || b.presence.sent - a.presence.sent);

  const taken = new Set<RadioPart>();
  const kept: RadioPart[] = [];
  for (const lead of torn) {
    if (taken.has(lead)) continue;
    const pieces = torn.filter((part) => part === lead || (!taken.has(part) && isPieceOf(lead, part)));
    const likely = pieces.filter((piece) => tearings.get(piece) === Tearing.Likely);
    const isOnSeveralCarriers = new Set(likely.map(({ recording }) => recording.place.carrier)).size > 1;
    if (!isOnSeveralCarriers && !pieces.some((piece) => tearings.get(piece) === Tearing.Certain)) continue;
    for (const piece of pieces) taken.add(piece);
    const opposite = pieces.find(({ recording }) => recording.place.uplink !== lead.recording.place.uplink);
    if (opposite) {
      opposite.recording.place = { ...lead.recording.place, uplink: opposite.recording.place.uplink };
      opposite.recording.call = lead.recording.call;
    }
    kept.push(...(opposite ? [lead, opposite] : [lead]).map(withoutJudgement));
  }
  return [...parts.filter((part) => !taken.has(part)), ...kept];
}

/** Signalling names a call best, and bursts that decode at least show its rate. */
function namingRankOf({ recording }: RadioPart): number {
  return recording.call !== null ? 2 : Number(recording.place.rate !== null);
}

/** Both directions hop alike, though one may not show it: calls that share a timeslot fill each other's gaps. */
function tearingsOf(parts: readonly RadioPart[]): Map<RadioPart, Tearing> {
  const torn = parts
    .map((part) => ({ part, tearing: tearingOf(part) }))
    .filter(({ tearing }) => tearing !== Tearing.None);
  return new Map(
    parts.map((part) => {
      const alike = torn.filter((other) => other.part === part || isOppositeOf(part.recording, other.part.recording));
      return [part, Math.max(Tearing.None, ...alike.map(({ tearing }) => tearing))];
    }),
  );
}

function isOppositeOf(one: RadioRecording, other: RadioRecording): boolean {
  const [own, theirs] = [one.place, other.place];
  const isSameLchan =
    own.carrier === theirs.carrier && own.timeslot === theirs.timeslot && own.subchannel === theirs.subchannel;
  const isConcurrent = one.track.startTime < other.track.endTime && other.track.startTime < one.track.endTime;
  return (
    one.track.tap === 'air' && one.call === other.call && own.uplink !== theirs.uplink && isSameLchan && isConcurrent
  );
}

/** A torn period has flawless bursts beside missing ones, or starts a frame whose end is missing. A fade is not so sharp. */
function tearingOf({ recording: { track, reception, call, place }, presence }: RadioPart): Tearing {
  if (track.tap !== 'air') return Tearing.None;
  if (call?.hopping) return call.hopping.arfcns && place.carrier.arfcn !== null ? Tearing.None : Tearing.Certain;
  if (call !== null && call.arfcn !== null) return Tearing.None;

  let heard = 0;
  let torn = 0;
  let unrecorded = 0;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    // A SID fits into its own periods, so a whole one shows nothing.
    const isWholeSid = isDecoded(kind) && !endsInNextPeriod(kind) && reception.at(index) !== Reception.Torn;
    if (reception.at(index) <= Reception.Trace || isWholeSid) continue;
    heard++;
    const goesOn = track.periods[index + 1] === track.periods[index] + 1 && reception.at(index + 1) > Reception.Trace;
    const startsFrame = !presence.isUndecodable && mayStartFrame(track, index);
    const isCutOff = reception.at(index) === Reception.Clean && startsFrame && !goesOn;
    if (reception.at(index) !== Reception.Torn && !isCutOff) continue;
    if (track.has(index, EntryFlag.Incomplete)) unrecorded++;
    else torn++;
  }
  if (heard >= FEWEST_PERIODS && torn >= heard * TORN_SHARE) return Tearing.Certain;
  if (heard >= FEWEST_PERIODS && torn + unrecorded >= heard * UNRECORDED_SHARE) return Tearing.Likely;
  return torn + unrecorded >= heard * TORN_SHARE ? Tearing.Possible : Tearing.None;
}

function mayStartFrame(track: Track, index: number): boolean {
  const kind: FrameKind = track.kinds[index];
  // At the transmitter, filler that does not decode is on record as an unused period.
  if (kind === FrameKind.Unused) return track.kindAt(track.periods[index] - 1) === FrameKind.Filler;
  return isBad(kind) || endsInNextPeriod(kind) || kind === FrameKind.Unknown;
}

function isPieceOf({ recording: lead }: RadioPart, { recording: piece }: RadioPart): boolean {
  const [own, other] = [lead.place, piece.place];
  const isSameSite = own.carrier.source === other.carrier.source && own.carrier.host === other.carrier.host;
  const isOtherHalf = own.rate === 'half' && other.rate === 'half' && own.subchannel !== other.subchannel;
  const isOtherCall = piece.call !== null && piece.call !== lead.call;
  const isConcurrent =
    piece.track.startTime < lead.track.endTime + SAME_CALL_SECONDS &&
    lead.track.startTime < piece.track.endTime + SAME_CALL_SECONDS;
  return isSameSite && own.timeslot === other.timeslot && !isOtherHalf && !isOtherCall && isConcurrent;
}

function withoutJudgement({ recording, presence }: RadioPart): RadioPart {
  forgetFrames(recording.track, !recording.call?.hopping);
  return { recording, presence: { ...presence, isUndecodable: true, isHoppingLost: true } };
}

/** Without its activation, the speech frames that did decode are all that ties the call to its RTP. */
function forgetFrames(track: Track, keepsSpeech: boolean): void {
  for (let index = 0; index < track.length; index++) {
    track.flags[index] = EntryFlag.AfterUnknown | EntryFlag.Weak;
    if (keepsSpeech && track.kinds[index] === FrameKind.Speech) continue;
    track.kinds[index] = FrameKind.Unknown;
    track.fingerprints[index] = 0;
  }
}
