import { durationText, plural } from '../../correlator/phrases';
import type { DtxSchedule } from '../../dissectors/codec';
import { KIND_LABELS, PERIOD_SECONDS } from '../../dissectors/frame';
import { wordsOf } from './arrows';
import type { Fold, Repeat, Row, Step } from './types';

/** Runs of one row, of half-rate filler, and of SIDs; each with the fewest periods worth folding. */
function cyclesOf({ interval }: DtxSchedule): { cycle: number; fewest: number }[] {
  return [
    { cycle: 1, fewest: 2 },
    { cycle: 2, fewest: 4 },
    { cycle: interval, fewest: 2 * interval },
  ];
}

function signatureOf({ observed, expected, marked }: Step): string {
  return [observed, expected ?? []].map((arrows) => arrows.map(wordsOf).join()).join('|') + marked.join();
}

/** Replaces steps that only repeat the ones before them. Inside an unfolded repeat, shorter cycles still fold. */
export function folded(
  steps: readonly Step[],
  unfolded: readonly Repeat[],
  isExact: boolean,
  schedule: DtxSchedule,
): Row[] {
  const cycles = cyclesOf(schedule);
  const signatures = steps.map(signatureOf);
  const repeats = (position: number, cycle: number): boolean => {
    const { period, scenario } = steps[position];
    const isOpen = unfolded.some((open) => open.cycle <= cycle && open.period <= period && period <= open.lastPeriod);
    return !isOpen && scenario === null && signatures[position] === signatures[position - cycle];
  };

  const rows: Row[] = [];
  for (let position = 0; position < steps.length;) {
    let best = { cycle: 0, length: 0 };
    for (const { cycle, fewest } of cycles) {
      let length = 0;
      while (position + length < steps.length && repeats(position + length, cycle)) length++;
      length -= length % cycle;
      if (length >= fewest && length > best.length) best = { cycle, length };
    }
    rows.push(
      best.length === 0
        ? steps[position]
        : foldOf(steps.slice(position, position + best.length), best.cycle, isExact, schedule),
    );
    position += Math.max(1, best.length);
  }
  return rows;
}

function foldOf(steps: readonly Step[], cycle: number, isExact: boolean, schedule: DtxSchedule): Fold {
  const [{ period }] = steps;
  const about = isExact ? '' : 'about ';
  return {
    type: 'fold',
    period,
    lastPeriod: period + steps.length - 1,
    cycle,
    text: `${contentOf(steps, cycle, about, schedule)} · ${about}${durationText(steps.length * PERIOD_SECONDS)}`,
    isMarked: steps.some(({ marked }) => marked.length > 0),
  };
}

function contentOf(steps: readonly Step[], cycle: number, about: string, { interval, update }: DtxSchedule): string {
  const air = steps.slice(0, cycle).flatMap(({ observed }) => observed.filter(({ lane }) => lane === 'air'));
  if (cycle === interval && air.some(({ colour }) => colour === 'kind-sid-update')) {
    return `${plural(steps.length / cycle, `more ${KIND_LABELS[update]}`)}, ${about}${cycle} periods apart`;
  }
  if (cycle > 1) return `the last ${cycle} periods, ${plural(steps.length / cycle, 'more time')}`;
  const isSpeech = air.every(({ colour }) => colour === 'kind-speech');
  return isSpeech ? `${steps.length} more periods of speech` : `${about}${steps.length} more periods like this`;
}
