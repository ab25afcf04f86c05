// GSMTAP (libosmocore gsmtap.h). Version 1, from airprobe, has the same offsets for what is read here.
import { i8, u16, u32 } from '../../bytes';
import { BurstType } from '../../events';
import type { Rate } from '../../frame';
import { BURST_BITS } from '../../um/geometry';
import { HYPERFRAME, TIMESLOTS } from '../../um/multiframe';

export const enum GsmtapAt {
  Version = 0,
  HeaderWords = 1,
  Type = 2,
  Timeslot = 3,
  Arfcn = 4,
  Level = 6,
  SignalToNoise = 7,
  FrameNumber = 8,
  SubType = 12,
  Antenna = 13,
  SubSlot = 14,
  End = 16,
}

export const enum GsmtapMask {
  Arfcn = 0x3fff,
  Uplink = 0x4000,
  Pcs = 0x8000,
  Sacch = 0x80,
}

export const enum GsmtapType {
  Um = 1,
  /** Layer 3 without LAPDm, as handset tracers send it. */
  Abis = 2,
  Burst = 3,
}

export const enum GsmtapChannel {
  Bcch = 1,
  Ccch = 2,
  Pch = 5,
  Sdcch = 6,
  Sdcch4 = 7,
  Sdcch8 = 8,
  FacchFull = 9,
  FacchHalf = 10,
  VoiceFull = 16,
  VoiceHalf = 17,
}

const enum GsmtapBurst {
  FrequencyCorrection = 1,
  CompactSynchronisation = 5,
  Access = 8,
  None = 9,
}

export const GSMTAP_PORT = 4729;
/** airprobe packs a burst without its tail bits. */
export const PACKED_BURST_BYTES = 18;
const LAST_VERSION = 2;
const LAST_ARFCN = 1023;

function swapped16(value: number): number {
  return ((value & 0xff) << 8) | (value >> 8);
}

/** Reads a frame number as little-endian. Anything from 2^24 gives `HYPERFRAME`, which is as invalid and stays small. */
function swappedFrameNumber(bytes: Uint8Array, at: number): number {
  return bytes[at + 3] === 0 ? (bytes[at + 2] << 16) | swapped16(u16(bytes, at)) : HYPERFRAME;
}

export function isGsmtapVersion(firstByte: number): boolean {
  return firstByte >= 1 && firstByte <= LAST_VERSION;
}

/** Strict enough for any port: a plain version 2 header of the radio interface. */
export function looksLikeGsmtap(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start <= GsmtapAt.End || bytes[start] !== LAST_VERSION) return false;
  const type = bytes[start + GsmtapAt.Type];
  const numberAt = start + GsmtapAt.FrameNumber;
  return (
    bytes[start + GsmtapAt.HeaderWords] * 4 === GsmtapAt.End &&
    type >= GsmtapType.Um &&
    type <= GsmtapType.Burst &&
    bytes[start + GsmtapAt.Timeslot] < TIMESLOTS &&
    (u32(bytes, numberAt) < HYPERFRAME || swappedFrameNumber(bytes, numberAt) < HYPERFRAME)
  );
}

/** A header, parsed in place. One object serves many packets. */
export class GsmtapHeader {
  version = 0;
  type = 0;
  timeslot = 0;
  arfcn = 0;
  uplink = false;
  level = 0;
  frameNumber = 0;
  subType = 0;
  subSlot = 0;
  /** The frame number and ARFCN are little-endian, as gr-gsm wrote them before December 2014. */
  isSwapped = false;
  payloadAt = 0;

