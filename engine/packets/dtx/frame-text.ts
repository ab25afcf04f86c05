// How the Info column and the tree speak of frames.
import { isSidFirst } from '../../../correlator/kinds';
import { EntryFlag } from '../../../correlator/track';
import { plural } from '../../../correlator/phrases';
import { FrameKind } from '../../../dissectors/frame';
import { DIRECTION_TAGS } from '../../drawing/names';
import type { Tone } from '../types';
import { isInhibited, kindLabelOf, lastSidOf, modeOf } from './frame-facts';
import { type Part, partsOf, subBlockOf } from './parts';
import type { Placement } from './placements';

/** Of a batch, the Info column has room to name so many frames. */
const LISTED_FRAMES = 4;

/** Each tone with its kinds. In a batch, the tone that comes first wins. */
const TONES: readonly (readonly [Tone, ...FrameKind[]])[] = [
  ['sid-first', FrameKind.SidFirst, FrameKind.SidFirstP1, FrameKind.SidFirstP2],
  ['sid-update', FrameKind.SidUpdate, FrameKind.Sid, FrameKind.SidInvalid],
  ['bad', FrameKind.SpeechBad, FrameKind.SidBad],
  ['facch', FrameKind.Facch, FrameKind.Ratscch],
  ['speech', FrameKind.Speech],
  ['filler', FrameKind.Filler],
];
const TONE_RANKS = new Map(TONES.flatMap(([, ...kinds], rank) => kinds.map((kind) => [kind, rank] as const)));

export function toneOf(placements: readonly Placement[]): Tone {
  let rank = TONES.length;
  for (const placement of placements) {
    const [{ entry }, second] = partsOf(placement);
    if (second?.isLeadIn) return 'onset';
    rank = Math.min(rank, TONE_RANKS.get(placement.track.kinds[entry]) ?? rank);
  }
  return rank < TONES.length ? TONES[rank][0] : 'idle';
}

/** "UL TS2.0 AHS". */
export function placeText({ channel, track }: Placement): string {
  return DIRECTION_TAGS[track.direction] + (channel.timeslot === null ? channel.id : channel.label);
}

/** "speech 12.2", "SID_UPDATE, 8 periods after the last". */
export function frameText(part: Part): string {
  const mode = modeOf(part);
  const lastSid = lastSidOf(part);
  let text = mode === null ? kindLabelOf(part) : `${kindLabelOf(part)} ${mode}`;
  if (lastSid) {
    text += `, ${plural(lastSid.periods, 'period')} after ${isSidFirst(lastSid.kind) ? 'SID_FIRST' : 'the last'}`;
  }
  return isInhibited(part) ? `${text}, inhibited` : text;
}

/** "ONSET + speech 12.2". */
export function periodText(placement: Placement): string {
  const [first, second] = partsOf(placement);
  const text = second?.isLeadIn ? `${frameText(second)} + ${frameText(first)}` : frameText(first);
  return placement.track.has(placement.entry, EntryFlag.Marker) ? `${text}, marker` : text;
}

/** "speech 12.2, sub-block 5 of 8". */
export function partText(part: Part): string {
  const subBlock = subBlockOf(part);
  return frameText(part) + (subBlock ? `, sub-block ${subBlock.number} of ${subBlock.of}` : '');
}

function slotText({ channel }: Placement): string {
  if (channel.timeslot === null) return channel.id;
  return `TS${channel.timeslot}${channel.rate === 'half' ? `.${channel.subchannel}` : ''}`;
}

/** All that a packet carries. Where that is of several channels, each is named. */
export function infoText(placements: readonly Placement[]): string {
  if (placements.length === 1) return periodText(placements[0]);
  const isOneChannel = placements.every(({ channel }) => channel === placements[0].channel);
  const listed = placements.slice(0, LISTED_FRAMES);
  const texts = listed.map((placement) => (isOneChannel ? '' : `${slotText(placement)} `) + periodText(placement));
  if (placements.length > listed.length) texts.push(`${placements.length - listed.length} more`);
  return texts.join('; ');
}
