import { u16 } from '../../bytes';
import { type Framing, INCOMPLETE, NO_MESSAGE } from '../../reading/framing';
import type { IpaStreams } from './carried';
import { IpaAt, IpaStream, looksLikeControl } from './header';

/** Fewer bytes of a message cannot show what it is. */
const SHORTEST_SURE_MESSAGE = 3;

export class IpaFraming implements Framing {
  constructor(private readonly streams: IpaStreams) {}

  lengthAt(bytes: Uint8Array, start: number, end: number): number {
    if (start + IpaAt.Payload > end) return INCOMPLETE;
    return this.streams.isKnown(bytes[start + IpaAt.Stream]) ? IpaAt.Payload + u16(bytes, start) : NO_MESSAGE;
  }

  firstMessageIn(bytes: Uint8Array, start: number, end: number): number {
    // Segments nearly always start with a message; further in, a look-alike inside another message is likelier.
    if (this.isSureStart(bytes, start, end)) return start;
    for (let at = start + 1; at < end; at++) {
      const next = at + IpaAt.Payload + u16(bytes, at);
      if (next > end || !this.isSureStart(bytes, at, end)) continue;
      if (next === end || this.isSureStart(bytes, next, end)) return at;
    }
    return -1;
  }

  /** Whether sure messages fill the bytes exactly, which is strict enough for any port. */
  isWhole(bytes: Uint8Array, start: number, end: number): boolean {
    let at = start;
    do {
      if (!this.isSureStart(bytes, at, end)) return false;
      at += IpaAt.Payload + u16(bytes, at);
    } while (at + IpaAt.Payload + SHORTEST_SURE_MESSAGE <= end);
    return at === end;
  }

  /** Whether the content agrees with the header, as chance would rarely have it. */
  private isSureStart(bytes: Uint8Array, at: number, end: number): boolean {
    const start = at + IpaAt.Payload;
    if (start >= end) return false;
    const length = u16(bytes, at);
    if (bytes[at + IpaAt.Stream] === IpaStream.Control) return looksLikeControl(bytes, start, length);
    const carried = this.streams.carriedAt(bytes, at);
    return carried?.looksLike?.(bytes, at + carried.offset, IpaAt.Payload + length - carried.offset, end) ?? false;
  }
}
