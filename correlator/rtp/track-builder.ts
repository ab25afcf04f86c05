import { PayloadFault } from '../../dissectors/amr/payload';
import type { Codec, CodecName } from '../../dissectors/codec';
import { FrameKind, KIND_NAMES, NO_MODE, PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Hit } from '../catalog/hit';
import { isSid } from '../kinds';
import { disorderHit, lossHit, payloadHit, restartHit, timestampStepHit } from './packet-faults';
import type { Span } from '../signalling/stops';
import { type Direction, EntryFlag, Track } from '../track';
import { type FrameRows, RowFlag } from './frame-rows';
import type { OrderedStream } from './order';
import { MAX_DROPOUT } from './rtp-recording';
import type { Scratch } from './scratch';
import type { StreamRecording } from './stream-recording';

/** A longer gap is shortened to this, so that a jump of hours costs nothing. The track's clock keeps the real time. */
const MAX_PERIOD_STEP = 3000;
/** Periods are signed 32-bit numbers, and the sum of two must still fit. */
const LAST_SAFE_PERIOD = 2 ** 30;
/** A stream that flows sends at least a SID every 480 ms; this leaves room for loss and queues. */
const LONGEST_LULL_SECONDS = 1;
/** Entries that are passed over at once where they span no lull, as so many updates of a pause still do. */
const STRIDE = 6;

/** The entries that one stream gave. */
export interface TrackPart {
  readonly recording: StreamRecording;
  readonly first: number;
  readonly end: number;
}

/** Capture times in which a track's packets keep coming. */
export interface FlowSpan extends Span {
  readonly lastIndex: number;
}

/** What the rules need of an RTP track besides its entries. */
export interface RtpFacts {
  readonly isOsmux: boolean;
  readonly parts: TrackPart[];
  readonly flowing: FlowSpan[];
  /** Faults of single packets, which the track does not show. */
  readonly hits: Hit[];
  /** Entries at which the codec mode request changes. */
  readonly requests: { index: number; cmr: number }[];
  /** Entries whose timestamp was at fault or was shortened, so that it says nothing about elapsed time. */
  readonly breaks: number[];
  /** Capture time of each entry. */
  readonly arrivals: Float64Array;
}

/** A hold explains one, and so does a time in which that many packets could have been sent and not captured. */
function isUnexplainedRestart(log: FrameRows, row: number): boolean {
  if (row === 0 || log.has(row, RowFlag.Resumed)) return false;
  return log.time(row) - log.time(row - 1) < MAX_DROPOUT * PERIOD_SECONDS;
}

/** Lays the frames of successive streams of one direction out by their timestamps. */
export class RtpTrackBuilder {
  readonly track: Track;
  readonly facts: RtpFacts;
  private readonly codec: Codec;
  /** `EntryFlag`s for the next entry. */
  private pending = 0;
  private lastTimestamp = 0;
  private lastCmr = -1;
  private isInPause = false;

  constructor(
    recordings: readonly StreamRecording[],
    direction: Direction,
    private readonly lossRun: number,
    scratch: Scratch,
  ) {
    const rows = recordings.reduce((sum, recording) => sum + recording.log.length, 0);
    const arrivals = scratch.arrivalsFor(rows);
    this.track = new Track('rtp', direction);
    this.track.codec = recordings[0].format.codec as CodecName;
    this.track.ssrc = recordings[0].ssrc;
    this.track.replaceColumns((column) => scratch.column(column, rows));
    this.codec = codecOf(this.track.codec);
    this.facts = {
      isOsmux: recordings[0].transport === 'osmux',
      parts: [],
      flowing: [],
      hits: [],
      requests: [],
      breaks: [],
      arrivals,
    };
  }

