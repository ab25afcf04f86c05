// Before and after a call, another cell's call has the timeslot to itself: faint scraps, with no SACCH.
import { FOREIGN_MARGIN_DB } from '../../dissectors/um/reception';
import { EntryFlag } from '../track';
import type { RadioRecording } from './radio-recording';

/** A recording with no signalling and no SACCH, and its strongest level in dBm. */
export interface Scrap {
  readonly slot: string;
  readonly level: number;
}

function slotOf({ place: { carrier, timeslot, uplink } }: RadioRecording): string {
  return `${carrier.id} ${timeslot} ${uplink}`;
}

export function scrapOf(recording: RadioRecording): Scrap | null {
  const { call, track, reception } = recording;
  if (call !== null || track.tap !== 'air') return null;
  if (track.flags.subarray(0, track.length).some((flags) => flags & EntryFlag.SacchHeard)) return null;
  const level = reception.strongestLevel();
  return level === null ? null : { slot: slotOf(recording), level };
}

/** The strongest level that each timeslot has had. */
export class SlotLevels {
  private readonly levels = new Map<string, number>();

  note(recording: RadioRecording): void {
    const [slot, level] = [slotOf(recording), recording.reception.strongestLevel()];
    if (level !== null) this.levels.set(slot, Math.max(level, this.levels.get(slot) ?? level));
  }

  dwarfs({ slot, level }: Scrap): boolean {
    return (this.levels.get(slot) ?? level) >= level + FOREIGN_MARGIN_DB;
  }
}
