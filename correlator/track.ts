import type { CodecName } from '../dissectors/codec';
import { FrameKind, type LeadIn } from '../dissectors/frame';
import { USUAL_CODEC } from '../dissectors/known-codecs';
import type { AirDetail } from './air/air-detail';
import { Census } from './census';
import { columnIn, lowerBound, type NumberArray } from './column';
import { TrackClock } from './track-clock';
import type { TrackLog } from './logs/track-log';

export type Tap = 'air' | 'phy' | 'rtp';
export type Direction = 'uplink' | 'downlink' | 'unknown';

export const enum EntryFlag {
  /** The three lowest bits hold the `LeadIn`. */
  LeadInMask = 0x07,
  /** The RTP marker bit. */
  Marker = 0x08,
  /** A SID that the next period's inhibit cancels. */
  Inhibited = 0x10,
  /** The periods between the previous entry and this one were not observed. Without it they were idle. */
  AfterUnknown = 0x20,
  /** Set with `AfterUnknown` where the cause is loss: RTP packets that never arrived, or a fade. */
  AfterLoss = 0x40,
  /** A capture edge, mode modify, handover or new stream comes before this entry: the DTX state is unknown. */
  AfterEdge = 0x80,
  /** Not the first frame of its RTP packet. */
  Bundled = 0x100,
  /** An air frame without a single bit error. */
  Flawless = 0x200,
  /** Bursts were sent, but they were dummy bursts. */
  Dummy = 0x400,
  /** The in-band index lies beyond the codec set. */
  IndexBeyondSet = 0x800,
  /** The kind was not observed but concluded, such as a bad period from a fade. */
  Inferred = 0x1000,
  /** A SACCH burst arrived just after this period. */
  SacchHeard = 0x2000,
  /** Some of the period's bursts are not on record. */
  Incomplete = 0x4000,
  /** Decoded in spite of many bit errors. */
  Weak = 0x8000,
}

const NO_BYTES = new Uint8Array(0);
const NO_FLAGS = new Uint16Array(0);
const NO_INTEGERS = new Int32Array(0);
const NO_PACKETS = new Uint32Array(0);
const NO_SECONDS = new Float32Array(0);
const FREED_CLOCK = new TrackClock();

/** What a report needs of a track whose entries have been freed. */
interface TrackSummary {
  readonly startTime: number;
  readonly endTime: number;
  readonly counts: Record<string, number>;
}

/** Small, because most tracks of a stray stream stay short. */
const INITIAL_CAPACITY = 64;
/** Of all columns together. */
const BYTES_AN_ENTRY = 20;
const WIDEST_ELEMENT_BYTES = 4;
const EVENTFUL = EntryFlag.LeadInMask | EntryFlag.Marker | EntryFlag.AfterUnknown | EntryFlag.AfterEdge;

/**
 * One channel, one tap, one direction: a row of 20 ms periods, held as columns.
 * Only periods with something on record have an entry; `EntryFlag.AfterUnknown` tells what lies between.
 */
export class Track {
  /** Index in `Analysis.tracks`. */
  id = -1;
  codec: CodecName = USUAL_CODEC.name;
  ssrc: number | null = null;
  length = 0;
  /** False for Osmux, which has no timestamps: the length of a pause is an estimate from arrival times. */
  hasExactDistances = true;
  /** Strictly rising. On `air` and `phy` it follows from the unwrapped frame number, on `rtp` it starts at 0. */
  periods = NO_INTEGERS;
  /** `FrameKind`s. */
  kinds = NO_BYTES;
  /** Frame type of speech; `NO_MODE` if there is none. */
  modes = NO_BYTES;
  /** `EntryFlag`s. */
  flags = NO_FLAGS;
  /** The packet that holds the frame, or its first burst. */
  packets = NO_PACKETS;
  fingerprints = NO_INTEGERS;
  /** Seconds by which the packet was captured after `clock` says its period starts. */
  lateness = NO_SECONDS;
  clock = new TrackClock();
  /** Bursts and decoded bits, on `air` and `phy` and only if the analysis keeps detail. */
  detail: AirDetail | null = null;
  /** Set on a `phy` track that is read from a BTS's log. */
  log: TrackLog | null = null;
  /** Its log shows only some frames, or the air shows them better. It is drawn, and judged only by what it does show. */
  isSketch = false;
  /** False on `rtp`, and for a log whose lines have none. */
  hasFrameNumbers: boolean;
  private summary: TrackSummary | null = null;
  private takenCensus: Census | null = null;

  constructor(
    readonly tap: Tap,
    public direction: Direction,
  ) {
    this.hasFrameNumbers = tap !== 'rtp';
  }

  /** Adds an entry and returns its index. */
  append(period: number, kind: FrameKind, mode: number, flags: number, packet: number, fingerprint: number): number {
    if (this.length === this.periods.length) this.moveColumns(Math.max(INITIAL_CAPACITY, 2 * this.length));
    const index = this.length++;
    this.periods[index] = period;
    this.kinds[index] = kind;
    this.modes[index] = mode;
    this.flags[index] = flags;
    this.packets[index] = packet;
    this.fingerprints[index] = fingerprint;
    return index;
  }

