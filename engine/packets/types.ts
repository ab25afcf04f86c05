// What the packet list and the field tree are made of. Plain data, so that it crosses to the window.
import type { Severity } from '../../correlator/catalog/rules';

/** A time of day: alone, with the date, or with the day of the year. */
export type ClockFormat = `${'local' | 'utc'}${'' | '-date' | '-day'}`;

/** `frame` is the TDMA frame number, for packets that have one. */
export type TimeFormat = 'relative' | 'delta' | 'delta-shown' | 'epoch' | 'frame' | ClockFormat;

/** What a row is coloured by. */
export type Tone =
  | 'speech'
  | 'sid-first'
  | 'sid-update'
  | 'onset'
  | 'facch'
  | 'bad'
  | 'filler'
  | 'idle'
  | 'signalling'
  | 'malformed'
  | 'other';

export interface Row {
  readonly number: number;
  readonly time: string;
  readonly source: string;
  readonly destination: string;
  readonly protocol: string;
  readonly length: number;
  /** The values in the columns that the user has added. */
  readonly fields: readonly string[];
  readonly info: string;
  /** The lesser part of the Info column: channel, sequence number and the like. */
  readonly context: string;
  readonly tone: Tone;
  /** Of the worst finding that points at the packet. */
  readonly severity: Severity | null;
}

/** The bytes of one of a detail's sources. */
export interface Extent {
  readonly source: number;
  readonly start: number;
  readonly length: number;
}

/** A line of the field tree. */
export interface DetailLine {
  readonly text: string;
  /** Its name in filters. */
  readonly field: string | null;
  /** As a filter would have it, without quotes. */
  readonly value: string | null;
  /** Selects the packets with this value. */
  readonly filter: string | null;
  readonly extent: Extent | null;
  /** Worked out, not read from the packet. */
  readonly derived: boolean;
  /** It, or a line below it, is malformed or a finding. */
  readonly severity: Severity | null;
  /** Another packet that it speaks of. */
  readonly link: number | null;
  readonly children: readonly DetailLine[];
}

export interface PacketDetail {
  readonly number: number;
  readonly lines: readonly DetailLine[];
  /** The packet itself, then whatever was reassembled. */
  readonly sources: readonly { name: string; bytes: Uint8Array }[];
  /** Cipher keys. Their bytes are given as zeros. */
  readonly hidden: readonly Extent[];
}

export type SearchMode = 'text' | 'hex' | 'filter';
