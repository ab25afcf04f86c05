import type { Observed } from '../events';

/** More bytes are needed to tell the length. */
export const INCOMPLETE = 0;
export const NO_MESSAGE = -1;

/** How a protocol divides a TCP stream into messages. */
export interface Framing {
  /** The whole length of the message at `start`, which may reach past `end`; or one of the two values above. */
  lengthAt(bytes: Uint8Array, start: number, end: number): number;
  /** Where a message surely starts, for a reader that has lost its place; -1 if nowhere. */
  firstMessageIn(bytes: Uint8Array, start: number, end: number): number;
}

export type MessageHandler = (bytes: Uint8Array, start: number, end: number, observed: Observed) => void;