  replaceColumns(replace: <Column extends NumberArray>(column: Column) => Column): void {
    this.periods = replace(this.periods);
    this.kinds = replace(this.kinds);
    this.modes = replace(this.modes);
    this.flags = replace(this.flags);
    this.packets = replace(this.packets);
    this.fingerprints = replace(this.fingerprints);
    this.lateness = replace(this.lateness);
  }

  /** A track of its own with the entries from `first` up to `end`. Only one from the start has the detail. */
  copy(first: number, end: number): Track {
    const copy: Track = Object.assign(new Track(this.tap, this.direction), this);
    copy.moveColumns(Math.max(0, end - first), first, end);
    copy.length = end - first;
    copy.forgetCensus();
    copy.clock = this.clock.copy();
    copy.detail = first === 0 ? this.detail : null;
    return copy;
  }

  /** Keeps only the counts and the times of its ends. */
  free(): void {
    this.summary = { startTime: this.startTime, endTime: this.endTime, counts: this.counts() };
    this.length = 0;
    this.forgetCensus();
    this.periods = this.fingerprints = NO_INTEGERS;
    this.kinds = this.modes = NO_BYTES;
    this.flags = NO_FLAGS;
    this.packets = NO_PACKETS;
    this.lateness = NO_SECONDS;
    this.clock = FREED_CLOCK;
    this.log = null;
  }

  has(index: number, flag: EntryFlag): boolean {
    return (this.flags[index] & flag) !== 0;
  }

  leadInOf(index: number): LeadIn {
    return this.flags[index] & EntryFlag.LeadInMask;
  }

  /** When an entry's period starts, in seconds since the first packet. */
  timeOf(index: number): number {
    return this.clock.timeOf(this.periods[index]);
  }

  get startTime(): number {
    return this.summary?.startTime ?? this.timeOf(0);
  }

  get endTime(): number {
    return this.summary?.endTime ?? this.clock.timeOf(this.periods[this.length - 1] + 1);
  }

  /** The last entry of the uneventful speech that goes on from an entry: one mode, no gap, no marker, no lead-in. */
  endOfSpeechRun(index: number): number {
    const { kinds, modes, flags, periods, length } = this;
    if (kinds[index] !== FrameKind.Speech) return index;
    const mode = modes[index];
    const offset = periods[index] - index;
    let next = index + 1;
    while (next < length && kinds[next] === FrameKind.Speech && modes[next] === mode) {
      if (periods[next] - next !== offset || (flags[next] & EVENTFUL) !== 0) break;
      next++;
    }
    return next - 1;
  }

  /** The first entry at or after a period; `length` if there is none. */
  indexFrom(period: number): number {
    return lowerBound(this.periods, this.length, period);
  }

  /** The entry of a period, or -1. */
  indexAt(period: number): number {
    const index = this.indexFrom(period);
    return index < this.length && this.periods[index] === period ? index : -1;
  }

  /** For a kind that few entries have. */
  entriesOf(kind: FrameKind): number[] {
    const kinds = this.kinds.subarray(0, this.length);
    const entries: number[] = [];
    for (let index = kinds.indexOf(kind); index >= 0; index = kinds.indexOf(kind, index + 1)) entries.push(index);
    return entries;
  }

  kindAt(period: number): FrameKind {
    const index = this.indexFrom(period);
    if (index === this.length) return FrameKind.Unknown;
    if (this.periods[index] === period) return this.kinds[index];
    return index === 0 || this.has(index, EntryFlag.AfterUnknown) ? FrameKind.Unknown : FrameKind.Idle;
  }

  /** Taken when it is first asked for, which must be after the track has been settled. */
  get census(): Census {
    return (this.takenCensus ??= this.takeCensus());
  }

  /** For whoever changes a settled track. */
  forgetCensus(): void {
    this.takenCensus = null;
  }

  /** See `Census.frames`. */
  counts(): Record<string, number> {
    return this.summary?.counts ?? this.census.frames();
  }

  /** Gives it new columns with room for so many entries, filled with those from `first` up to `end`. */
  moveColumns(capacity: number, first = 0, end = this.length): void {
    // One buffer for all, as each buffer costs more than filling it.
    const alignedCapacity = Math.ceil(capacity / WIDEST_ELEMENT_BYTES) * WIDEST_ELEMENT_BYTES;
    const buffer = new ArrayBuffer(alignedCapacity * BYTES_AN_ENTRY);
    let used = 0;
    this.replaceColumns((column) => {
      const moved = columnIn(buffer, used, capacity, column);
      used += alignedCapacity * column.BYTES_PER_ELEMENT;
      moved.set(column.subarray(first, end));
      return moved;
    });
  }

  private takeCensus(): Census {
    const census = new Census();
    const { kinds, modes } = this;
    for (let index = 0; index < this.length;) {
      const end = this.endOfSpeechRun(index) + 1;
      census.add(kinds[index], modes[index], this.leadInOf(index), this.has(index, EntryFlag.Inhibited), end - index);
      index = end;
    }
    return census;
  }
}
