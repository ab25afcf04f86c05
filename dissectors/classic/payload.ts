// FR, EFR and HR in RTP. Given the codec, each payload tells its format by its length and its first bits.
import { masked } from '../bytes';
import { FrameKind } from '../frame';
import type { ClassicCodec } from './codecs';

export type ClassicFormat = 'RFC 3551' | 'TS 101 318' | 'RFC 5993' | 'TW-TS-001' | 'TW-TS-002';

/** The first byte of TW-TS-001. */
export const enum ExtensionMask {
  Signature = 0xf0,
  DownlinkDtx = 0x08,
  NoData = 0x04,
  BadFrame = 0x02,
  TimeAlignment = 0x01,
}
export const EXTENSION_SIGNATURE = 0xe0;

/** An entry of the table of contents of RFC 5993. TW-TS-002 gives a meaning to the bits that are reserved there. */
export const enum EntryMask {
  More = 0x80,
  Type = 0x70,
  DownlinkDtx = 0x08,
  TimeAlignment = 0x01,
  Reserved = 0x0f,
}

export const enum EntryType {
  Speech = 0,
  InvalidSid = 1,
  Sid = 2,
  BadFrame = 6,
  NoData = 7,
}

/** More than a second of speech in one packet is no real sender's doing. */
const MOST_FRAMES = 64;
export const NO_BITS = -1;

/** A payload, parsed in place. One object serves many packets. */
export class ClassicPayload {
  format: ClassicFormat = 'RFC 3551';
  frameCount = 0;
  readonly kinds = new Uint8Array(MOST_FRAMES);
  /** Where each frame starts among the packet's bytes, or `NO_BITS`. */
  readonly starts = new Int32Array(MOST_FRAMES);

  /** False if the payload is in no format of the codec. */
  parse(codec: ClassicCodec, bytes: Uint8Array, start: number, end: number): boolean {
    this.frameCount = 0;
    if (start >= end) return false;
    if (codec.signature === null) {
      const hasEntries = end - start !== codec.frameBytes && this.parseEntries(codec, bytes, start, end);
      return hasEntries || this.parseBare(codec, bytes, start, end);
    }
    const isExtended = (bytes[start] & ExtensionMask.Signature) === EXTENSION_SIGNATURE;
    return isExtended ? this.parseExtended(codec, bytes, start, end) : this.parseBare(codec, bytes, start, end);
  }

  /** Of a speech frame or a valid SID; 0 for any other. */
  fingerprintOf(codec: ClassicCodec, bytes: Uint8Array, frame: number): number {
    const kind: FrameKind = this.kinds[frame];
    if (kind !== FrameKind.Speech && kind !== FrameKind.Sid) return 0;
    const start = this.starts[frame];
    return codec.layoutOf(bytes, start).fingerprintOf(kind === FrameKind.Sid, bytes, start);
  }

  private parseBare(codec: ClassicCodec, bytes: Uint8Array, start: number, end: number): boolean {
    const { frameBytes, signature } = codec;
    this.format = signature === null ? 'TS 101 318' : 'RFC 3551';
    this.frameCount = 0;
    if ((end - start) % frameBytes !== 0 || end - start > MOST_FRAMES * frameBytes) return false;
    for (let at = start; at < end; at += frameBytes) {
      if (signature !== null && bytes[at] >> 4 !== signature) return false;
      this.add(isBlank(bytes, at, frameBytes) ? FrameKind.SpeechBad : codec.kindOf(bytes, at), at);
    }
    return true;
  }

  private parseExtended(codec: ClassicCodec, bytes: Uint8Array, start: number, end: number): boolean {
    const header = bytes[start];
    if (header & ExtensionMask.NoData) {
      if (end - start !== 1) return false;
      this.add(FrameKind.NoData, NO_BITS);
    } else {
      if (end - start !== 1 + codec.frameBytes || !this.parseBare(codec, bytes, start + 1, end)) return false;
      // TS 46.031 §6.1.1: a SID that is marked as bad is an invalid one.
      const isSid = this.kinds[0] === FrameKind.Sid || this.kinds[0] === FrameKind.SidInvalid;
      if (header & ExtensionMask.BadFrame) this.kinds[0] = isSid ? FrameKind.SidInvalid : FrameKind.SpeechBad;
    }
    this.format = 'TW-TS-001';
    return true;
  }

  private parseEntries(codec: ClassicCodec, bytes: Uint8Array, start: number, end: number): boolean {
    let entries = 1;
    while (start + entries < end && bytes[start + entries - 1] & EntryMask.More) entries++;
    if (entries > MOST_FRAMES || bytes[start + entries - 1] & EntryMask.More) return false;

    this.format = 'RFC 5993';
    let at = start + entries;
    for (let entry = start; entry < start + entries; entry++) {
      const type: EntryType = masked(bytes[entry], EntryMask.Type);
      const isExtended = type === EntryType.InvalidSid || type === EntryType.BadFrame;
      if (isExtended || bytes[entry] & EntryMask.Reserved) this.format = 'TW-TS-002';
      // An invalid SID may keep its bits, and older versions of osmo-bts-trx pad "no data" to a whole frame.
      const hasBits = type === EntryType.NoData || type === EntryType.InvalidSid ? entries === 1 && at < end : true;
      if (hasBits && at + codec.frameBytes > end) return false;
      const kind = kindOfEntry(codec, type, bytes, hasBits ? at : NO_BITS);
      if (kind === FrameKind.Unknown) return false;
      this.add(kind, hasBits ? at : NO_BITS);
      if (hasBits) at += codec.frameBytes;
    }
    return at === end;
  }

  private add(kind: FrameKind, start: number): void {
    this.kinds[this.frameCount] = kind;
    this.starts[this.frameCount++] = start;
  }
}

/** `Unknown` for a reserved type. */
function kindOfEntry(codec: ClassicCodec, type: EntryType, bytes: Uint8Array, start: number): FrameKind {
  switch (type) {
    // Some senders call every frame speech.
    case EntryType.Speech:
      return codec.kindOf(bytes, start);
    case EntryType.Sid:
      return FrameKind.Sid;
    case EntryType.InvalidSid:
      return FrameKind.SidInvalid;
    case EntryType.BadFrame:
      return FrameKind.SpeechBad;
    case EntryType.NoData:
      return start === NO_BITS ? FrameKind.NoData : FrameKind.SpeechBad;
    default:
      return FrameKind.Unknown;
  }
}

/** Older versions of osmo-bts-trx send zeros for a bad frame, which in FR would read as a SID. */
function isBlank(bytes: Uint8Array, start: number, length: number): boolean {
  let at = start + 1;
  while (at < start + length && bytes[at] === 0) at++;
  return at === start + length && (bytes[start] & 0x0f) === 0;
}
