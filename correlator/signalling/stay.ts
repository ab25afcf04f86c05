import type { ChannelPlace, MoveCommand, Tuning } from '../../dissectors/events';
import type { Ending } from '../model';
import type { MobileConnection } from './mobile-connection';

/** After DISCONNECT the network may play an announcement for 30 s (T306 of TS 24.008). */
const LONGEST_CLEARING_SECONDS = 35;

/** A mobile has been told to go to another channel, and has not come back. */
export interface Move {
  readonly command: MoveCommand;
  readonly from: ChannelPlace;
  readonly connection: MobileConnection;
  readonly time: number;
  /** Null while the capture does not show which channel is meant. */
  target: Stay | null;
}

/** One mobile's time on one SDCCH or TCH. */
export class Stay {
  /** Null for a channel that GSMTAP has assigned and not yet shown. */
  place: ChannelPlace | null = null;
  /** From RSL's activation. */
  activation: (Tuning & { readonly handoverReference: number | null }) | null = null;
  /** What brought the mobile here; null if the capture does not show it. */
  origin: 'request' | 'move' | null = null;
  /** When the mobile was first heard here. */
  arrivalTime: number | null = null;
  lastTime: number;
  move: Move | null = null;
  /** When the BTS lost the mobile, unless it has been heard since. */
  failureTime: number | null = null;
  dismissal: { readonly time: number; readonly isFailure: boolean } | null = null;
  isReleased = false;

  constructor(
    public connection: MobileConnection,
    readonly firstTime: number,
  ) {
    this.lastTime = firstTime;
  }

  /** When the mobile was told to leave. */
  get leavingTime(): number | null {
    return this.move?.time ?? this.dismissal?.time ?? null;
  }

  get isVacant(): boolean {
    return this.origin === null && this.arrivalTime === null;
  }

  /** `lastHeard` is when the channel's speech ends. */
  endingAt(lastHeard: number): Ending | null {
    const { move, failureTime, dismissal } = this;
    if (move) return this.endingOfMove(move);
    // The mobile never came, and the call may have gone on where it was.
    if (this.origin === 'move' && this.arrivalTime === null && this.activation !== null && !dismissal) return null;
    const { clearing } = this.connection;
    const end = failureTime ?? dismissal?.time ?? lastHeard;
    const isClearedFirst = clearing !== null && clearing.time <= (failureTime ?? Infinity);
    if (isClearedFirst && end - clearing.time < LONGEST_CLEARING_SECONDS) {
      return clearing.isFailure ? 'dropped' : 'normal';
    }
    if (dismissal && dismissal.time <= end) return dismissal.isFailure ? 'dropped' : 'normal';
    return failureTime === null ? null : 'dropped';
  }

  private endingOfMove({ target }: Move): Ending | null {
    if (target !== null && target.arrivalTime !== null) {
      return 'handover';
    }
    if (target?.isReleased || this.failureTime !== null) return 'dropped';
    // The new channel is not in the capture. GSMTAP shows no release, but it would show the mobile's return.
    return this.isReleased || !this.place?.link ? 'handover' : null;
  }
}
