// Turns the bursts of one timeslot into the periods of the speech channels on it. kernel/assembly/ does the work.
import type { Burst } from '../events';
import { BurstBacklog, writeBurst } from './kernel/burst-backlog';
import { BURST_SIZE, SETTINGS_SIZE } from './kernel/exchange';
import { countTowardsHelp } from './kernel/helper-offer';
import { readPeriods } from './kernel/read-periods';
import { kernel } from './kernel/wasm';
import { writeSettings } from './kernel/write-settings';
import type { PeriodSink, ReceiverSettings } from './types';

/** All that a receiver holds of the kernel's memory. */
class Holdings {
  /** One is filled while the other is decoded. Most timeslots carry no call, and need neither. */
  filling: BurstBacklog | null = null;
  handedOver: BurstBacklog | null = null;

  constructor(readonly receiver: number) {}

  free(): void {
    const { exports, jobQueue } = kernel();
    exports.freeReceiver(jobQueue, this.receiver);
    this.filling?.free();
    this.handedOver?.free();
  }
}

/** A live capture may be dropped without an end. */
const abandoned = new FinalizationRegistry<Holdings>((holdings) => holdings.free());

/** Where a single burst, or settings, are handed to the kernel. */
let tray = 0;

/** Frame numbers are unwrapped, and must rise from one burst to the next. */
export class TimeslotReceiver {
  private readonly kernel = kernel();
  private readonly held: Holdings;
  /** The periods of some bursts are yet to be reported, whether they have been decoded or not. */
  private isHandedOver = false;
  private isFinished = false;

  constructor(
    timeslot: number,
    uplink: boolean,
    private readonly sink: PeriodSink,
  ) {
    tray ||= this.kernel.allocate(Math.max(BURST_SIZE, SETTINGS_SIZE));
    this.held = new Holdings(this.kernel.exports.createReceiver(timeslot, Number(uplink)));
    abandoned.register(this, this.held, this.held);
  }

  /** Decodes a burst at once. */
  push(burst: Burst, frameNumber: number): void {
    this.catchUp();
    writeBurst(this.kernel, tray, burst, frameNumber);
    this.report(this.kernel.exports.receive(this.held.receiver, tray, 1));
  }

  /** Keeps a burst for later, which costs less. Returns true if `handOver` or `catchUp` must follow. */
  collect(burst: Burst, frameNumber: number): boolean {
    return (this.held.filling ?? this.addBacklog()).add(burst, frameNumber);
  }

  /**
   * Reports the periods of the bursts that were handed over last time, and has those collected since then decoded.
   * Another thread may do that meanwhile. The sink sees no difference.
   */
  handOver(): void {
    const { kernel, held } = this;
    const backlog = held.filling;
    this.reportHandedOver();
    if (backlog === null || backlog.count === 0) return;
    countTowardsHelp(kernel, backlog.count);
    if (kernel.exports.handOver(kernel.jobQueue, held.receiver, backlog.address, backlog.count)) {
      held.filling = held.handedOver;
      held.handedOver = backlog;
    }
    backlog.count = 0;
    this.isHandedOver = true;
  }

  /** Reports all that the bursts so far can tell: first those that were handed over, then those that were collected. */
  catchUp(): void {
    this.checkUnfinished();
    this.handOver();
    this.reportHandedOver();
  }

  /** Says what is known of a sub-channel from now on. Null releases it. */
  configure(subchannel: number, settings: ReceiverSettings | null): void {
    this.catchUp();
    if (settings) writeSettings(this.kernel, tray, settings);
    this.report(this.kernel.exports.configure(this.held.receiver, subchannel, settings ? tray : 0));
  }

  /** Reports all that is pending, and gives its memory back. No call may follow. */
  finish(): void {
    this.catchUp();
    this.report(this.kernel.exports.finish(this.held.receiver));
    this.discard();
  }

  /** Gives its memory back without a report. No call may follow. */
  discard(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    this.isHandedOver = false;
    abandoned.unregister(this.held);
    this.held.free();
    this.held.filling = this.held.handedOver = null;
  }

  private addBacklog(): BurstBacklog {
    this.checkUnfinished();
    return (this.held.filling = new BurstBacklog(this.kernel));
  }

  /** Its memory may be another receiver's by now. */
  private checkUnfinished(): void {
    if (this.isFinished) throw new Error('The receiver is finished.');
  }

  private reportHandedOver(): void {
    if (!this.isHandedOver) return;
    this.isHandedOver = false;
    this.report(this.kernel.exports.complete(this.kernel.jobQueue, this.held.receiver));
  }

  private report(count: number): void {
    if (count > 0) readPeriods(this.kernel, this.kernel.exports.periodsOf(this.held.receiver), count, this.sink);
  }
}
