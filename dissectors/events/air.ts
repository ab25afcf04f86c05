// Bursts and frames of the radio interface.
import type { Rate } from '../frame';
import type { BitFormat, BurstType } from './burst-format';
import type { Observed } from './observed';

/** One radio carrier as a source shows it. There is one object for each, with ids counted from 0. */
export interface Carrier {
  readonly id: number;
  readonly source: 'trxd' | 'gsmtap' | 'log';
  /** TRXD: the address of the BTS's end. GSMTAP and logs: that of the sender, or '' in a file without IP. */
  readonly host: string;
  /** TRXD and logs. */
  readonly trx: number | null;
  /** From GSMTAP, or from TRXC once it has been seen. */
  readonly arfcn: number | null;
  /** TRXD only: a phone drives the transceiver, not a BTS. */
  readonly isPhone?: boolean;
  /** It stands for one channel of a DSP trace, which names no timeslot. `place` is text from the input. */
  readonly trace?: { readonly label: string; readonly place: string };
}

export interface OnAir extends Observed {
  carrier: Carrier;
  timeslot: number;
  uplink: boolean;
  /** As on the wire: below 2 715 648. */
  frameNumber: number;
}

/** Reused. */
export interface Burst extends OnAir {
  type: BurstType;
  /** In dBm; 0 where the source gives none. */
  level: number;
  /** The source has a record for every slot, so a missing one was dropped: uplink TRXD from version 1. */
  everySlotReported: boolean;
  /** One byte a bit, from `bytes[start]`. */
  bytes: Uint8Array;
  start: number;
  format: BitFormat;
}

/** The GSMTAP voice types, with the values of the type byte. */
export const enum VoiceType {
  HalfRate,
  FullRate,
  Enhanced,
  Amr,
  SidBad,
  Onset,
  Ratscch,
  SidUpdateInh,
  SidFirstP1,
  SidFirstP2,
  SidFirstInh,
  RatscchMarker,
  RatscchData,
}

/** Reused. A GSMTAP voice frame. */
export interface VoiceFrame extends OnAir {
  rate: Rate;
  subchannel: number;
  type: VoiceType;
  /** For the types that name a codec: an RTP payload, which for AMR is octet-aligned, at `bytes[start..end)`. */
  bytes: Uint8Array;
  start: number;
  end: number;
}

/** Reused. A FACCH or SACCH block of a traffic channel, decoded by whoever sent the GSMTAP. */
export interface ControlBlock extends OnAir {
  rate: Rate;
  subchannel: number;
  type: 'facch' | 'sacch';
  /** An empty LAPDm fill frame. */
  isFill: boolean;
}
