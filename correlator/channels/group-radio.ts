import type { Codec } from '../../dissectors/codec';
import { scrapOf, SlotLevels } from '../air/far-calls';
import { gatherLostHopping } from '../air/lost-hopping';
import { settlePresence, type RadioPart } from '../air/presence';
import type { RadioRecording } from '../air/radio-recording';
import { addTo } from '../grouping';
import { speechCodecOf } from '../signalling/signalled-format';
import type { ChannelDraft } from './draft';
import { settleLog } from '../logs/settle';

/** Without signalling, fewer frames than this are the ragged edge of another call. */
const FEWEST_BLIND_FRAMES = 4;
/** An offset is corrected at the start of a capture, and two crystals drift apart by a second in three hours. */
const LONGEST_EDGE_SECONDS = 2;
/** An lchan in use is heard at least at each SACCH block. */
const EDGE_GAP_SECONDS = 0.5;

/** Settles what each recording holds, and keeps those with speech. */
export function radioPartsOf(recordings: readonly RadioRecording[]): RadioPart[] {
  const parts = recordings.map(settle).filter(holdsSpeech);
  return gatherLostHopping(
    parts.filter((part) => ![isPhoneCopy, isFarCall, isEdgeOfCall].some((test) => test(part, parts))),
  );
}

/** Where RSL's clock is a little off, a call's first or last bursts fall outside its activation. */
function isEdgeOfCall({ recording: { call, track, place } }: RadioPart, parts: readonly RadioPart[]): boolean {
  if (call !== null || track.endTime - track.startTime > LONGEST_EDGE_SECONDS) return false;
  return parts.some(({ recording: other }) => {
    const { carrier, timeslot, subchannel } = other.place;
    const isSameLchan = timeslot === place.timeslot && subchannel === place.subchannel;
    const gap = Math.max(other.track.startTime - track.endTime, track.startTime - other.track.endTime);
    const isSameCarrier = carrier === place.carrier || other.call?.hopping;
    return other.call?.link && isSameLchan && isSameCarrier && gap < EDGE_GAP_SECONDS;
  });
}

function isPhoneCopy(part: RadioPart, parts: readonly RadioPart[]): boolean {
  return part.recording.place.carrier.isPhone === true && parts.some((other) => isBtsEndOf(part, other));
}

function isFarCall({ recording }: RadioPart, parts: readonly RadioPart[]): boolean {
  const scrap = scrapOf(recording);
  if (scrap === null) return false;
  const levels = new SlotLevels();
  for (const part of parts) if (part.recording.place.carrier === recording.place.carrier) levels.note(part.recording);
  return levels.dwarfs(scrap);
}

/** A capture of a simulated air holds each burst twice: on the phone's TRXD link, and on the BTS's. */
function isBtsEndOf({ recording: phone }: RadioPart, { recording: other }: RadioPart): boolean {
  const { carrier, timeslot, subchannel, uplink } = other.place;
  if (carrier.source !== 'trxd' || carrier.isPhone) return false;
  const own = phone.place;
  const isSameCarrier = (own.carrier.arfcn ?? carrier.arfcn) === (carrier.arfcn ?? own.carrier.arfcn);
  const isSameLchan = own.timeslot === timeslot && own.subchannel === subchannel && own.uplink === uplink;
  const isConcurrent = phone.track.startTime < other.track.endTime && other.track.startTime < phone.track.endTime;
  return isSameCarrier && isSameLchan && isConcurrent;
}

function settle(recording: RadioRecording): RadioPart {
  const { length, tap, log } = recording.track;
  if (log) return { recording, presence: settleLog(recording, log) };
  const presence = tap === 'air' ? settlePresence(recording) : { sent: length, decoded: length, isUndecodable: false };
  return { recording, presence };
}

function holdsSpeech({ recording, presence }: RadioPart): boolean {
  const { call, track } = recording;
  // A BTS's log is read only for the frames of a codec with ONSET.
  const isRead = (codec: Codec | null): boolean => codec !== null && (track.log === null || codec.dtx.hasOnset);
  if (track.length === 0 || call?.history.every(({ mode }) => mode !== null && !isRead(speechCodecOf(mode))))
    return false;
  return presence.isUndecodable || presence.decoded >= (call ? 1 : FEWEST_BLIND_FRAMES);
}

/** The two directions of an lchan may come from different hosts, but two tracks of one kind are two channels. */
export function groupByLchan(parts: RadioPart[]): ChannelDraft[] {
  const byLchan = new Map<string, ChannelDraft[]>();
  const drafts: ChannelDraft[] = [];
  for (const part of parts.sort(
    (first, second) => first.recording.track.startTime - second.recording.track.startTime,
  )) {
    const { carrier, timeslot, subchannel, rate } = part.recording.place;
    const where = carrier.source === 'gsmtap' ? carrier.arfcn : `trx ${carrier.id}`;
    const key = [where, timeslot, subchannel, rate].join('/');
    const candidates = (byLchan.get(key) ?? []).filter((draft) => canJoin(draft, part));
    let draft = candidates.find(({ radio }) => radio[0].recording.place.carrier === carrier) ?? candidates[0];
    if (!draft) {
      draft = { call: null, radio: [], streams: [] };
      addTo(byLchan, key, draft);
      drafts.push(draft);
    }
    draft.radio.push(part);
  }
  return drafts;
}

function canJoin({ radio }: ChannelDraft, { recording: { track } }: RadioPart): boolean {
  const concurrent = radio.map((part) => part.recording.track).filter((other) => other.endTime >= track.startTime);
  return (
    concurrent.length > 0 &&
    !concurrent.some(({ tap, direction }) => tap === track.tap && direction === track.direction)
  );
}
