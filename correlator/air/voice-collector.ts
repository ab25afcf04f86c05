import { NARROWBAND } from '../../dissectors/amr/modes';
import { type ClassicCodec, ONLY_MODE } from '../../dissectors/classic/codecs';
import { ClassicPayload, NO_BITS } from '../../dissectors/classic/payload';
import { type ControlBlock, type VoiceFrame, VoiceType } from '../../dissectors/events';
import { FrameKind, LeadIn, NO_MODE } from '../../dissectors/frame';
import { CLASSIC_VOICE_CODECS } from '../../dissectors/protocols/gsmtap/payloads';
import { periodOf } from '../../dissectors/um/multiframe';
import type { CallRegistry } from '../signalling/call-registry';
import type { CarrierMatcher } from '../signalling/carrier-match';
import { ControlTimes, type LchanCall } from '../signalling/lchan-call';
import { EntryFlag } from '../track';
import { FrameCounter } from './frame-counter';
import { type RadioPlace, RadioRecording } from './radio-recording';
import type { RecordingStore } from './slot';
import { fillFromPayload } from './voice-payload';

const LEAD_INS: Partial<Record<VoiceType, LeadIn>> = {
  [VoiceType.Onset]: LeadIn.Onset,
  [VoiceType.SidFirstInh]: LeadIn.SidFirstInh,
  [VoiceType.SidUpdateInh]: LeadIn.SidUpdateInh,
};

const KINDS: Partial<Record<VoiceType, FrameKind>> = {
  [VoiceType.SidBad]: FrameKind.SidBad,
  [VoiceType.SidFirstP1]: FrameKind.SidFirstP1,
  [VoiceType.SidFirstP2]: FrameKind.SidFirstP2,
  [VoiceType.Ratscch]: FrameKind.Ratscch,
  [VoiceType.RatscchMarker]: FrameKind.Ratscch,
  [VoiceType.RatscchData]: FrameKind.Ratscch,
};

/** 8 timeslots with 2 subchannels in 2 directions. */
const KEYS_PER_CARRIER = 32;

interface Lane {
  readonly frames: FrameCounter;
  revision: number;
  call: LchanCall | null;
  recording: RadioRecording | null;
  /** An ONSET or inhibit waits for the frame that it announces. */
  leadIn: LeadIn;
}

/** Builds phy tracks from GSMTAP voice frames, and notes GSMTAP FACCH and SACCH blocks as evidence. */
export class VoiceCollector {
  /** Of lchans that no signalled call  accounts for. */
  private readonly controlTimes = new Map<string, ControlTimes>();
  private readonly lanes = new Map<number, Lane>();

  private readonly classicPayload = new ClassicPayload();

  constructor(
    private readonly registry: CallRegistry,
    private readonly matcher: CarrierMatcher,
    private readonly store: RecordingStore,
  ) {}

  voice(frame: VoiceFrame): void {
    const lane = this.laneOf(frame);
    const leadIn = LEAD_INS[frame.type];
    if (leadIn !== undefined) {
      lane.leadIn = leadIn;
      return;
    }
    const frameNumber = lane.frames.advance(frame.frameNumber);
    if (frameNumber < 0) return;

    const period = periodOf(frameNumber);
    const recording = this.recordingFor(lane, frame, period);
    const index = recording.append(period, frame.time, FrameKind.Unknown, NO_MODE, lane.leadIn, frame.packet);
    recording.heardAt(period);
    const classic = CLASSIC_VOICE_CODECS[frame.type];
    if (index >= 0 && classic) this.fillClassic(recording, index, frame, classic);
    else if (index >= 0) this.fill(recording, index, frame);
    lane.leadIn = LeadIn.None;
  }

  control(block: ControlBlock): void {
    const times = this.laneOf(block).call?.control ?? this.controlTimesOf(block);
    if (block.type === 'facch' && !block.isFill) times.facch.push(block.time);
    if (block.type === 'sacch' && block.uplink) times.uplinkSacch.push(block.time);
  }

