// The IPA multiplex, which carries A-bis over TCP (osmo-bts, "OsmoBTS Abis Protocol Specification").
import { terminatedTextOf, u16 } from '../bytes';
import { isMgcp } from '../sdp';
import { type Framing, INCOMPLETE, NO_MESSAGE } from '../tcp/framing';
import { looksLikeOml } from './oml';
import { looksLikeRsl } from './rsl';

export const enum IpaAt {
  Length = 0,
  Stream = 2,
  Payload = 3,
}

export const enum IpaStream {
  /** Streams up to this one are RSL, numbered by TRX. */
  LastRsl = 0x1f,
  OldMgcp = 0xfc,
  Sccp = 0xfd,
  Control = 0xfe,
  Oml = 0xff,
  Osmocom = 0xee,
}

export const enum IpaControl {
  Ping = 0x00,
  Pong = 0x01,
  IdentityRequest = 0x04,
  IdentityResponse = 0x05,
  IdentityAck = 0x06,
}

export const IPA_TAG_UNIT_ID = 0x08;
/** In the first byte of an Osmocom extension. */
export const IPA_EXTENSION_MGCP = 0x01;
/** OML and RSL. */
export const IPA_PORTS = [3002, 3003];
/** Each identity starts with a 16-bit length, which counts the tag. */
export const IDENTITY_HEADER = 3;

function isKnownStream(stream: number): boolean {
  return stream <= IpaStream.LastRsl || stream >= IpaStream.OldMgcp || stream === IpaStream.Osmocom;
}

function looksLikeControl(bytes: Uint8Array, start: number, length: number): boolean {
  const type = bytes[start];
  if (type === IpaControl.IdentityRequest) return length >= 3 && bytes[start + 1] === 1;
  if (type === IpaControl.IdentityResponse) return length > IDENTITY_HEADER && bytes[start + 1] === 0;
  return length === 1 && (type <= IpaControl.Pong || type === IpaControl.IdentityAck);
}

/** Whether the content agrees with the header, as chance would rarely have it. */
function isSureStart(bytes: Uint8Array, at: number, end: number): boolean {
  const start = at + IpaAt.Payload;
  if (start >= end) return false;
  const length = u16(bytes, at);
  const stream = bytes[at + IpaAt.Stream];
  if (stream === IpaStream.Control) return looksLikeControl(bytes, start, length);
  if (stream === IpaStream.Oml) return looksLikeOml(bytes, start, length);
  if (stream === IpaStream.OldMgcp) return isMgcp(bytes, start, end, true);
  if (stream === IpaStream.Osmocom) return bytes[start] === IPA_EXTENSION_MGCP && isMgcp(bytes, start + 1, end, true);
  return stream <= IpaStream.LastRsl && looksLikeRsl(bytes, start, length, end);
}

/** Where the run of messages from `start` ends, which may be past `end`; -1 if one of them is in doubt. */
function endOfSureMessages(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  do {
    if (!isSureStart(bytes, at, end)) return -1;
    at += IpaAt.Payload + u16(bytes, at);
  } while (at + IpaAt.Payload + 3 <= end);
  return at;
}

/** Strict enough for any port. */
export function isWholeIpa(bytes: Uint8Array, start: number, end: number): boolean {
  return endOfSureMessages(bytes, start, end) === end;
}

export const IPA_FRAMING: Framing = {
  lengthAt(bytes, start, end) {
    if (start + IpaAt.Payload > end) return INCOMPLETE;
    return isKnownStream(bytes[start + IpaAt.Stream]) ? IpaAt.Payload + u16(bytes, start) : NO_MESSAGE;
  },
  firstMessageIn(bytes, start, end) {
    // Segments nearly always start with a message; further in, a look-alike inside another message is likelier.
    if (isSureStart(bytes, start, end)) return start;
    for (let at = start + 1; at < end; at++) {
      const next = at + IpaAt.Payload + u16(bytes, at);
      if (next <= end && isSureStart(bytes, at, end) && (next === end || isSureStart(bytes, next, end))) return at;
    }
    return -1;
  },
};

export interface Identity {
  readonly tag: number;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The entries of an identity response, whose type byte is at `start`. */
export function readIdentities(bytes: Uint8Array, start: number, end: number): Identity[] {
  const identities: Identity[] = [];
  for (let at = start + 1; at + IDENTITY_HEADER <= end;) {
    const entryEnd = at + 2 + u16(bytes, at);
    if (entryEnd < at + IDENTITY_HEADER || entryEnd > end) break;
    const text = terminatedTextOf(bytes, at + IDENTITY_HEADER, entryEnd);
    identities.push({ tag: bytes[at + 2], text, start: at, end: entryEnd });
    at = entryEnd;
  }
  return identities;
}
