import { framesBetween } from '../../capture/frame-clock';
import type { LogReport } from '../../dissectors/events';
import { FrameKind, NO_MODE, PERIOD_SECONDS, type Rate } from '../../dissectors/frame';
import { HYPERFRAME, periodOf } from '../../dissectors/um/multiframe';
import { RadioRecording } from '../air/radio-recording';
import type { RecordingStore } from '../air/slot';
import type { LchanCall } from '../signalling/lchan-call';
import { EntryFlag, type Track } from '../track';
import { TrackLog } from './track-log';

/** A step back of less than this is a line out of order; a larger one is a restart. */
const STRAGGLER_FRAMES = 208;

/** One call on one lchan, as far as the log and RSL have told. */
export interface Stay {
  call: LchanCall | null;
  rate: Rate | null;
}

/** One period's entry, to be filled in. */
export interface Entry {
  readonly track: Track;
  readonly log: TrackLog;
  readonly index: number;
}

/** One direction of a stay. Several lines may speak of one period, so its entry can be revised. */
export class LogLane {
  private recording: RadioRecording | null = null;
  private frames: { onWire: number; unwrapped: number } | null = null;
  /** That of the last entry. */
  protected lastPeriod = -Infinity;

  constructor(
    readonly stay: Stay,
    private readonly store: RecordingStore,
  ) {}

  /** Null before the first entry, and once the call has been judged. */
  get track(): Track | null {
    return this.recording?.isClosed === false ? this.recording.track : null;
  }

  periodAt(frameNumber: number): number {
    const { onWire, unwrapped } = this.frames ?? { onWire: frameNumber, unwrapped: frameNumber };
    const step = framesBetween(onWire, frameNumber);
    this.frames = { onWire: frameNumber, unwrapped: unwrapped + step + (step < -STRAGGLER_FRAMES ? HYPERFRAME : 0) };
    return periodOf(this.frames.unwrapped);
  }

  /** Null for an earlier period that has no entry. `age` is how many periods after its start the line was written. */
  entryAt(period: number, report: LogReport, age: number): Entry | null {
    const recording = this.recordingFor(report);
    const { track } = recording;
    if (period > this.lastPeriod) {
      if (period > this.lastPeriod + 1 && hasUnknownGap(track)) recording.flagNextEntry(EntryFlag.AfterUnknown);
      const start = report.time - age * PERIOD_SECONDS;
      const index = recording.append(period, start, FrameKind.Unknown, NO_MODE, 0, report.packet);
      track.lateness[index] = report.time - track.timeOf(index);
      this.lastPeriod = period;
    }
    const index = track.indexAt(track.periods[track.length - 1] - (this.lastPeriod - period));
    return index < 0 || !track.log ? null : { track, log: track.log, index };
  }

  /** Takes over what has been learnt of the stay since the recording began. */
  update(uplink: boolean | null): void {
    const { recording, stay } = this;
    if (!recording || recording.isClosed) return;
    recording.call = stay.call;
    if (recording.place.rate !== stay.rate) recording.place = { ...recording.place, rate: stay.rate };
    if (uplink === null || recording.track.direction !== 'unknown') return;
    recording.place = { ...recording.place, uplink };
    recording.track.direction = uplink ? 'uplink' : 'downlink';
  }

  private recordingFor({ carrier, timeslot, subchannel, uplink, dialect, file }: LogReport): RadioRecording {
    if (this.recording?.isClosed === false) return this.recording;
    const place = { carrier, timeslot, subchannel, rate: this.stay.rate, uplink: uplink ?? false };
    const recording = new RadioRecording('phy', place, this.stay.call, file, this.store.keepDetail);
    recording.track.log = new TrackLog(dialect);
    if (uplink === null) recording.track.direction = 'unknown';
    this.lastPeriod = -Infinity;
    this.store.add(recording);
    return (this.recording = recording);
  }
}

/** A BTS logs every period, so one without a line is unknown. In a trace it is idle, unless speech was going on. */
function hasUnknownGap({ log, kinds, length }: Track): boolean {
  return !log?.isTrace || kinds[length - 1] === FrameKind.Speech;
}
