// The cell's DTX setting in system information (TS 44.018 §10.5.2.3 and §10.5.2.3a).
import type { CellOptions, UplinkDtx } from '../../events';
import { messageKindOf, MessageKind } from './message-kinds';

/** From the message's start: after the cell identity and the area, and in type 3 the control channel description. */
export const CELL_OPTIONS_AT = { bcch: 12, sacch: 9 };

const ON_BCCH: readonly UplinkDtx[] = ['may', 'shall', 'shall-not'];
/** At full rate and at half rate. */
export const DTX_ON_SACCH: readonly (readonly [UplinkDtx, UplinkDtx])[] = [
  ['may', 'shall-not'],
  ['shall', 'shall-not'],
  ['shall-not', 'shall-not'],
  ['shall', 'may'],
  ['may', 'may'],
  ['shall', 'shall'],
  ['shall-not', 'shall'],
  ['may', 'shall'],
];

/** Its three bits are not adjacent. */
export function sacchDtxCode(options: number): number {
  return ((options >> 7) << 2) | ((options >> 4) & 3);
}

export function readCellOptions(
  bytes: Uint8Array,
  start: number,
  end: number,
): Pick<CellOptions, 'isOnSacch' | 'dtx'> | null {
  const kind = messageKindOf(bytes, start, end);
  if (kind === MessageKind.SystemInformation6 && start + CELL_OPTIONS_AT.sacch < end) {
    const [full, half] = DTX_ON_SACCH[sacchDtxCode(bytes[start + CELL_OPTIONS_AT.sacch])];
    return { isOnSacch: true, dtx: { full, half } };
  }
  if (kind !== MessageKind.SystemInformation3 || start + CELL_OPTIONS_AT.bcch >= end) return null;
  const dtx = ON_BCCH.at((bytes[start + CELL_OPTIONS_AT.bcch] >> 4) & 3);
  return dtx ? { isOnSacch: false, dtx: { full: dtx, half: dtx } } : null;
}
