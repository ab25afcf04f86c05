// What layer 3, and the link below it, tell of a mobile's connection on any dedicated channel.
import type { Observed } from './observed';
import type { CallProgress, Hopping, RslLink } from './signalling';

export interface MobileIdentity {
  /** An IMEISV counts as `imei`. */
  readonly kind: 'imsi' | 'tmsi' | 'imei';
  /** Digits, or for a TMSI `0x` and eight hexadecimal ones. */
  readonly text: string;
}

/** At most one of the two is known. */
export interface Tuning {
  readonly arfcn: number | null;
  readonly sequence: Pick<Hopping, 'maio' | 'hsn'> | null;
}

/** An SDCCH or a TCH, as RSL or GSMTAP shows it. */
export interface ChannelPlace {
  /** Null in GSMTAP. */
  readonly link: RslLink | null;
  /** Equal for the channels of one BTS, or of one sender of GSMTAP. */
  readonly site: string;
  /** GSMTAP only. */
  readonly arfcn: number | null;
  /** The kind of channel, its sub-channel and its timeslot, as TS 48.058 §9.3.1 codes them. */
  readonly channelNumber: number;
}

/** An ASSIGNMENT COMMAND or a HANDOVER COMMAND. */
export interface MoveCommand extends Tuning {
  readonly type: 'move';
  readonly channelNumber: number;
  /** Null in an assignment, which stays in its cell. */
  readonly handoverReference: number | null;
}

/** A service request, a paging response, a location update or a detach. */
export interface MobileRequest {
  readonly type: 'request';
  readonly identity: MobileIdentity | null;
  readonly isForCall: boolean;
  /** In a location update: the area that gave the TMSI. */
  readonly area: string | null;
}

export type ConnectionStep =
  | (Tuning & { readonly type: 'activated'; readonly handoverReference: number | null })
  | MobileRequest
  | { readonly type: 'identity'; readonly identity: MobileIdentity }
  /** Null takes the TMSI away. */
  | { readonly type: 'new-tmsi'; readonly tmsi: string | null; readonly area: string }
  | {
      readonly type: 'call-control';
      readonly progress: CallProgress;
      /** The other party's, in a SETUP. */
      readonly number: string | null;
      /** It clears the call because the network failed. */
      readonly isFailure: boolean;
    }
  | MoveCommand
  /** The mobile has come to the channel, or back to it, without saying who it is. */
  | { readonly type: 'link-up' }
  | { readonly type: 'move-complete' | 'move-failed' }
  /** The BTS no longer hears the mobile. */
  | { readonly type: 'link-failed' }
  /** RR's CHANNEL RELEASE. */
  | { readonly type: 'dismissed'; readonly isFailure: boolean }
  /** The BTS has switched the channel off. */
  | { readonly type: 'released' };

export interface ConnectionEvent extends Observed {
  readonly place: ChannelPlace;
  readonly step: ConnectionStep;
  readonly isFromMobile: boolean;
  /** The message came with the set-up of the link, so it is the first of a connection. */
  readonly isInitial: boolean;
}

/** Whether mobiles are to use DTX (TS 44.018 §10.5.2.3). No message tells them of the downlink's. */
export type UplinkDtx = 'may' | 'shall' | 'shall-not';

/** From SYSTEM INFORMATION TYPE 3 or 6. */
export interface CellOptions extends Pick<ChannelPlace, 'link' | 'site' | 'arfcn'> {
  /** Type 6 is what a mobile in a call obeys. */
  readonly isOnSacch: boolean;
  /** The cell's carriers, where GSMTAP has shown them. */
  readonly arfcns: readonly number[];
  readonly dtx: { readonly full: UplinkDtx; readonly half: UplinkDtx };
}
