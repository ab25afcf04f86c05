// What a BTS's log says about DTX. None of it is free text: every name is one of those listed here.
import type { FrameKind, LeadIn, Rate } from '../frame';
import type { Carrier } from './air';
import type { Observed } from './observed';

/** Of OsmoBTS's state machine for downlink DTX. */
export const DOWNLINK_EVENTS = [
  'Voice',
  'ONSET',
  'FACCH',
  'Complete',
  'FIRST P1->P2',
  'Inhibit',
  'SID-FIRST',
  'SID-UPDATE',
] as const;

export const DOWNLINK_STATES = [
  'Voice',
  'FACCH',
  'SID-FIRST (P1)',
  'SID-FIRST (P2)',
  'SID-UPDATE (NoInh)',
  'SID-UPDATE (AMR/HR)',
  'ONSET (SPEECH)',
  'ONSET (FACCH)',
  'SID-FIRST (Inh, SPEECH)',
  'SID-FIRST (Inh, FACCH)',
  'SID-UPDATE (Inh, SPEECH)',
  'SID-UPDATE (Inh, FACCH)',
  'ONSET (SPEECH, Rec)',
  'ONSET (FACCH, Rec)',
  'SID-FIRST (Inh, SPEECH, Rec)',
  'SID-FIRST (Inh, FACCH, Rec)',
  'SID-UPDATE (Inh, SPEECH, Rec)',
  'SID-UPDATE (Inh, FACCH, Rec)',
] as const;

export type DownlinkEvent = (typeof DOWNLINK_EVENTS)[number];
export type DownlinkState = (typeof DOWNLINK_STATES)[number];

/** The PHY's word on one period. */
export type PhyStatement =
  /** An octet-aligned payload with its CMR byte, which may be of any codec. */
  | { readonly type: 'payload'; readonly payload: Uint8Array }
  | { readonly type: 'frame'; readonly kind: FrameKind }
  /** No frame: a pause, or one that could not be decoded. */
  | { readonly type: 'empty' }
  /** No frame here, and one starts in the next period. `isInserted`: the DSP was not given it, and put it in itself. */
  | { readonly type: 'lead-in'; readonly leadIn: LeadIn; readonly isInserted?: boolean }
  /** The DSP was given a half-rate SID_FIRST as plain AMR, and not as its two parts. */
  | { readonly type: 'unsplit-sid' };

export type MachineStatement =
  | {
      readonly type: 'event';
      readonly state: DownlinkState;
      readonly event: DownlinkEvent;
      readonly isRefused: boolean;
    }
  | { readonly type: 'change'; readonly state: DownlinkState; readonly to: DownlinkState; readonly isRefused: boolean };

/** `ready-to-send` only tells which period the state machine's next lines are about. */
export type LogStatement = PhyStatement | MachineStatement | { readonly type: 'ready-to-send' };

/** `dsp` is the log of a sysmoBTS, Litecell 1.5 or OC-2G, `trace` a trace of its DSP, and `list` is made from one. */
export type LogDialect = 'dsp' | 'trx' | 'trace' | 'list';

export interface LogReport extends Observed {
  readonly dialect: LogDialect;
  readonly carrier: Carrier;
  /** A trace names none, and has a carrier for each channel instead. */
  readonly timeslot: number;
  readonly subchannel: number;
  /** Null where the line does not tell. */
  readonly rate: Rate | null;
  readonly uplink: boolean | null;
  readonly frameNumber: number | null;
  /** The statement is about a period so many before that of the frame number. */
  readonly periodsLate: number;
  /** From 0 to 1. */
  readonly bitErrorRate: number | null;
  readonly statement: LogStatement;
}
