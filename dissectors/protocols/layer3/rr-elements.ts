// Information elements of TS 44.018 that RSL borrows.
import { masked, u16 } from '../../bytes';
import type { Lchan, MultiRate } from '../../events';

export const enum ChannelNumberMask {
  Type = 0xf8,
  Timeslot = 0x07,
}

/** The two bytes after the channel number (§10.5.2.5). */
export const enum ChannelDescriptionMask {
  TrainingSequence = 0xe000,
  Hops = 0x1000,
  Arfcn = 0x03ff,
  Maio = 0x0fc0,
  Hsn = 0x003f,
}

/** The first byte of a MultiRate configuration (§10.5.2.21aa). */
export const enum MultiRateMask {
  Version = 0xe0,
  NoNoiseSuppression = 0x10,
  HasStartMode = 0x08,
  StartMode = 0x03,
}

export const CHANNEL_DESCRIPTION_BYTES = 3;
const TCH_F = 0b00001;
const TCH_H = 0b00010;
export const NARROWBAND_VERSION = 1;
const MAX_ACTIVE_MODES = 4;

/** By channel number. Made once, as every message of RSL names its channel. */
const TRAFFIC_CHANNELS = Array.from({ length: 256 }, (_, channelNumber): Lchan | null => {
  const type = masked(channelNumber, ChannelNumberMask.Type);
  const timeslot = channelNumber & ChannelNumberMask.Timeslot;
  if (type === TCH_F) return { timeslot, subchannel: 0, rate: 'full' };
  return (type & ~1) === TCH_H ? { timeslot, subchannel: type & 1, rate: 'half' } : null;
});

/** Null unless the channel number, of RSL or of a channel description, is that of a traffic channel. */
export function trafficChannelOf(channelNumber: number): Lchan | null {
  return TRAFFIC_CHANNELS[channelNumber] ?? null;
}

/** The first code of each kind of channel, and how many sub-channels follow it. */
const CHANNEL_CODES = {
  full: [TCH_F, 1],
  half: [TCH_H, 2],
  sdcch4: [0b00100, 4],
  sdcch8: [0b01000, 8],
} as const;

export function channelNumberOf(kind: keyof typeof CHANNEL_CODES, subchannel: number, timeslot: number): number {
  const [first, subchannels] = CHANNEL_CODES[kind];
  return ((first + (subchannel % subchannels)) << 3) | timeslot;
}

/** A TCH or an SDCCH. */
export function isDedicatedChannel(channelNumber: number): boolean {
  const [first, subchannels] = CHANNEL_CODES.sdcch8;
  const type = masked(channelNumber, ChannelNumberMask.Type);
  return type >= TCH_F && type < first + subchannels;
}

interface ChannelDescription {
  readonly lchan: Lchan | null;
  /** One of these two is null. */
  readonly arfcn: number | null;
  readonly sequence: { readonly maio: number; readonly hsn: number } | null;
}

export function readChannelDescription(bytes: Uint8Array, at: number): ChannelDescription {
  const lchan = trafficChannelOf(bytes[at]);
  const word = u16(bytes, at + 1);
  if ((word & ChannelDescriptionMask.Hops) === 0) {
    return { lchan, arfcn: word & ChannelDescriptionMask.Arfcn, sequence: null };
  }
  const sequence = { maio: masked(word, ChannelDescriptionMask.Maio), hsn: word & ChannelDescriptionMask.Hsn };
  return { lchan, arfcn: null, sequence };
}

export function activeModesOf(modeBits: number): number[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].filter((frameType) => (modeBits >> frameType) & 1);
}

/** Null for AMR-WB, and for a set that no channel can have. */
export function readMultiRate(bytes: Uint8Array, start: number, end: number): MultiRate | null {
  if (end - start < 2 || masked(bytes[start], MultiRateMask.Version) !== NARROWBAND_VERSION) return null;
  const codecSet = activeModesOf(bytes[start + 1]);
  if (codecSet.length === 0 || codecSet.length > MAX_ACTIVE_MODES) return null;
  // The implicit rule of TS 45.009 §3.4.3.
  const implicitIndex = codecSet.length === MAX_ACTIVE_MODES ? 1 : 0;
  const index = bytes[start] & MultiRateMask.HasStartMode ? bytes[start] & MultiRateMask.StartMode : implicitIndex;
  return { codecSet, startIndex: Math.min(index, codecSet.length - 1) };
}