  /** Adds a stream whose rows are in order, and returns its frames by `FrameKind`. */
  add(log: FrameRows, { recording, disorders, restarts }: OrderedStream): number[] {
    const { track, facts } = this;
    const first = track.length;
    let restartRow = -1;
    const counts = Array<number>(KIND_NAMES.length).fill(0);
    let disorder = 0;
    let lost = 0;
    this.pending = EntryFlag.AfterEdge | EntryFlag.AfterUnknown;

    for (let row = 0; row < log.length; row++) {
      if (log.has(row, RowFlag.FreshStart)) {
        this.pending |= EntryFlag.AfterEdge | EntryFlag.AfterUnknown;
        if (isUnexplainedRestart(log, row)) restartRow = row;
      } else if (row > 0) {
        lost += Math.max(0, log.sequence(row) - log.sequence(row - 1) - 1);
      }
      if (lost > 0 || log.has(row, RowFlag.AfterHole)) this.pending |= EntryFlag.AfterLoss | EntryFlag.AfterUnknown;
      if (log.has(row, RowFlag.Foreign)) {
        this.pending |= EntryFlag.AfterUnknown;
        continue;
      }
      if (!this.place(log, row, counts)) continue;

      const index = track.length - 1;
      if (lost > 0) facts.hits.push(lossHit(track, index, lost, this.lossRun));
      lost = 0;
      if (restartRow >= 0) facts.hits.push(restartHit(track, index, restarts.get(log.packet(restartRow))));
      restartRow = -1;
      if (log.fault(row) !== PayloadFault.None) facts.hits.push(payloadHit(track, index, log, row));
      while (disorder < disorders.length && disorders[disorder].row <= row) {
        facts.hits.push(disorderHit(track, index, disorders[disorder++]));
      }
      if (log.kind(row) !== FrameKind.Speech || log.fault(row) !== PayloadFault.None || track.flags[index] !== 0)
        continue;
      const last = log.endOfRun(
        row,
        disorder < disorders.length ? disorders[disorder].row : log.length,
        this.codec.ticksPerFrame,
      );
      this.appendRun(log, row + 1, last);
      counts[FrameKind.Speech] += last - row;
      row = last;
    }
    facts.parts.push({ recording, first, end: track.length });
    this.noteFlow(first);
    return counts;
  }

  private noteFlow(first: number): void {
    const { arrivals, flowing } = this.facts;
    const last = this.track.length - 1;
    for (let index = first, from = arrivals[first]; index <= last; index++) {
      while (index + STRIDE <= last && arrivals[index + STRIDE] - arrivals[index] <= LONGEST_LULL_SECONDS)
        index += STRIDE;
      if (index < last && arrivals[index + 1] - arrivals[index] <= LONGEST_LULL_SECONDS) continue;
      flowing.push({ from, to: arrivals[index], lastIndex: index });
      from = arrivals[index + 1];
    }
  }

  /** Most rows are speech that only goes on, and need none of the checks in `place`. */
  private appendRun(log: FrameRows, first: number, last: number): void {
    const { track } = this;
    const { periods, kinds, modes, packets, fingerprints } = track;
    const { arrivals } = this.facts;
    const mode = log.mode(last);
    let index = track.length;
    for (let row = first; row <= last; row++, index++) {
      periods[index] = periods[index - 1] + 1;
      kinds[index] = FrameKind.Speech;
      modes[index] = mode;
      packets[index] = log.packet(row);
      fingerprints[index] = log.fingerprint(row);
      arrivals[index] = log.time(row);
    }
    track.length = index;
    this.lastTimestamp = log.timestamp(last);
  }

