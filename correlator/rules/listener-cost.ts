// What a finding cost the listener. Only frames that were seen to be missing count, not what a receiver might do.
import { FrameKind, LeadIn, PERIOD_SECONDS } from '../../dissectors/frame';
import type { Hit } from '../catalog/hit';
import type { RuleId } from '../catalog/rules';
import { type Cost, NO_COST, secondsOf, sumOf } from '../cost';
import { addTo } from '../grouping';
import { isSid } from '../kinds';
import { CONCEALED_FRAMES } from '../rtp/packet-faults';
import { EntryFlag, type Track } from '../track';
import { costsFrames } from './suppression-table';

/** A second. A frame that is further away does not show whether somebody was talking. */
const LONGEST_LOOK = 50;
/** 200 ms. What is missing beyond that is lost, not clipped. */
const SYLLABLE_FRAMES = 10;

const FIRST_FRAME: Cost = { ...NO_COST, clipped: PERIOD_SECONDS };

const COSTS: Partial<Record<RuleId, (hit: Hit) => Cost>> = {
  'radio-loss': (hit) => (hit.variant === 'sacch' ? NO_COST : costOfHole(hit)),
  'rtp-loss': costOfHole,
  'speech-gap': costOfHole,
  'frame-not-forwarded': (hit) => (hit.subject !== undefined && isSid(hit.subject) ? NO_COST : costOfHole(hit)),
  'rtp-payload-malformed': (hit) => (costsFrames(hit) ? costOfHole(hit) : NO_COST),
  'mode-change-phase': costOfHole,
  'rtp-late': (hit) => (hit.severity === 'warning' ? costOfHole(hit) : NO_COST),
  'onset-missing': () => FIRST_FRAME,
  'inhibit-missing': () => FIRST_FRAME,
  'mode-not-in-set': (hit) => (costsFrames(hit) && hit.track.direction === 'downlink' ? costOfDropped(hit) : NO_COST),
  'rtp-format-unsupported': costOfDropped,
  'speech-unusable': costOfSilence,
  'one-way-audio': (hit) => (hit.variant === 'wrong-port' ? costOfDropped(hit) : costOfSilence(hit)),
};

/** One hole shows on every later track, so the track that shows most stands for all. */
export function listenerCostOf(hits: readonly Hit[]): Cost {
  const costsByTrack = new Map<Track, Cost[]>();
  for (const hit of hits) {
    if (hit.blame !== 'capture') addTo(costsByTrack, hit.track, COSTS[hit.rule]?.(hit) ?? NO_COST);
  }
  const costs = [...costsByTrack.values()].map(sumOf);
  return costs.reduce((most, cost) => (secondsOf(cost) > secondsOf(most) ? cost : most), NO_COST);
}

function periodsOf({ period, lastPeriod = period }: Hit): number {
  return lastPeriod - period + 1;
}

function costOfSilence(hit: Hit): Cost {
  return { ...NO_COST, lost: hit.absence?.seconds ?? periodsOf(hit) * PERIOD_SECONDS };
}

/** The frames are in the capture, but their receiver does not take them. */
function costOfDropped({ track, period, lastPeriod = period }: Hit): Cost {
  const kinds = track.kinds.subarray(track.indexFrom(period), track.indexFrom(lastPeriod + 1));
  return { ...NO_COST, lost: kinds.filter((kind) => kind === FrameKind.Speech).length * PERIOD_SECONDS };
}

/** The frames on either side tell whether the hole is in speech, at its start, or in a pause. */
function costOfHole(hit: Hit): Cost {
  const { track, period, lastPeriod = period } = hit;
  const start = track.indexFrom(period);
  const frames = Math.min(periodsOf(hit), (hit.count ?? Infinity) * framesPerPacket(track, start - 1));
  if (nearestSpeech(track, start - 1, -1) >= 0) {
    const concealed = Math.min(frames, CONCEALED_FRAMES);
    return { lost: (frames - concealed) * PERIOD_SECONDS, clipped: 0, concealed: concealed * PERIOD_SECONDS };
  }
  const next = nearestSpeech(track, track.indexFrom(lastPeriod + 1), 1);
  if (next < 0 || opensSpurt(track, next)) return NO_COST;
  const clipped = Math.min(frames, SYLLABLE_FRAMES);
  return { lost: (frames - clipped) * PERIOD_SECONDS, clipped: clipped * PERIOD_SECONDS, concealed: 0 };
}

/** The first speech frame from an entry on; -1 if a SID comes first. */
function nearestSpeech({ kinds, length }: Track, from: number, step: 1 | -1): number {
  for (let index = from; index >= 0 && index < length && Math.abs(index - from) < LONGEST_LOOK; index += step) {
    if (kinds[index] === FrameKind.Speech) return index;
    if (isSid(kinds[index])) break;
  }
  return -1;
}

function opensSpurt(track: Track, index: number): boolean {
  return track.has(index, EntryFlag.Marker) || track.leadInOf(index) === LeadIn.Onset;
}

function framesPerPacket(track: Track, last: number): number {
  let first = last;
  while (first > 0 && track.has(first, EntryFlag.Bundled)) first--;
  return last - first + 1;
}
