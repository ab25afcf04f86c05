import type { Burst, Carrier } from '../../dissectors/events';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { TimeslotReceiver } from '../../dissectors/um/receiver';
import type { AirPeriod, PeriodSink, ReceiverSettings } from '../../dissectors/um/types';
import { carriesNoise } from '../kinds';
import type { LchanCall } from '../signalling/lchan-call';
import { EntryFlag } from '../track';
import { BURSTS_PER_ENTRY, FRAME_BYTES } from './air-detail';
import { FrameCounter } from './frame-counter';
import { RadioRecording } from './radio-recording';

/** Wrong bits a burst, of 114, from which a link counts as weak. */
const WEAK_ERRORS_PER_BURST = 6;
/** An lchan in use has a SACCH burst every 120 ms. */
const FLUSH_AFTER_SECONDS = 2;

export interface RecordingStore {
  readonly keepDetail: boolean;
  /** `packet` is the one that opened it, if that is not the present one. */
  add(recording: RadioRecording, packet?: number): void;
}

function isSameSettings(first: ReceiverSettings | null, second: ReceiverSettings | null): boolean {
  const isSameChannel = first?.rate === second?.rate && first?.codec === second?.codec;
  return isSameChannel && first?.multiRate === second?.multiRate && first?.cipher === second?.cipher;
}

/** One timeslot of one carrier (or hopping sequence) in one direction: bursts in, air tracks out. */
export class Slot implements PeriodSink {
  /** Of the registry's calls on this timeslot, as last applied. */
  revision = -1;
  /** The ARFCN may be learnt after the first burst. */
  arfcn: number | null = null;
  private mayWait = false;
  /** Null while no bursts come. */
  private receiver: TimeslotReceiver | null = null;
  private readonly frames = new FrameCounter();
  private readonly calls: (LchanCall | null)[] = [null, null];
  private readonly settings: (ReceiverSettings | null)[] = [null, null];
  private readonly current: (RadioRecording | null)[] = [null, null];
  private everySlotReported = false;
  private file = 0;
  private idleSeconds = 0;

  constructor(
    readonly carrier: Carrier,
    readonly timeslot: number,
    readonly uplink: boolean,
    private readonly store: RecordingStore,
    private readonly onCallTimedOut: (call: LchanCall) => void,
  ) {}

  push(burst: Burst): void {
    const frameNumber = this.frames.advance(burst.frameNumber);
    if (frameNumber < 0) return;
    // A recording takes these two from the burst that opens it, which may be one that waits.
    if (burst.file !== this.file || burst.everySlotReported !== this.everySlotReported) this.catchUp();
    this.everySlotReported = burst.everySlotReported;
    this.file = burst.file;
    this.idleSeconds = 0;
    const receiver = this.receiver ?? this.startReceiver();
    if (!this.mayWait) receiver.push(burst, frameNumber);
    else if (receiver.collect(burst, frameNumber)) receiver.handOver();
    else return;
    this.mayWait = this.isSteady(0) && this.isSteady(1) && (this.current[0] ?? this.current[1]) !== null;
  }

  /** Lets another thread start on the bursts that wait. */
  handOver(): void {
    this.receiver?.handOver();
  }

  assign(subchannel: number, call: LchanCall | null, settings: ReceiverSettings | null): void {
    // Most changes on a timeslot concern another carrier.
    if (call === this.calls[subchannel] && isSameSettings(settings, this.settings[subchannel])) return;
    this.catchUp();
    const previous = this.calls[subchannel];
    // A call that signalling shows only now, in a capture that began in its middle, keeps what has been decoded.
    const isAdopted = previous === null && call !== null && call.current.mode === null && call.link !== null;
    if (call !== previous && !isAdopted) {
      this.configure(subchannel, null);
      this.current[subchannel] = null;
    }
    const running = this.current[subchannel];
    if (isAdopted && running !== null) running.call = call;
    this.calls[subchannel] = call;
    if (!isSameSettings(settings, this.settings[subchannel])) this.configure(subchannel, settings);
  }

  /** The receiver reports a period once later ones have come. If none comes, it must report without them. */
  passSecond(): void {
    this.catchUp();
    if (this.idleSeconds++ === FLUSH_AFTER_SECONDS) this.finish();
  }

  finish(): void {
    this.receiver?.finish();
    this.receiver = null;
  }

  discard(): void {
    this.receiver?.discard();
    this.receiver = null;
  }