  controlTimesOf({
    carrier,
    timeslot,
    subchannel,
  }: Pick<RadioPlace, 'carrier' | 'timeslot' | 'subchannel'>): ControlTimes {
    const key = `${carrier.arfcn}/${timeslot}/${subchannel}`;
    const times = this.controlTimes.get(key) ?? new ControlTimes();
    this.controlTimes.set(key, times);
    return times;
  }

  forgetBefore(time: number): void {
    for (const times of this.controlTimes.values()) times.forgetBefore(time);
  }

  private laneOf({ carrier, timeslot, subchannel, uplink }: VoiceFrame | ControlBlock): Lane {
    const key = carrier.id * KEYS_PER_CARRIER + timeslot * 4 + subchannel * 2 + Number(uplink);
    let lane = this.lanes.get(key);
    if (!lane) {
      lane = { frames: new FrameCounter(), revision: -1, call: null, recording: null, leadIn: LeadIn.None };
      this.lanes.set(key, lane);
    }
    if (lane.revision !== this.registry.revisionOf(timeslot)) {
      lane.revision = this.registry.revisionOf(timeslot);
      const call = this.matcher.callOn(carrier, timeslot, subchannel);
      const isAdopted = lane.call === null && call?.current.mode === null;
      if (isAdopted && lane.recording) lane.recording.call = call;
      else if (call !== lane.call) lane.recording = null;
      lane.call = call;
    }
    return lane;
  }

  private recordingFor(lane: Lane, frame: VoiceFrame, period: number): RadioRecording {
    const { carrier, timeslot, subchannel, rate, uplink } = frame;
    const running = lane.recording?.isClosed ? null : lane.recording;
    const codec = (CLASSIC_VOICE_CODECS[frame.type] ?? NARROWBAND).name;
    const goesOn = running?.place.rate === rate && (lane.call?.link || !running.hasTimedOutBy(period));
    // Every voice frame names its codec, as a speech frame does on the air.
    if (goesOn && running.takesCodec(codec, FrameKind.Speech)) return running;
    const place = { carrier, timeslot, subchannel, rate, uplink };
    lane.recording = new RadioRecording('phy', place, lane.call, frame.file, this.store.keepDetail);
    lane.recording.takesCodec(codec, FrameKind.Speech);
    this.store.add(lane.recording);
    return lane.recording;
  }

  private fillClassic(
    { track }: RadioRecording,
    index: number,
    { bytes, start, end }: VoiceFrame,
    codec: ClassicCodec,
  ): void {
    const payload = this.classicPayload;
    if (!payload.parse(codec, bytes, start, end)) return;
    track.kinds[index] = payload.kinds[0];
    if (payload.kinds[0] === FrameKind.Speech) track.modes[index] = ONLY_MODE;
    track.fingerprints[index] = payload.fingerprintOf(codec, bytes, 0);
    track.flags[index] |= EntryFlag.Flawless;
    if (payload.starts[0] !== NO_BITS) track.detail?.bitsOf(index).set(bytes.subarray(payload.starts[0], end));
  }

  private fill({ track }: RadioRecording, index: number, { type, bytes, start, end }: VoiceFrame): void {
    const leadIn = track.leadInOf(index);
    const cancelsSid = leadIn === LeadIn.SidFirstInh || leadIn === LeadIn.SidUpdateInh;
    if (cancelsSid && index > 0 && track.periods[index - 1] === track.periods[index] - 1) {
      track.flags[index - 1] |= EntryFlag.Inhibited;
    }
    track.kinds[index] = KINDS[type] ?? FrameKind.Unknown;
    const isRead = type === VoiceType.Amr && fillFromPayload(track, index, bytes, start, end);
    if (isRead) track.flags[index] |= EntryFlag.Flawless;
  }
}
