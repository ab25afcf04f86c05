// Idle, bad and unknown are different. The receiver sees one period at a time; here the whole track decides.
import { FrameKind, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { Reception } from '../../dissectors/um/reception';
import { carriesNoise, isBad, isCodeWordSid, isDecoded } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { DISTINCT_DB, removeForeignFrames } from './foreign-frames';
import { MULTIFRAME_PERIODS, type RadioRecording } from './radio-recording';

/** A second of sending: anything shorter can be one fade. */
const FEWEST_PERIODS_TO_JUDGE = 50;
/** A call on the worst usable link decodes far more, and ciphered bursts pass a check far less often. */
const DECODABLE_SHARE = 0.1;
/** Where no SACCH shows that the link is alive, frames this far apart on either side must do. */
const LONGEST_UNWITNESSED_PERIODS = 50;
/** Idle periods on record that show a source to report empty slots. */
const FEWEST_RECORDED_IDLE = 8;

export interface Presence {
  /** Periods that hold something, and those of them that decode. */
  readonly sent: number;
  readonly decoded: number;
  readonly isUndecodable: boolean;
  /** Why it is undecodable: the call hops, and the track has only the bursts of one carrier. */
  readonly isHoppingLost?: boolean;
}

export interface RadioPart {
  readonly recording: RadioRecording;
  readonly presence: Presence;
}

/** Trims an air track to the call, and settles which of its empty periods were really idle. */
export function settlePresence(recording: RadioRecording): Presence {
  const { track } = recording;
  removeForeignFrames(recording);
  const { sent, decoded } = countFrames(track);
  const isUndecodable = sent >= FEWEST_PERIODS_TO_JUDGE && decoded < sent * DECODABLE_SHARE;
  doubtCutFrames(track);
  trimEnd(track, isUndecodable);
  if (isUndecodable) return { sent, decoded, isUndecodable };

  markOverwrittenFrames(recording);
  // What does not decode at the transmitter was sent that way.
  const { isTransmitter } = recording;
  if (isTransmitter) replaceKind(track, FrameKind.SpeechBad, FrameKind.Unused);
  else markFadedUpdates(track);
  if (reportsEmptySlots(recording)) markMissingRecords(track);
  markFades(track, isTransmitter);
  return { sent, decoded, isUndecodable };
}

function countFrames({ kinds, length }: Track): Pick<Presence, 'sent' | 'decoded'> {
  let decoded = 0;
  let bad = 0;
  for (let index = 0; index < length; index++) {
    if (isDecoded(kinds[index])) decoded++;
    else if (isBad(kinds[index])) bad++;
  }
  return { sent: decoded + bad, decoded };
}

/** Speech, FACCH, filler and a SID with a code word end in the next period, which their sender always transmits. */
export function endsInNextPeriod(kind: FrameKind): boolean {
  return kind === FrameKind.Speech || kind === FrameKind.Facch || kind === FrameKind.Filler || isCodeWordSid(kind);
}

function isCutShort(track: Track, index: number): boolean {
  if (!endsInNextPeriod(track.kinds[index])) return false;
  const hasNext = index + 1 < track.length && track.periods[index + 1] === track.periods[index] + 1;
  return !hasNext || ((track.flags[index] | track.flags[index + 1]) & EntryFlag.Incomplete) !== 0;
}

/** A frame can pass its CRC with bursts missing, and no error counted, though its other bits are guesses. */
function doubtCutFrames(track: Track): void {
  for (let index = 0; index < track.length; index++) {
    if (isCutShort(track, index)) track.flags[index] &= ~EntryFlag.Flawless;
  }
}

/** No burst is damaged, so the link did not lose the frame: the sender put an ONSET in place of its end. */
function markOverwrittenFrames({ track, reception }: RadioRecording): void {
  const isCleanOnset = (index: number): boolean =>
    track.leadInOf(index) === LeadIn.Onset && reception.at(index) === Reception.Clean;
  // Bad bursts that come out of silence, or at another level, may be those of another cell's ciphered call.
  const isInTalk = (index: number): boolean =>
    LEAD_IN_LABELS[track.leadInOf(index)] !== null || endsInNextPeriod(track.kindAt(track.periods[index] - 1));
  for (const index of track.entriesOf(FrameKind.SpeechBad)) {
    if (index + 1 === track.length || track.periods[index + 1] !== track.periods[index] + 1) continue;
    if (reception.at(index) !== Reception.Clean || !isCleanOnset(index + 1)) continue;
    if (!isInTalk(index) || Math.abs(reception.levels[index] - reception.levels[index + 1]) >= DISTINCT_DB) continue;
    track.kinds[index] = FrameKind.Unused;
    track.flags[index] |= EntryFlag.Inferred;
  }
}

/** The second period of a half-rate SID_UPDATE proves that the first was sent. */
function markFadedUpdates(track: Track): void {
  for (const index of track.entriesOf(FrameKind.Continuation)) {
    if (index === 0) continue;
    if (track.periods[index - 1] !== track.periods[index] - 1) {
      track.flags[index] |= EntryFlag.AfterUnknown | EntryFlag.AfterLoss;
    } else if (track.kinds[index - 1] === FrameKind.Idle) {
      track.kinds[index - 1] = FrameKind.SidBad;
      track.flags[index - 1] |= EntryFlag.Inferred;
    }
  }
}

function trimEnd(track: Track, keepsBad: boolean): void {
  const belongs = (index: number): boolean =>
    isDecoded(track.kinds[index]) || track.has(index, EntryFlag.SacchHeard) || (keepsBad && isBad(track.kinds[index]));
  while (track.length > 0 && !belongs(track.length - 1)) track.length--;
}

function replaceKind(track: Track, from: FrameKind, to: FrameKind): void {
  for (const index of track.entriesOf(from)) track.kinds[index] = to;
}

function reportsEmptySlots({ track, everySlotReported, recordedIdlePeriods }: RadioRecording): boolean {
  if (everySlotReported || track.length === 0 || recordedIdlePeriods < FEWEST_RECORDED_IDLE) return everySlotReported;
  let updates = 0;
  let updatesAfterRecord = 0;
  for (let index = 1; index < track.length; index++) {
    if (!carriesNoise(track.kinds[index])) continue;
    updates++;
    const isAdjacent = track.periods[index - 1] === track.periods[index] - 1;
    if (isAdjacent && !track.has(index - 1, EntryFlag.Incomplete)) updatesAfterRecord++;
  }
  return updatesAfterRecord >= updates * 0.7;
}

/** In a source that reports every slot, what is not on record was dropped by the capture. */
function markMissingRecords(track: Track): void {
  for (let index = 0; index < track.length; index++) {
    if (index > 0 && track.periods[index] - track.periods[index - 1] > 1) track.flags[index] |= EntryFlag.AfterUnknown;
    if (track.has(index, EntryFlag.Incomplete) && !isDecoded(track.kinds[index]))
      track.kinds[index] = FrameKind.Unknown;
  }
}

/** Between two signs of life, emptiness is idle only if nothing that had to come went missing. */
function markFades(track: Track, isTransmitter: boolean): void {
  const sacch = sacchSpanOf(track);
  let lastAlive = -1;
  let isTalking = false;
  for (let index = 0; index < track.length; index++) {
    const kind = track.kinds[index];
    // In fast fading the SACCH burst may come through just after the period's own bursts were lost.
    const showsLife = track.has(index, EntryFlag.SacchHeard) && !isEndUnheard(track, index - 1);
    if (!isDecoded(kind) && !showsLife) continue;

    if (lastAlive >= 0 && track.periods[index] - track.periods[lastAlive] > 1) {
      const trouble = troubleBetween(track, lastAlive, index, sacch);
      if (trouble === FrameKind.Unknown || (trouble !== null && isTransmitter)) markUnknown(track, lastAlive, index, 0);
      else if (trouble !== null) markFaded(track, lastAlive, index, isTalking);
    }
    if (isDecoded(kind)) isTalking = kind === FrameKind.Speech || kind === FrameKind.Filler;
    lastAlive = index;
  }
}

interface SacchSpan {
  readonly first: number;
  readonly last: number;
}

function sacchSpanOf(track: Track): SacchSpan | null {
  let first = 0;
  let last = track.length - 1;
  while (first < last && !track.has(first, EntryFlag.SacchHeard)) first++;
  while (first < last && !track.has(last, EntryFlag.SacchHeard)) last--;
  return first >= last ? null : { first: track.periods[first], last: track.periods[last] };
}

/** Half of a strongly coded frame is enough to decode it, though the period with its other half faded. */
function isEndUnheard(track: Track, index: number): boolean {
  const next = index + 1;
  return (
    track.kinds[index] === FrameKind.Speech && track.kinds[next] === FrameKind.Idle && !track.has(next, EntryFlag.Dummy)
  );
}

/** `Unknown` if records are missing between two live entries, `SpeechBad` if the link faded, else null. */
function troubleBetween(track: Track, from: number, to: number, sacch: SacchSpan | null): FrameKind | null {
  let isDamaged = isCutShort(track, from) || isEndUnheard(track, from);
  for (let index = from; index <= to; index++) {
    const kind = track.kinds[index];
    if (kind === FrameKind.Unknown || (index > from && track.has(index, EntryFlag.AfterUnknown)))
      return FrameKind.Unknown;
    isDamaged ||= isBad(kind);
  }
  if (isDamaged) return FrameKind.SpeechBad;

  const first = track.periods[from];
  const last = track.periods[to];
  if (sacch === null || first < sacch.first || first >= sacch.last) {
    return last - first > LONGEST_UNWITNESSED_PERIODS ? FrameKind.Unknown : null;
  }
  const nextSacch = first + MULTIFRAME_PERIODS - ((first - sacch.first) % MULTIFRAME_PERIODS);
  const isSacchMissed = nextSacch < last || (nextSacch === last && !track.has(to, EntryFlag.SacchHeard));
  return isSacchMissed ? FrameKind.SpeechBad : null;
}

function markUnknown(track: Track, from: number, to: number, flags: number): void {
  for (let index = from; index <= to; index++) {
    if (index > from && track.periods[index] - track.periods[index - 1] > 1)
      track.flags[index] |= EntryFlag.AfterUnknown;
    if (index < to && track.kinds[index] === FrameKind.Idle) {
      track.kinds[index] = FrameKind.Unknown;
      track.flags[index] |= flags;
    }
  }
}

/** In talk every period had a frame to lose. In silence most had none, so they are only unknown. */
function markFaded(track: Track, from: number, to: number, isTalking: boolean): void {
  for (let index = from; isTalking && index < to; index++) {
    if (track.kinds[index] !== FrameKind.Idle) continue;
    track.kinds[index] = FrameKind.SpeechBad;
    track.flags[index] |= EntryFlag.Inferred;
  }
  markUnknown(track, from, to, EntryFlag.Inferred);
  for (let index = from + 1; index <= to; index++) {
    if (track.has(index, EntryFlag.AfterUnknown)) track.flags[index] |= EntryFlag.AfterLoss;
  }
}
