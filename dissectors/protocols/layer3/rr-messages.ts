// The few radio resource messages (TS 44.018 §9.1) that say where a call goes and how it is coded.
import { Elements, elementSizes } from '../../elements';
import type { Hopping, Lchan, MultiRate } from '../../events';
import { decodeChannelSequence, decodeFrequencyList, decodeMobileAllocation } from './frequencies';
import { readChannelDescription, readMultiRate } from './rr-elements';

export const RR_DISCRIMINATOR = 0x06;
export const RR_HEADER = 2;
export const CELL_CHANNELS_BYTES = 16;

export const enum RrType {
  ChannelModeModify = 0x10,
  MeasurementReport = 0x15,
  ChannelModeModifyAck = 0x17,
  SystemInformation1 = 0x19,
  HandoverCommand = 0x2b,
  AssignmentCommand = 0x2e,
  ImmediateAssignment = 0x3f,
}

export const enum RrTag {
  FrequencyShortList = 0x02,
  MultiRate = 0x03,
  FrequencyList = 0x05,
  CellChannels = 0x62,
  ChannelMode = 0x63,
  ChannelSequence = 0x69,
  MobileAllocation = 0x72,
}

/** In the first byte of a measurement report. */
export const MEASUREMENT_DTX_USED = 0x40;

const fixedSizes = elementSizes([
  [1, [0x11, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, RrTag.ChannelMode, 0x66, 0x6d, 0x7d]],
  [2, [0x7c]],
  [3, [0x1c, 0x1d, 0x64]],
  [9, [RrTag.FrequencyShortList, 0x12, 0x1e, RrTag.ChannelSequence]],
  [CELL_CHANNELS_BYTES, [RrTag.CellChannels]],
]);

/** A tag with its top bit set is a whole element (TS 24.007 §11.2.4). */
export function rrElements(bytes: Uint8Array, start: number, end: number): Elements {
  return new Elements(bytes, start, end, (tag) => (tag & 0x80 ? 0 : fixedSizes(tag)));
}

interface AssigningLayout {
  readonly channelAt: number;
  readonly elementsAt: number;
}

/** The messages that describe a channel, with offsets from their start. */
export const ASSIGNING_LAYOUTS: ReadonlyMap<number, AssigningLayout> = new Map([
  [RrType.AssignmentCommand, { channelAt: 2, elementsAt: 6 }],
  [RrType.ChannelModeModify, { channelAt: 2, elementsAt: 6 }],
  [RrType.HandoverCommand, { channelAt: 4, elementsAt: 9 }],
]);

/** IMMEDIATE ASSIGNMENT ends in a mobile allocation without a tag. */
export const enum ImmediateAt {
  Mode = 2,
  Channel = 3,
  MobileAllocation = 10,
}

export const IMMEDIATE_IS_PACKET_FLOW = 0x10;

interface AssignedChannel {
  readonly lchan: Lchan;
  readonly arfcn: number | null;
  readonly hopping: Hopping | null;
  readonly multiRate: MultiRate | null;
}

/** -1 unless an RR message starts here. */
export function rrTypeOf(bytes: Uint8Array, start: number, end: number): number {
  return end - start >= RR_HEADER && bytes[start] === RR_DISCRIMINATOR ? bytes[start + 1] : -1;
}

/** The cell's ARFCNs, if this is SYSTEM INFORMATION TYPE 1. */
export function readCellChannels(bytes: Uint8Array, start: number, end: number): number[] | null {
  const listEnd = start + RR_HEADER + CELL_CHANNELS_BYTES;
  if (rrTypeOf(bytes, start, end) !== RrType.SystemInformation1 || listEnd > end) return null;
  return decodeFrequencyList(bytes.subarray(start + RR_HEADER, listEnd));
}

function assigned(
  bytes: Uint8Array,
  channelAt: number,
  arfcns: readonly number[] | null,
  multiRate: MultiRate | null,
): AssignedChannel | null {
  const { lchan, arfcn, sequence } = readChannelDescription(bytes, channelAt);
  return lchan && { lchan, arfcn, hopping: sequence && { ...sequence, arfcns }, multiRate };
}

/** The traffic channel in an ASSIGNMENT COMMAND, HANDOVER COMMAND or CHANNEL MODE MODIFY. */
export function readAssignment(
  bytes: Uint8Array,
  start: number,
  end: number,
  servingCell: readonly number[] | null,
): AssignedChannel | null {
  const type = rrTypeOf(bytes, start, end);
  const layout = ASSIGNING_LAYOUTS.get(type);
  if (!layout || start + layout.elementsAt > end) return null;
  let cell = type === RrType.HandoverCommand ? null : servingCell;
  let arfcns: number[] | null = null;
  let multiRate: MultiRate | null = null;
  for (const element = rrElements(bytes, start + layout.elementsAt, end); element.next();) {
    const { tag } = element;
    if (tag === RrTag.CellChannels) cell = decodeFrequencyList(element.value);
    else if (tag === RrTag.MobileAllocation) arfcns = decodeMobileAllocation(element.value, cell);
    else if (tag === RrTag.FrequencyList || tag === RrTag.FrequencyShortList)
      arfcns = decodeFrequencyList(element.value);
    else if (tag === RrTag.ChannelSequence) arfcns = decodeChannelSequence(element.value);
    else if (tag === RrTag.MultiRate) multiRate = readMultiRate(bytes, element.start, element.end);
  }
  return assigned(bytes, start + layout.channelAt, arfcns, multiRate);
}

export function readImmediateAssignment(
  bytes: Uint8Array,
  start: number,
  end: number,
  cell: readonly number[] | null,
): AssignedChannel | null {
  if (rrTypeOf(bytes, start, end) !== RrType.ImmediateAssignment) return null;
  const bitmapAt = start + ImmediateAt.MobileAllocation + 1;
  if (bitmapAt > end || bytes[start + ImmediateAt.Mode] & IMMEDIATE_IS_PACKET_FLOW) return null;
  const bitmap = bytes.subarray(bitmapAt, Math.min(end, bitmapAt + bytes[bitmapAt - 1]));
  return assigned(bytes, start + ImmediateAt.Channel, decodeMobileAllocation(bitmap, cell), null);
}
