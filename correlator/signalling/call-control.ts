import type { CallProgress } from '../../dissectors/events';
import { Stops } from './stops';

/** Follows the calls of the mobile on one lchan. Speech is due while any of them is answered and not held. */
export class CallControl {
  readonly stops = new Stops();
  private readonly isActive = new Map<number, boolean>();
  /** A call that was answered on an earlier lchan, and has not been heard of here. */
  private hasUnseenCall = false;

  advance(time: number, { transaction, state }: CallProgress, carriesSpeech: boolean): void {
    if (this.isActive.size === 0) {
      // A SETUP on an lchan that already carries speech is a second call, which waits.
      this.hasUnseenCall = state === 'offered' && carriesSpeech;
      if (state === 'ringing' || state === 'answered' || state === 'retrieved') this.stops.set(-Infinity, true);
    } else if (!this.isActive.has(transaction) && (state === 'held' || state === 'cleared')) {
      this.hasUnseenCall = false;
    }
    this.isActive.set(transaction, state === 'answered' || state === 'retrieved');
    this.stops.set(time, !this.hasUnseenCall && ![...this.isActive.values()].includes(true));
  }
}
