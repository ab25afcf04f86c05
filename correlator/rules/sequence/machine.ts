// The one DTX state machine. Taps differ only in what they can see, which the checks learn from `Walk`.
import type { DtxSchedule } from '../../../dissectors/codec';
import { FrameKind } from '../../../dissectors/frame';
import type { ChannelContext } from '../../channels/context';
import { EntryFlag, type Track } from '../../track';
import type { Hit } from '../../catalog/hit';
import { checkAlignedPause } from './aligned-pause';
import { continueTalk, endTalk, endTalkWithPlainSid, endTalkWithUpdate, loseTalk } from './in-talk';
import { damagedSid, joinSilence, repeatSidFirst, resumeTalk, startSilence, update } from './in-silence';
import { Walk } from './walk';

/** In `silence` the updates count from SID_FIRST. In `alignedPause` they have fixed places. */
type State = 'unknown' | 'talk' | 'silence' | 'alignedPause';
/** `talk` is speech or a FACCH. `lost` is anything that could hide a transition. */
type Event = 'talk' | 'sidFirst' | 'sidUpdate' | 'sidBad' | 'plainSid' | 'lost';

interface Transition {
  readonly next: State;
  readonly check?: (walk: Walk, index: number) => void;
}

const LOST: Transition = { next: 'unknown' };

function openAlignedPause(walk: Walk, index: number): void {
  endTalkWithPlainSid(walk, index);
  checkAlignedPause(walk, index);
}

/** An event that a state does not list leaves the state unknown. */
const TRANSITIONS: Record<State, Partial<Record<Event, Transition>>> = {
  unknown: {
    talk: { next: 'talk' },
    sidFirst: { next: 'silence', check: startSilence },
    sidUpdate: { next: 'silence', check: joinSilence },
    plainSid: { next: 'alignedPause', check: checkAlignedPause },
  },
  talk: {
    talk: { next: 'talk', check: continueTalk },
    sidFirst: { next: 'silence', check: endTalk },
    sidUpdate: { next: 'silence', check: endTalkWithUpdate },
    plainSid: { next: 'alignedPause', check: openAlignedPause },
  },
  silence: {
    talk: { next: 'talk', check: resumeTalk },
    sidFirst: { next: 'silence', check: repeatSidFirst },
    sidUpdate: { next: 'silence', check: update },
    sidBad: { next: 'silence', check: damagedSid },
  },
  alignedPause: {
    talk: { next: 'talk' },
    plainSid: { next: 'alignedPause' },
  },
};

/** Null for a period in which no frame starts. */
function eventOf(kind: FrameKind, state: State, { hasOnset }: DtxSchedule): Event | null {
  switch (kind) {
    case FrameKind.Speech:
      return 'talk';
    case FrameKind.Facch:
    case FrameKind.Ratscch:
      // Without an ONSET before it, signalling does not end a pause.
      return hasOnset || state === 'talk' ? 'talk' : null;
    case FrameKind.Sid:
    case FrameKind.SidInvalid:
      return 'plainSid';
    case FrameKind.SidFirst:
    case FrameKind.SidFirstP1:
      return 'sidFirst';
    case FrameKind.SidUpdate:
      return 'sidUpdate';
    case FrameKind.SidBad:
      return 'sidBad';
    case FrameKind.SpeechBad:
    case FrameKind.Unknown:
      return 'lost';
    case FrameKind.Filler:
      return state === 'silence' || state === 'alignedPause' ? null : 'lost';
    default:
      return null;
  }
}

export function checkSequence(context: ChannelContext, track: Track): Hit[] {
  const walk = new Walk(context, track);
  const { kinds, flags } = track;
  let state: State = 'unknown';
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = kinds[index];
    const isUnseen = flags[index] & EntryFlag.AfterUnknown || eventOf(kind, state, walk.schedule) === 'lost';
    if (isUnseen && state === 'talk') loseTalk(walk, index);
    if (flags[index] & (EntryFlag.AfterUnknown | EntryFlag.AfterEdge)) state = 'unknown';
    if (flags[index] & EntryFlag.AfterEdge) walk.passEdge(index);
    const event = eventOf(kind, state, walk.schedule);
    if (event === null) continue;
    const transition: Transition = TRANSITIONS[state][event] ?? LOST;
    transition.check?.(walk, index);
    index = track.endOfSpeechRun(index);
    walk.step(index, state === 'silence');
    state = transition.next;
  }
  return walk.hits;
}