  period(period: AirPeriod): void {
    const { kind } = period;
    const isSent = kind > FrameKind.Unknown || period.leadIn !== LeadIn.None;
    const isHeard = period.sacchHeard || (isSent && period.goodBursts > 0);
    const recording = this.recordingFor(period, isHeard);
    if (recording === null) return;
    if (isHeard) recording.heardAt(period.period);
    if (period.accessBurst) recording.flagNextEntry(EntryFlag.AfterEdge);

    const bursts = period.rate === 'half' ? 2 : BURSTS_PER_ENTRY;
    let recorded = 0;
    let packet = 0;
    for (let burst = bursts - 1; burst >= 0; burst--) {
      if (period.burstPackets[burst] === 0) continue;
      packet = period.burstPackets[burst];
      recorded++;
    }

    const { track } = recording;
    const flags = flagsOf(period, bursts) | (recorded < bursts ? EntryFlag.Incomplete : 0);
    const nearestPacket = packet || track.packets[Math.max(0, track.length - 1)];
    const index = recording.append(period.period, period.time, kind, period.mode, flags, nearestPacket);
    if (index < 0) return;
    recording.reception.add(index, period);
    if (kind === FrameKind.Idle && recorded === bursts) recording.recordedIdlePeriods++;
    if (kind === FrameKind.Speech || carriesNoise(kind)) {
      track.fingerprints[index] = codecOf(track.codec).fingerprintOf(kind, period.mode, period.bits);
      track.detail?.bitsOf(index).set(period.bits.subarray(0, FRAME_BYTES));
    }
    if (track.detail === null) return;
    for (let burst = 0; burst < bursts; burst++) {
      track.detail.burstPackets[index * BURSTS_PER_ENTRY + burst] = period.burstPackets[burst];
      track.detail.burstLevels[index * BURSTS_PER_ENTRY + burst] = period.burstLevels[burst];
      track.detail.burstErrors[index * BURSTS_PER_ENTRY + burst] = period.burstErrors[burst];
    }
  }

  private configure(subchannel: number, settings: ReceiverSettings | null): void {
    (this.receiver ?? this.startReceiver()).configure(subchannel, settings);
    this.settings[subchannel] = settings;
  }

  private startReceiver(): TimeslotReceiver {
    const receiver = new TimeslotReceiver(this.timeslot, this.uplink, this);
    this.settings.forEach((settings, subchannel) => settings && receiver.configure(subchannel, settings));
    return (this.receiver = receiver);
  }

  private catchUp(): void {
    this.receiver?.catchUp();
    this.mayWait = false;
  }

  /** Bursts wait only in the middle of a recording, so that a call's start, and its end by silence, are seen in time. */
  private isSteady(subchannel: number): boolean {
    const call = this.calls[subchannel];
    const running = this.current[subchannel];
    return running === null ? call === null : !running.isClosed && (call === null || call.link !== null);
  }

  /** Null while nothing is heard and no call is going on. */
  private recordingFor(period: AirPeriod, isHeard: boolean): RadioRecording | null {
    const { subchannel, rate } = period;
    const call = this.calls[subchannel];
    const running = this.current[subchannel];
    if (running?.isClosed) this.current[subchannel] = null;
    else if (running !== null && running.place.rate === rate && running.takesCodec(period.codec, period.kind)) {
      if (!running.hasTimedOutBy(period.period)) return running;
      if (call?.link) return isHeard ? running : null;
      // Only RSL says when a call ends; an assignment holds until the lchan falls silent.
      if (call !== null) this.onCallTimedOut(call);
      this.calls[subchannel] = null;
      this.current[subchannel] = null;
    }
    if (!isHeard) return null;

    const { carrier, timeslot, uplink, store } = this;
    const place = { carrier, timeslot, subchannel, rate, uplink };
    const recording = new RadioRecording('air', place, this.calls[subchannel], this.file, store.keepDetail);
    recording.takesCodec(period.codec, period.kind);
    recording.everySlotReported = this.everySlotReported;
    store.add(recording, period.reportedAt || undefined);
    this.current[subchannel] = recording;
    return recording;
  }
}

function flagsOf(period: AirPeriod, bursts: number): number {
  let flags: number = period.leadIn;
  if (period.inhibited) flags |= EntryFlag.Inhibited;
  if (period.indexBeyondSet) flags |= EntryFlag.IndexBeyondSet;
  if (period.sacchHeard) flags |= EntryFlag.SacchHeard;
  if (period.dummyBursts > 0) flags |= EntryFlag.Dummy;
  if (period.bitErrors === 0) flags |= EntryFlag.Flawless;
  if (period.bitErrors >= bursts * WEAK_ERRORS_PER_BURST) flags |= EntryFlag.Weak;
  return flags;
}
