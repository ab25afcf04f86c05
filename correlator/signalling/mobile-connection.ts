import type { ConnectionEvent, MobileIdentity, MobileRequest } from '../../dissectors/events';
import { PHONE_DIGITS } from '../imei';
import type { Subscriber } from '../model';
import type { TmsiDirectory, TmsiOwner } from './tmsi-directory';

/** One mobile from its request to its release, on however many channels. */
export class MobileConnection {
  /** When it asked for its call, or failing that for anything. */
  requestTime: number | null = null;
  /** When the last of its calls was cleared, and whether a failure was the reason. */
  clearing: { readonly time: number; readonly isFailure: boolean } | null = null;
  private hasAskedForCall = false;
  private readonly told: Record<MobileIdentity['kind'], string | null> = { imsi: null, tmsi: null, imei: null };
  private number: string | null = null;
  /** Who had the TMSI in an earlier connection. */
  private recalled: TmsiOwner | null = null;
  /** The TMSI under which it will come next time. */
  private heldTmsi: { readonly tmsi: string; readonly area: string | null } | null = null;
  /** By transaction. */
  private readonly isCallOpen = new Map<number, boolean>();

  constructor(private readonly directory: TmsiDirectory) {}

  get subscriber(): Subscriber | null {
    const subscriber = { ...this.told, imsi: this.imsi, number: this.number };
    return Object.values(subscriber).some((value) => value !== null) ? subscriber : null;
  }

  /** A TMSI that comes back in another handset may have been given to somebody else, out of the capture's sight. */
  private get imsi(): string | null {
    const { told, recalled } = this;
    if (told.imsi !== null || recalled === null) return told.imsi;
    const isOtherHandset = told.imei !== null && recalled.imei !== null && !isSameHandset(told.imei, recalled.imei);
    return isOtherHandset ? null : recalled.imsi;
  }

  /** It has given another identity of this kind. */
  contradicts(identity: MobileIdentity | null): boolean {
    return identity !== null && (this.told[identity.kind] ?? identity.text) !== identity.text;
  }

  advance({ step, time, isFromMobile }: ConnectionEvent, isOnTrafficChannel: boolean): void {
    if (step.type === 'request') this.request(step, time);
    else if (step.type === 'identity') this.told[step.identity.kind] ??= step.identity.text;
    else if (step.type === 'new-tmsi') {
      if (this.heldTmsi) this.directory.forget(this.heldTmsi.tmsi);
      this.heldTmsi = step.tmsi === null ? null : { tmsi: step.tmsi, area: step.area };
      this.told.tmsi ??= step.tmsi;
    } else if (step.type === 'call-control') {
      // Where the capture began in mid-call, a SETUP is that of a second call.
      const mayBeSecondCall = isOnTrafficChannel && !this.hasAskedForCall;
      if (!mayBeSecondCall && this.isCallOpen.size === 0) this.number = step.number;
      if (step.progress.state === 'offered' && isFromMobile && !isOnTrafficChannel) this.requestTime ??= time;
      this.advanceCall(step.progress.transaction, step.progress.state !== 'cleared', {
        time,
        isFailure: step.isFailure,
      });
      return;
    } else return;
    this.updateDirectory(time);
  }

  private request({ identity, isForCall, area }: MobileRequest, time: number): void {
    if (isForCall && !this.hasAskedForCall) this.requestTime = time;
    this.hasAskedForCall ||= isForCall;
    if (identity === null || this.told[identity.kind] !== null) return;
    this.told[identity.kind] = identity.text;
    if (identity.kind !== 'tmsi') return;
    const owner = this.directory.ownerOf(identity.text, time);
    // In a location update the TMSI may be another area's, where the same number is another person.
    if (area !== null && owner?.area !== area) return;
    this.recalled = owner;
    this.heldTmsi = { tmsi: identity.text, area: owner?.area ?? null };
  }

  private advanceCall(transaction: number, isOpen: boolean, clearing: MobileConnection['clearing']): void {
    const wasCleared = this.isCallOpen.get(transaction) === false;
    this.isCallOpen.set(transaction, isOpen);
    if ([...this.isCallOpen.values()].includes(true)) this.clearing = null;
    else if (!wasCleared) this.clearing = clearing;
  }

  private updateDirectory(time: number): void {
    const { heldTmsi, imsi } = this;
    if (heldTmsi === null) return;
    if (imsi === null) return this.directory.forget(heldTmsi.tmsi);
    const imei = this.told.imei ?? (imsi === this.recalled?.imsi ? this.recalled.imei : null);
    this.directory.tie(heldTmsi.tmsi, { imsi, imei, area: heldTmsi.area, time });
  }
}

/** An IMEI and an IMEISV share the model and the serial number. */
function isSameHandset(first: string, second: string): boolean {
  return first.slice(0, PHONE_DIGITS) === second.slice(0, PHONE_DIGITS);
}