  /** `wasSwapped` is what the sender's earlier headers showed; it settles frame numbers that are valid both ways. */
  parse(bytes: Uint8Array, start: number, end: number, wasSwapped: boolean): boolean {
    if (end - start < GsmtapAt.End || !isGsmtapVersion(bytes[start])) return false;
    this.version = bytes[start];
    const declared = bytes[start + GsmtapAt.HeaderWords] * 4;
    this.payloadAt = start + (this.version === 1 ? GsmtapAt.End : declared);
    if (this.payloadAt < start + GsmtapAt.End || this.payloadAt > end) return false;
    this.type = bytes[start + GsmtapAt.Type];
    this.timeslot = bytes[start + GsmtapAt.Timeslot];
    this.level = this.version === 1 ? 0 : i8(bytes, start + GsmtapAt.Level);
    // airprobe leaves the sub-type of a frame uninitialised.
    this.subType = this.version === 1 && this.type === GsmtapType.Um ? 0 : bytes[start + GsmtapAt.SubType];
    this.subSlot = bytes[start + GsmtapAt.SubSlot];

    const straight = u32(bytes, start + GsmtapAt.FrameNumber);
    const mayBeSwapped = wasSwapped || straight >= HYPERFRAME;
    const swapped = mayBeSwapped ? swappedFrameNumber(bytes, start + GsmtapAt.FrameNumber) : HYPERFRAME;
    this.isSwapped = swapped < HYPERFRAME;
    this.frameNumber = this.isSwapped ? swapped : straight;
    this.readArfcn(u16(bytes, start + GsmtapAt.Arfcn));
    return true;
  }

  /** gr-gsm's test source swaps the ARFCN alone. */
  private readArfcn(straight: number): void {
    const swapped = swapped16(straight);
    const mustSwap = this.isSwapped || (straight & GsmtapMask.Arfcn) > LAST_ARFCN;
    const word = mustSwap && (swapped & GsmtapMask.Arfcn) <= LAST_ARFCN ? swapped : straight;
    this.arfcn = word & GsmtapMask.Arfcn;
    this.uplink = (word & GsmtapMask.Uplink) !== 0;
  }

  get isOnAir(): boolean {
    return this.timeslot < TIMESLOTS && this.frameNumber < HYPERFRAME;
  }

  get isSacch(): boolean {
    return (this.subType & GsmtapMask.Sacch) !== 0;
  }

  get channel(): GsmtapChannel {
    return this.subType & ~GsmtapMask.Sacch;
  }

  get isVoice(): boolean {
    return this.subType === GsmtapChannel.VoiceFull || this.subType === GsmtapChannel.VoiceHalf;
  }

  /** The channels that carry system information or paging. */
  get isCommon(): boolean {
    const { subType } = this;
    return subType === GsmtapChannel.Bcch || subType === GsmtapChannel.Ccch || subType === GsmtapChannel.Pch;
  }

  /** Whether the payload of a Um frame is LAPDm, after the layer 1 header on a SACCH. */
  get isDedicated(): boolean {
    return this.channel >= GsmtapChannel.Sdcch && this.channel <= GsmtapChannel.FacchHalf;
  }

  /** Null unless the Um frame is one of a traffic channel. */
  get rate(): Rate | null {
    const { channel } = this;
    if (channel === GsmtapChannel.FacchFull || channel === GsmtapChannel.VoiceFull) return 'full';
    return channel === GsmtapChannel.FacchHalf || channel === GsmtapChannel.VoiceHalf ? 'half' : null;
  }

  /** Null where the payload has a size that no burst has. gr-gsm's demappers put a channel type in the sub-type. */
  burstType(payloadLength: number): BurstType | null {
    const { subType } = this;
    if (payloadLength < BURST_BITS && payloadLength !== PACKED_BURST_BYTES) {
      if (subType === GsmtapBurst.Access) return BurstType.Access;
      return subType === GsmtapBurst.None && payloadLength === 0 ? BurstType.Nothing : null;
    }
    if (subType === GsmtapBurst.Access) return BurstType.Access;
    const isSynchronising = subType >= GsmtapBurst.FrequencyCorrection && subType <= GsmtapBurst.CompactSynchronisation;
    return isSynchronising || payloadLength >= 2 * BURST_BITS ? BurstType.Other : BurstType.Normal;
  }
}
