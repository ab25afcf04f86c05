import { computed } from '@preact/signals';
import { lowerBound } from '../../correlator/column';
import type { FindingOutline } from '../../engine/timeline/outline';
import { capture } from '../state/capture';
import type { TimeScale } from './scale';

/** One occurrence of a finding, placed in CSS pixels. */
export interface Mark {
  readonly finding: FindingOutline;
  readonly occurrence: number;
  readonly left: number;
  readonly width: number;
}

export const PIN_SIZE = 12;
/** Occurrences of one finding that start closer together than this are drawn as one. */
const LEAST_DISTANCE = 3;

const findingsByTrack = computed(() => {
  const lists = (capture.value?.tracks ?? []).map((): FindingOutline[] => []);
  for (const finding of capture.value?.findings ?? []) lists[finding.track].push(finding);
  return lists;
});

export function markOf(finding: FindingOutline, occurrence: number, scale: TimeScale): Mark {
  return { finding, occurrence, ...scale.extentOf(finding.starts[occurrence], finding.ends[occurrence]) };
}

/** The marks in view on a track, worst first. Their number is bounded by the width, however many occurrences there are. */
export function marksOn(track: number, scale: TimeScale): Mark[] {
  const marks: Mark[] = [];
  for (const finding of findingsByTrack.value[track] ?? []) {
    const { starts, ends, count } = finding;
    let occurrence = Math.max(0, lowerBound(starts, count, scale.range.from) - 1);
    while (occurrence < count && starts[occurrence] < scale.range.to) {
      if (ends[occurrence] > scale.range.from) marks.push(markOf(finding, occurrence, scale));
      const next = lowerBound(starts, count, starts[occurrence] + LEAST_DISTANCE / scale.pixelsPerSecond);
      occurrence = Math.max(occurrence + 1, next);
    }
  }
  return marks;
}

/** The left edge of a mark's pin: over its first period, and kept in view while any of the mark is. */
function pinLeftOf({ left, width }: Mark, scale: TimeScale): number {
  const own = left + Math.min(0, (Math.min(width, scale.periodWidth) - PIN_SIZE) / 2);
  return Math.max(own, Math.min(2, left + width - PIN_SIZE));
}

/** Of marks that are given worst first, those whose pins do not cover each other, from left to right. */
export function pinnedAmong(marks: readonly Mark[], scale: TimeScale): { mark: Mark; left: number }[] {
  const pins: { mark: Mark; left: number }[] = [];
  for (const mark of marks) {
    const left = pinLeftOf(mark, scale);
    if (pins.every((pin) => Math.abs(pin.left - left) > PIN_SIZE)) pins.push({ mark, left });
  }
  return pins.sort((one, other) => one.left - other.left);
}
