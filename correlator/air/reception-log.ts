import { Reception } from '../../dissectors/um/reception';
import type { AirPeriod } from '../../dissectors/um/types';
import { resized } from '../column';
import { capacityAfter } from './capacity';

/** Below every level that a byte holds. */
const NO_LEVEL = -129;

/** How each entry of an air track was received. Indices are those of the track. */
export class ReceptionLog {
  /** `Reception`s. */
  private receptions = new Uint8Array(0);
  /** In dBm, and 0 if unknown: the strongest burst of the period, and the SACCH burst after it. */
  levels = new Int8Array(0);
  sacchLevels = new Int8Array(0);

  at(index: number): Reception {
    return this.receptions[index] ?? Reception.Nothing;
  }

  hasSignal(index: number): boolean {
    return this.at(index) > Reception.Trace;
  }

  /** The bursts of the period were another sender's. */
  erase(index: number): void {
    this.receptions[index] = Reception.Nothing;
    this.levels[index] = 0;
  }

  /** Null if the source gives no levels. */
  strongestLevel(): number | null {
    const { levels } = this;
    let strongest = NO_LEVEL;
    for (let index = 0; index < levels.length; index++) {
      if (levels[index] > strongest && levels[index] !== 0) strongest = levels[index];
    }
    return strongest === NO_LEVEL ? null : strongest;
  }

  copy(first: number, end: number): ReceptionLog {
    const copy = new ReceptionLog();
    copy.receptions = this.receptions.slice(first, end);
    copy.levels = this.levels.slice(first, end);
    copy.sacchLevels = this.sacchLevels.slice(first, end);
    return copy;
  }

  add(index: number, period: AirPeriod): void {
    if (index >= this.levels.length) {
      const capacity = capacityAfter(index);
      this.receptions = resized(this.receptions, capacity);
      this.levels = resized(this.levels, capacity);
      this.sacchLevels = resized(this.sacchLevels, capacity);
    }
    this.receptions[index] = period.reception;
    this.levels[index] = period.level;
    this.sacchLevels[index] = period.sacchLevel;
  }
}
