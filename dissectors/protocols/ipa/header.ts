// The IPA multiplex, which carries A-bis over TCP (osmo-bts, "OsmoBTS Abis Protocol Specification").
import { terminatedTextOf, u16 } from '../../bytes';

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
/** OML and RSL. */
export const IPA_PORTS = [3002, 3003];
/** Each identity starts with a 16-bit length, which counts the tag. */
export const IDENTITY_HEADER = 3;

export function looksLikeControl(bytes: Uint8Array, start: number, length: number): boolean {
  const type = bytes[start];
  if (type === IpaControl.IdentityRequest) return length >= 3 && bytes[start + 1] === 1;
  if (type === IpaControl.IdentityResponse) return length > IDENTITY_HEADER && bytes[start + 1] === 0;
  return length === 1 && (type <= IpaControl.Pong || type === IpaControl.IdentityAck);
}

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
