// Where layer 3 names a subscriber, a handset or the other party (TS 24.008 §9, TS 44.018 §9.1).
import { u32 } from '../../bytes';
import { Elements } from '../../elements';
import type { MobileIdentity } from '../../events';
import { Discriminator, messageKindOf, MessageKind } from './message-kinds';

/** §10.5.1.4. */
export const enum IdentityType {
  Imsi = 1,
  Imei = 2,
  Imeisv = 3,
  Tmsi = 4,
}

export const IDENTITY_TYPE_MASK = 0x07;
export const TMSI_BYTES = 4;
export const AREA_BYTES = 5;
const MOBILE_IDENTITY_TAG = 0x17;
/** A SIM without a TMSI holds this one. */
const NO_TMSI = 0xffffffff;

export const enum CallTag {
  Cause = 0x08,
  Signal = 0x34,
  ConnectedNumber = 0x4c,
  CallingNumber = 0x5c,
  CalledNumber = 0x5e,
  RedirectingNumber = 0x74,
}

const NUMBER_TAGS: readonly number[] = [
  CallTag.ConnectedNumber,
  CallTag.CallingNumber,
  CallTag.CalledNumber,
  CallTag.RedirectingNumber,
];

/** The value of a mobile identity element, or the four bytes of a TMSI alone. */
export interface IdentitySpan {
  readonly start: number;
  readonly end: number;
  readonly isBareTmsi: boolean;
}

interface IdentityLayout {
  /** From the message's start. */
  readonly at: number;
  /** What follows there, in order. */
  readonly parts: readonly ('classmark' | 'identity' | 'tagged-identity' | 'tmsi')[];
}

const AFTER_CLASSMARK: IdentityLayout = { at: 3, parts: ['classmark', 'identity'] };

const LAYOUTS = new Map<number, IdentityLayout>([
  [MessageKind.ServiceRequest, AFTER_CLASSMARK],
  [MessageKind.ReestablishmentRequest, AFTER_CLASSMARK],
  [MessageKind.PagingResponse, AFTER_CLASSMARK],
  [MessageKind.LocationUpdatingRequest, { at: 9, parts: ['identity'] }],
  [MessageKind.LocationUpdatingAccept, { at: 7, parts: ['tagged-identity'] }],
  [MessageKind.TmsiReallocation, { at: 7, parts: ['identity'] }],
  [MessageKind.Detach, { at: 3, parts: ['identity'] }],
  [MessageKind.IdentityResponse, { at: 2, parts: ['identity'] }],
  [MessageKind.CipheringComplete, { at: 2, parts: ['tagged-identity'] }],
  [MessageKind.Paging1, { at: 3, parts: ['identity', 'tagged-identity'] }],
  [MessageKind.Paging2, { at: 3, parts: ['tmsi', 'tmsi', 'tagged-identity'] }],
  [MessageKind.Paging3, { at: 3, parts: ['tmsi', 'tmsi', 'tmsi', 'tmsi'] }],
]);

export function identitySpansOf(bytes: Uint8Array, start: number, end: number): IdentitySpan[] {
  const layout = LAYOUTS.get(messageKindOf(bytes, start, end));
  if (!layout) return [];
  const spans: IdentitySpan[] = [];
  let at = start + layout.at;
  for (const part of layout.parts) {
    if (part === 'tagged-identity' && bytes[at++] !== MOBILE_IDENTITY_TAG) break;
    const isBareTmsi = part === 'tmsi';
    const length = isBareTmsi ? TMSI_BYTES : bytes[at++];
    if (at > end || at + length > end) break;
    if (part !== 'classmark' && length > 0) spans.push({ start: at, end: at + length, isBareTmsi });
    at += length;
  }
  return spans;
}

/** Low half of each byte first. The filler 15 ends them. */
function bcdDigits(bytes: Uint8Array, start: number, end: number, skipped: number): string {
  let digits = '';
  for (let half = 2 * start + skipped; half < 2 * end; half++) {
    const digit = '0123456789*#abc'.at((bytes[half >> 1] >> (4 * (half & 1))) & 0x0f);
    if (digit === undefined) break;
    digits += digit;
  }
  return digits;
}

/** Null for "no identity", and for one that is damaged. */
export function readIdentity(bytes: Uint8Array, { start, end, isBareTmsi }: IdentitySpan): MobileIdentity | null {
  const type = isBareTmsi ? IdentityType.Tmsi : bytes[start] & IDENTITY_TYPE_MASK;
  if (type === IdentityType.Tmsi) {
    if (!isBareTmsi && end - start !== 1 + TMSI_BYTES) return null;
    const tmsi = u32(bytes, end - TMSI_BYTES);
    return tmsi === NO_TMSI ? null : { kind: 'tmsi', text: `0x${tmsi.toString(16).padStart(8, '0')}` };
  }
  const text = bcdDigits(bytes, start, end, 1);
  if (type === IdentityType.Imsi) return /^\d{6,15}$/.test(text) ? { kind: 'imsi', text } : null;
  const isHandset = type === IdentityType.Imei || type === IdentityType.Imeisv;
  return isHandset && /^\d{14,16}$/.test(text) ? { kind: 'imei', text } : null;
}

/** The tagged elements of a call control message. A tag with its top bit set is a whole element. */
export function callElements(bytes: Uint8Array, start: number, end: number): Elements {
  const hasBareCause = messageKindOf(bytes, start, end) === MessageKind.Disconnect;
  const first = start + 2 + (hasBareCause && start + 2 < end ? 1 + bytes[start + 2] : 0);
  return new Elements(bytes, first, end, (tag) => {
    if (tag & 0x80) return 0;
    return tag === CallTag.Signal ? 1 : -1;
  });
}

/** Numbers and causes begin with one byte, or with two if the first lacks its top bit. */
export function afterFirstOctets(bytes: Uint8Array, start: number): number {
  return start + (bytes[start] & 0x80 ? 1 : 2);
}

/** §10.5.4.7 and §10.5.4.9. Empty where the number is withheld. */
export function readNumber({ bytes, start, end }: Elements): string {
  return start < end ? bcdDigits(bytes, afterFirstOctets(bytes, start), end, 0) : '';
}

/** A short message counts too: it has the number of its sender or its receiver. */
export function namesAnybody(bytes: Uint8Array, start: number, end: number): boolean {
  const kind = messageKindOf(bytes, start, end);
  if (kind === MessageKind.ShortMessageData) return true;
  if (kind >> 8 !== Discriminator.CallControl) {
    return identitySpansOf(bytes, start, end).some((span) => readIdentity(bytes, span) !== null);
  }
  for (const element = callElements(bytes, start, end); element.next();) {
    if (NUMBER_TAGS.includes(element.tag) && readNumber(element) !== '') return true;
  }
  return false;
}
