import type { Flow, MediaOffer, SipMessage } from '../../dissectors/events';
import type { SipParties } from '../model';
import { type Claim, claimKey, Claims } from './claims';
import { Stops } from './stops';

const OFFERING_METHODS: readonly string[] = ['INVITE', 'UPDATE', 'ACK', 'PRACK'];
/** These ask for the request again, with a password. */
const CHALLENGES: readonly number[] = [401, 407];
/** Bounds the memory that calls without a BYE take. */
const MAX_OPEN_DIALOGS = 200_000;

interface Description {
  readonly isCallers: boolean;
  readonly offers: readonly MediaOffer[];
}

/** One SIP call. */
export class Dialog {
  readonly stops = new Stops();
  readonly claims: Claim<Dialog>[] = [];
  /** Oldest first, without those that were refused. */
  readonly descriptions: Description[] = [];
  /** In a request that has no final response yet. */
  proposed: Description | null = null;
  phase: 'unknown' | 'calling' | 'ringing' | 'answered' = 'unknown';
  hasRequest = false;
  /** Null if the capture began after it. */
  inviteTime: number | null = null;
  /** When its BYE came. */
  endTime = -Infinity;

  constructor(
    readonly callerTag: string,
    readonly parties: SipParties | null,
  ) {}

  get offers(): MediaOffer[] {
    return this.descriptions.flatMap(({ offers }) => offers);
  }

  /** The latest SDP of each party names an end of the flow. */
  endsWith({ source, destination }: Flow): boolean {
    const ends = [source, destination].map((end) => claimKey(end));
    return [true, false].every((isCallers) => {
      const latest = this.descriptions.findLast((description) => description.isCallers === isCallers);
      return latest?.offers.some(({ endpoint }) => ends.includes(claimKey(endpoint)));
    });
  }

  /** A party that holds a call may send music or nothing, so a hold excuses both directions. */
  get isHeld(): boolean {
    return [true, false].some((isCallers) => {
      const latest = this.descriptions.findLast((description) => description.isCallers === isCallers);
      return latest !== undefined && !latest.offers.some(({ sends, receives }) => sends && receives);
    });
  }
}

/** Follows SIP: whose a port is, what it takes, and when its call rings or is on hold. */
export class Dialogs {
  readonly ports = new Claims<Dialog>();
  private readonly open = new Map<string, Dialog>();

  sip(message: SipMessage): void {
    const { callId, method, status } = message;
    let dialog = this.open.get(callId);
    if (method === 'BYE' && dialog) return this.end(dialog, message);
    if (!OFFERING_METHODS.includes(method)) return;
    if (!dialog) {
      if (message.offers.length === 0 && method !== 'INVITE') return;
      if (this.open.size === MAX_OPEN_DIALOGS) this.open.clear();
      const { fromTag, fromUser: from, toUser: to } = message;
      this.open.set(callId, (dialog = new Dialog(fromTag, from || to ? { from, to } : null)));
    }

    if (status === null || status < 300) {
      this.describe(dialog, message);
      advance(dialog, message);
    } else if (dialog.phase === 'ringing' && method === 'INVITE' && !CHALLENGES.includes(status)) {
      return this.end(dialog, message);
    } else if (dialog.proposed !== null) {
      dialog.descriptions.splice(dialog.descriptions.indexOf(dialog.proposed), 1);
    }
    if (status !== null && status >= 200) dialog.proposed = null;
    dialog.stops.set(message.time, dialog.phase === 'ringing' || dialog.isHeld);
  }

  private describe(dialog: Dialog, { offers, status, method, fromTag, packet }: SipMessage): void {
    if (offers.length === 0) return;
    // A response keeps the From of its request.
    const description = { isCallers: (fromTag === dialog.callerTag) === (status === null), offers };
    dialog.descriptions.push(description);
    if (status === null && method !== 'ACK') dialog.proposed = description;
    for (const { endpoint } of offers) dialog.claims.push(this.ports.add(claimKey(endpoint), dialog, packet));
  }

  private end(dialog: Dialog, { callId, time, packet }: SipMessage): void {
    dialog.stops.set(time, true);
    dialog.endTime = time;
    for (const claim of dialog.claims) claim.endPacket = packet;
    this.open.delete(callId);
  }
}

/** A call rings only once a response shows that the tap would see its answer too. */
function advance(dialog: Dialog, { method, status, hasToTag, time }: SipMessage): void {
  dialog.hasRequest ||= status === null;
  if (method !== 'INVITE' || dialog.phase === 'answered') return;
  if (status === null) {
    if (!hasToTag) dialog.inviteTime ??= time;
    if (!hasToTag && dialog.phase === 'unknown') dialog.phase = 'calling';
  } else if (status < 200) {
    if (dialog.phase === 'calling') dialog.phase = 'ringing';
  } else {
    dialog.phase = 'answered';
  }
}
