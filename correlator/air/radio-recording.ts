import type { CodecName } from '../../dissectors/codec';
import type { Carrier } from '../../dissectors/events';
import { FrameKind, NO_MODE, PERIOD_SECONDS, type Rate, showsCodec } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { FRAMES_THAT_PROVE_A_CODEC } from '../../dissectors/um/reception';
import type { LchanCall } from '../signalling/lchan-call';
import { EntryFlag, Track } from '../track';
import { AirDetail } from './air-detail';
import { capacityAfter } from './capacity';
import { ReceptionLog } from './reception-log';

/** Without signalling, this long without a frame or a SACCH burst ends a call. */
const CALL_TIMEOUT_PERIODS = 250;

/** A 26-multiframe. */
export const MULTIFRAME_PERIODS = 6;
/** A shift by whole SACCH blocks keeps the in-band phase, and the places of the SACCH and of the SIDs. */
const SACCH_BLOCK_PERIODS = 4 * MULTIFRAME_PERIODS;
/** More than a busy host delays its bursts. Beyond it, the frame numbers have lost step with the capture. */
const CLOCK_TOLERANCE_SECONDS = 0.5;

/** Where an air or phy track was observed. */
export interface RadioPlace {
  readonly carrier: Carrier;
  readonly timeslot: number;
  readonly subchannel: number;
  readonly rate: Rate | null;
  readonly uplink: boolean;
}

/** An air or phy track while it grows. */
export class RadioRecording {
  track: Track;
  /** Empty on `phy`. */
  reception = new ReceptionLog();
  /** Periods in which the source had a record of every burst though nothing was sent. */
  recordedIdlePeriods = 0;
  everySlotReported = false;
  /** Its call has been judged, so what comes on its lchan now is another's. */
  isClosed = false;
  /** Speech frames and SIDs, counted as far as it takes to settle the track's codec. */
  codecFrames = 0;
  private lastHeardPeriod = 0;
  private periodShift = 0;
  private pendingFlags = EntryFlag.AfterEdge | EntryFlag.AfterUnknown;
  /** Capture time of period 0 by the latest anchor. */
  private origin = 0;

  constructor(
    tap: 'air' | 'phy',
    public place: RadioPlace,
    public call: LchanCall | null,
    readonly file: number,
    keepDetail: boolean,
  ) {
    this.track = new Track(tap, place.uplink ? 'uplink' : 'downlink');
    if (keepDetail) this.track.detail = new AirDetail();
  }

  /** The sender's own output, which has met no radio. */
  get isTransmitter(): boolean {
    const { carrier, uplink } = this.place;
    return carrier.source === 'trxd' && uplink === (carrier.isPhone ?? false);
  }

  /** What is on record between two times. Judging changes a recording, so an open one is judged on a copy. */
  copy(from = -Infinity, to = Infinity): RadioRecording {
    const { track } = this;
    const [first, end] = [from, to].map((time) => track.indexFrom(track.clock.periodAt(time)));
    const copy = Object.assign(new RadioRecording('air', this.place, this.call, this.file, false), this);
    copy.track = track.copy(first, end);
    copy.reception = this.reception.copy(first, end);
    return copy;
  }

  /** `period` is the source's own count. */
  hasTimedOutBy(period: number): boolean {
    return period - this.lastHeardPeriod > CALL_TIMEOUT_PERIODS;
  }

  heardAt(period: number): void {
    this.lastHeardPeriod = period;
  }

  /** A track has one codec. False if it is settled on another, so that the frame needs a track of its own. */
  takesCodec(codec: CodecName, kind: FrameKind): boolean {
    const { track } = this;
    const isSettled = this.codecFrames >= FRAMES_THAT_PROVE_A_CODEC;
    if (isSettled) return codec === track.codec || !showsCodec(kind);
    if (codec !== track.codec) {
      if (codecOf(codec).isAdaptive !== codecOf(track.codec).isAdaptive) this.disownSpeech();
      track.codec = codec;
      track.fingerprints.fill(0);
      this.codecFrames = 0;
    }
    if (showsCodec(kind)) this.codecFrames++;
    return true;
  }

  /** AMR 12.2 has the code of FR, so a damaged frame of one may pass for the other. Its mode then means nothing. */
  private disownSpeech(): void {
    const { kinds, modes, length } = this.track;
    for (let index = 0; index < length; index++) {
      if (kinds[index] !== FrameKind.Speech) continue;
      kinds[index] = FrameKind.SpeechBad;
      modes[index] = NO_MODE;
    }
  }

  flagNextEntry(flags: number): void {
    this.pendingFlags |= flags;
  }

  /** Adds an entry and returns its index, or -1 if the period is not later than the last. */
  append(period: number, time: number, kind: FrameKind, mode: number, flags: number, packet: number): number {
    const { track } = this;
    const lastPeriod = track.length === 0 ? -Infinity : track.periods[track.length - 1];
    if (period - this.periodShift <= lastPeriod) return -1;
    if (track.length > 0 && period - this.periodShift - lastPeriod > CALL_TIMEOUT_PERIODS) this.bridge(period, time);

    const own = period - this.periodShift;
    if (track.length === 0 || time - (this.origin + own * PERIOD_SECONDS) > CLOCK_TOLERANCE_SECONDS) {
      track.clock.anchor(own, time);
      this.origin = track.clock.timeOf(own) - own * PERIOD_SECONDS;
    }
    if (track.length === track.periods.length) track.moveColumns(capacityAfter(track.length));
    const index = track.append(own, kind, mode, flags | this.pendingFlags, packet, 0);
    track.lateness[index] = time - (this.origin + own * PERIOD_SECONDS);
    track.detail?.makeRoomFor(index);
    this.pendingFlags = 0;
    return index;
  }

  /** After a long gap. If the frame number jumped and time did not, periods go on counting by time. */
  private bridge(period: number, time: number): void {
    const { track } = this;
    const lastPeriod = track.periods[track.length - 1];
    const elapsed = Math.max(MULTIFRAME_PERIODS, (time - track.timeOf(track.length - 1)) / PERIOD_SECONDS);
    const excess = period - this.periodShift - lastPeriod - elapsed;
    if (excess > CALL_TIMEOUT_PERIODS)
      this.periodShift += Math.floor(excess / SACCH_BLOCK_PERIODS) * SACCH_BLOCK_PERIODS;
    this.pendingFlags |= EntryFlag.AfterEdge | EntryFlag.AfterUnknown;
  }
}
