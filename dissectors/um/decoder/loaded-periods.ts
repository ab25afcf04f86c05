import { STORED_PERIOD_WORDS } from '../burst';
import { WINDOW_PERIODS, WINDOW_SIZE } from '../kernel/trellis';
import { kernelArray } from '../kernel/wasm';
import { NO_RECORD, type PeriodRecord } from './period-record';

/** The soft bits that the kernel works on: stored periods in a row. All channels share them. */
export class LoadedPeriods {
  /** Positive is 0, negative is 1, and zero was not received. */
  readonly soft = kernelArray(Int8Array, WINDOW_SIZE);
  readonly address = this.soft.byteOffset;
  private readonly words = new Int32Array(this.soft.buffer, this.address, WINDOW_PERIODS * STORED_PERIOD_WORDS);
  private readonly held = Array.from({ length: WINDOW_PERIODS }, () => NO_RECORD);

  /** Sets the first (0), second or third period. Costs next to nothing if it is there already. */
  load(place: number, record: PeriodRecord): void {
    const source = record.usable === 0 ? NO_RECORD : record;
    if (this.held[place] === source && (source.loadedPlaces >> place) & 1) return;
    this.held[place] = source;
    source.loadedPlaces |= 1 << place;
    source.copyTo(this.words, place * STORED_PERIOD_WORDS);
  }
}

let shared: LoadedPeriods | undefined;

export function loadedPeriods(): LoadedPeriods {
  return (shared ??= new LoadedPeriods());
}