  /** Appends a row, unless the track already has its frame. */
  private place(log: FrameRows, row: number, counts: number[]): boolean {
    const { track, facts } = this;
    const { ticksPerFrame } = this.codec;
    const kind = log.kind(row);
    const last = track.length - 1;
    const ticks = (log.timestamp(row) - this.lastTimestamp) | 0;
    let step = 1;

    if (ticks !== ticksPerFrame || this.pending !== 0) {
      const isFreshStart = (this.pending & EntryFlag.AfterEdge) !== 0;
      if (!isFreshStart && ticks <= 0 && this.isRepeat(log, row, ticks)) {
        if (ticks === 0 && kind === FrameKind.SidFirst && !this.isInBundle(log, row)) counts[kind]++;
        return false;
      }
      step = isFreshStart ? this.stepByArrival(log.time(row)) : this.stepByTimestamp(ticks, log, row);
    }

    const isMalformed = kind === FrameKind.Unknown;
    let flags = this.pending;
    if (log.has(row, RowFlag.Marker)) flags |= EntryFlag.Marker;
    if (log.has(row, RowFlag.Bundled)) flags |= EntryFlag.Bundled;
    const period = last < 0 ? 0 : track.periods[last] + step;
    const mode = isMalformed ? NO_MODE : log.mode(row);
    const index = track.append(
      period,
      this.asPlaced(kind),
      mode,
      flags,
      log.packet(row),
      isMalformed ? 0 : log.fingerprint(row),
    );
    facts.arrivals[index] = log.time(row);
    counts[kind]++;

    if (!isMalformed && log.cmr(row) !== this.lastCmr) {
      this.lastCmr = log.cmr(row);
      facts.requests.push({ index, cmr: this.lastCmr });
    }
    this.lastTimestamp = log.timestamp(row);
    // An unreadable packet may have held several frames.
    this.pending = isMalformed ? EntryFlag.AfterUnknown : 0;
    return true;
  }

  /** A BTS decodes noise in the idle periods of a pause. Without SID_FIRST and ONSET, "bad" is its word for "empty". */
  private asPlaced(kind: FrameKind): FrameKind {
    if (kind === FrameKind.Speech || isSid(kind)) this.isInPause = isSid(kind);
    return kind === FrameKind.SpeechBad && this.isInPause && !this.codec.dtx.hasOnset ? FrameKind.NoData : kind;
  }

  private isInBundle(log: FrameRows, row: number): boolean {
    return log.has(row, RowFlag.Bundled) || (row + 1 < log.length && log.has(row + 1, RowFlag.Bundled));
  }

  /** Redundancy (RFC 4867 §3.7.1), or the half-rate SID_FIRST sent for both P1 and P2. */
  private isRepeat(log: FrameRows, row: number, ticks: number): boolean {
    const { track } = this;
    const kind = log.kind(row);
    if (ticks % this.codec.ticksPerFrame !== 0) return false;
    if (kind === FrameKind.NoData || kind === FrameKind.Idle) return true;
    const earlier = track.indexAt(track.periods[track.length - 1] + ticks / this.codec.ticksPerFrame);
    if (earlier < 0 || track.kinds[earlier] !== kind) return false;
    const isSameBits = track.fingerprints[earlier] === log.fingerprint(row);
    return this.isInBundle(log, row) || isSameBits || (ticks === 0 && kind === FrameKind.SidFirst);
  }

  private stepByArrival(time: number): number {
    const { track, facts } = this;
    facts.breaks.push(track.length);
    if (track.length === 0) return 0;
    return this.bounded(Math.round((time - facts.arrivals[track.length - 1]) / PERIOD_SECONDS));
  }

  private stepByTimestamp(ticks: number, log: FrameRows, row: number): number {
    const { track, facts } = this;
    const { ticksPerFrame } = this.codec;
    const step = Math.floor(ticks / ticksPerFrame);
    const isWhole = step > 0 && ticks % ticksPerFrame === 0;
    if (isWhole && step === this.bounded(step)) return step;

    const elapsed = log.time(row) - facts.arrivals[track.length - 1];
    const isRealPause = isWhole && Math.abs(step * PERIOD_SECONDS - elapsed) < elapsed / 2;
    const followsDtmf = row > 0 && log.has(row - 1, RowFlag.Foreign);
    const kept = step > 0 && step <= MAX_PERIOD_STEP ? step : Math.round(elapsed / PERIOD_SECONDS);
    if (!isRealPause && !followsDtmf && !facts.isOsmux) {
      const period = track.periods[track.length - 1] + this.bounded(kept);
      facts.hits.push(timestampStepHit(track, period, log.packet(row), ticks, elapsed));
    }
    if (!isRealPause) this.pending |= EntryFlag.AfterUnknown;
    facts.breaks.push(track.length);
    return this.bounded(kept);
  }

  private bounded(step: number): number {
    const isNearOverflow = this.track.periods[this.track.length - 1] > LAST_SAFE_PERIOD;
    return Math.max(1, Math.min(step, isNearOverflow ? 2 : MAX_PERIOD_STEP));
  }
}
