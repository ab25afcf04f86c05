// The speech modes of a stream against mode-set, mode-change-period and mode-change-neighbor (RFC 4867 §8.1).
import type { OfferedFormat } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { ChannelContext } from '../channels/context';
import { EntryFlag, type Track } from '../track';
import { listText, plural } from '../phrases';
import type { Hit } from '../catalog/hit';

/** A handover at the far end may shift the phase, or start in another mode, once. */
const FEWEST_BREACHES = 2;

export interface Entries {
  readonly track: Track;
  readonly first: number;
  readonly end: number;
}

/** Speech in one mode, in periods that follow one another. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly mode: number;
  /** The mode of the speech just before; null after anything else. */
  readonly previousMode: number | null;
}

function runsOf({ track, first, end }: Entries): Run[] {
  const runs: Run[] = [];
  for (let index = first; index < end; index++) {
    if (track.kinds[index] !== FrameKind.Speech) continue;
    const previous = runs.at(-1);
    const isAdjacent = previous !== undefined && track.periods[index] - track.periods[previous.last] === 1;
    const previousMode = isAdjacent && !track.has(index, EntryFlag.AfterEdge) ? previous.mode : null;
    const last = Math.min(end - 1, track.endOfSpeechRun(index));
    runs.push({ first: index, last, mode: track.modes[index], previousMode });
    index = last;
  }
  return runs;
}

export function checkModeSet({ channel }: ChannelContext, entries: Entries, { modeSet }: OfferedFormat): Hit[] {
  if (modeSet === null) return [];
  const { track } = entries;
  const { modeNames } = codecOf(track.codec);
  const allowed = listText(modeSet.map((mode) => modeNames.at(mode) ?? `mode ${mode}`));
  // A mode outside the channel's own set is reported for that.
  const isReported = (mode: number): boolean => !channel.codecSetInferred && !channel.codecSet.includes(mode);
  return runsOf(entries)
    .filter(({ mode }) => !modeSet.includes(mode) && !isReported(mode))
    .map(({ first, last, mode }) => ({
      rule: 'mode-not-in-set',
      track,
      period: track.periods[first],
      lastPeriod: track.periods[last],
      subject: mode,
      message: `${plural(last - first + 1, 'speech frame')} in mode ${modeNames[mode]}, but the receiver's SDP allows only ${allowed}`,
      heard: 'A receiver that cannot carry the mode drops the frames: silence.',
    }));
}

export function checkModeChanges(entries: Entries, offered: OfferedFormat): Hit[] {
  const { modeChangePeriod, changesToNeighbourOnly } = offered;
  if (modeChangePeriod === 1 && !changesToNeighbourOnly) return [];
  const runs = runsOf(entries);
  const breaches = [offPeriod(entries.track, runs, modeChangePeriod)];
  if (changesToNeighbourOnly) breaches.push(leaps(entries.track, runs, offered.modeSet));
  return breaches.filter(({ length }) => length >= FEWEST_BREACHES).flat();
}

function changeHit(track: Track, { first }: Run, variant: 'period' | 'neighbour', message: string): Hit {
  const heard = 'A GSM radio link cannot follow such a change, and loses frames at it.';
  return { rule: 'sdp-mismatch', track, period: track.periods[first], variant, message, heard };
}

/** The phase is the sender's choice, so only the distance of two changes within unbroken speech tells. */
function offPeriod(track: Track, runs: readonly Run[], period: number): Hit[] {
  const hits: Hit[] = [];
  let lastChange: number | null = null;
  for (const run of runs) {
    if (run.previousMode === null) lastChange = null;
    if (run.previousMode === null || run.previousMode === run.mode) continue;
    const distance = lastChange === null ? 0 : track.periods[run.first] - lastChange;
    lastChange = track.periods[run.first];
    if (distance % period === 0) continue;
    const message = `The mode changes ${plural(distance, 'frame')} after its last change; the receiver's SDP asks for a multiple of ${period} (mode-change-period)`;
    hits.push(changeHit(track, run, 'period', message));
  }
  return hits;
}

function leaps(track: Track, runs: readonly Run[], modeSet: readonly number[] | null): Hit[] {
  const { modeNames } = codecOf(track.codec);
  const modes = modeSet ?? [...modeNames.keys()];
  return runs.flatMap((run) => {
    const { mode, previousMode } = run;
    if (previousMode === null || !modes.includes(mode) || !modes.includes(previousMode)) return [];
    if (Math.abs(modes.indexOf(mode) - modes.indexOf(previousMode)) <= 1) return [];
    const message = `The mode leaps from ${modeNames[previousMode]} to ${modeNames[mode]}; the receiver's SDP allows only steps to a neighbour (mode-change-neighbor)`;
    return changeHit(track, run, 'neighbour', message);
  });
}
