// The soft bits that are being decoded: stored periods in a row. All channels share them.
import { STORED_PERIOD, WINDOW_PERIODS, WINDOW_SIZE } from '../../../geometry';
import { scratch, Values } from '../memory';
import { NO_RECORD, PeriodRecord } from './period-record';

/** Positive is 0, negative is 1, and zero was not received. */
export const LOADED = scratch(WINDOW_SIZE);
const HELD = Values.of<PeriodRecord | null>(WINDOW_PERIODS);

/** Sets the first (0), second or third period. Costs next to nothing if it is there already. */
export function loadPeriod(place: i32, record: PeriodRecord): void {
  const source = record.usable === 0 ? NO_RECORD : record;
  if (HELD[place] === source && ((source.loadedPlaces >> place) & 1) !== 0) return;
  HELD[place] = source;
  source.loadedPlaces |= 1 << place;
  source.copyTo(LOADED + place * STORED_PERIOD);
}

export function loadPeriods(first: PeriodRecord, second: PeriodRecord): void {
  loadPeriod(0, first);
  loadPeriod(1, second);
}

/** Another thread may have changed the records, and marked them as loaded for itself. */
export function forgetLoadedPeriods(): void {
  for (let place = 0; place < WINDOW_PERIODS; place++) HELD[place] = null;
}
