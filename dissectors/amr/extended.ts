// TW-TS-006: an octet-aligned AMR frame with what an E1 TRAU frame carries besides.
import { FRAME_TYPE_NO_DATA } from './modes';

/** In the bits after the CMR. */
const enum HeaderFlag {
  HasRequestOrIndication = 0x08,
  RequestOrIndication = 0x04,
  HasTimeAlignment = 0x02,
  HasTfoConfiguration = 0x01,
}

/** In the table of contents. Speech is degraded; NO_DATA has a byte with the mode indication. */
const ENTRY_FLAG = 0x02;
const ENTRY_RESERVED = 0x01;
/** In the TFO configuration byte: both bits are set if the parameters follow. */
const TFO_PARAMETERS_PRESENT = 0x06;
const TFO_PARAMETER_BYTES = 9;

/** The bytes that a payload's flags announce after its one frame; -1 if the flags are none of this format. */
export function extensionLength(bytes: Uint8Array, start: number, frameEnd: number): number {
  const header = bytes[start];
  const entry = bytes[start + 1];
  const isStrayBit = header & HeaderFlag.RequestOrIndication && !(header & HeaderFlag.HasRequestOrIndication);
  if (isStrayBit || entry & ENTRY_RESERVED) return -1;
  let length = 0;
  if (entry & ENTRY_FLAG && entry >> 3 === FRAME_TYPE_NO_DATA) length++;
  if (header & HeaderFlag.HasTimeAlignment) length++;
  if (!(header & HeaderFlag.HasTfoConfiguration)) return length;
  const hasParameters = (bytes[frameEnd + length] & TFO_PARAMETERS_PRESENT) === TFO_PARAMETERS_PRESENT;
  return length + 1 + (hasParameters ? TFO_PARAMETER_BYTES : 0);
}
