import { FrameKind } from '../../dissectors/frame';
import type { Hit } from '../catalog/hit';
import { periodsText } from '../phrases';
import { EntryFlag, type Track } from '../track';

/** The unknown stretches of a radio track: fades in which no frame was seen to be lost, and missing records. */
export function checkUnknownPeriods(track: Track): Hit[] {
  // A line that is missing from a log says nothing of the capture.
  if (track.log) return [];
  const hits: Hit[] = [];
  let run: { period: number; isFade: boolean } | null = null;
  for (let index = 1; index < track.length; index++) {
    const period = track.periods[index];
    const followsGap = track.has(index, EntryFlag.AfterUnknown) && period - track.periods[index - 1] > 1;
    if (followsGap) run ??= { period: track.periods[index - 1] + 1, isFade: track.has(index, EntryFlag.AfterLoss) };
    if (track.kinds[index] === FrameKind.Unknown) {
      run ??= { period, isFade: track.has(index, EntryFlag.Inferred) };
    } else if (run !== null) {
      const hit = { track, period: run.period, lastPeriod: period - 1, severity: 'info' } as const;
      const length = periodsText(period - run.period);
      hits.push(
        run.isFade
          ? {
              ...hit,
              rule: 'radio-loss',
              blame: 'radio',
              message: `Nothing was heard for ${length}, in or around a fade`,
            }
          : {
              ...hit,
              rule: 'capture-gap',
              blame: 'capture',
              message: `${track.tap === 'air' ? 'Bursts' : 'Frames'} of ${length} are not in the capture`,
            },
      );
      run = null;
    }
  }
  return hits;
}
