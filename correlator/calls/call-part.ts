// The things that a call is made of while it is open, and how long each may be quiet before it counts as ended.
import type { RadioRecording } from '../air/radio-recording';
import type { FingerprintVisitor } from '../rtp/frame-log';
import type { StreamRecording } from '../rtp/stream-recording';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import type { Sessions } from '../rtp/sessions';

const PATIENCE_SECONDS = {
  /** Late packets, and the channel that takes over at a handover, come within this time. */
  released: 3,
  /** The receiver reports bursts that it cannot decode three seconds late. */
  unsignalledRadio: 5,
  /** Without signalling, a stream may be on hold, or its sender may leave a long pause empty. */
  unsignalledStream: 30,
  /** Signalling says that the call is up, but the capture may lack its release. */
  connected: 600,
} as const;

export abstract class CallPart {
  /** Since it was opened, and since it last recorded anything. */
  ageSeconds = 0;
  quietSeconds = 0;
  /** As of the last second that passed. */
  hasEnded = false;
  /** Parts that carry the same frames. */
  readonly twins = new Set<CallPart>();
  private lastActivity = -1;

  constructor(
    readonly firstPacket: number,
    readonly firstTime: number,
  ) {}

  passSecond(): void {
    const activity = this.activity();
    this.ageSeconds++;
    this.quietSeconds = activity === this.lastActivity ? this.quietSeconds + 1 : 0;
    this.lastActivity = activity;
    this.hasEnded = this.quietSeconds >= PATIENCE_SECONDS.released && this.quietSeconds >= this.patienceSeconds();
  }

  /** Visits the frames that were recorded since the last visit. */
  abstract visitNewFingerprints(visitor: FingerprintVisitor): void;
  /** A number that changes whenever it records anything. */
  protected abstract activity(): number;
  protected abstract patienceSeconds(): number;
}

export class SignallingPart extends CallPart {
  constructor(readonly call: LchanCall) {
    super(call.firstPacket, call.firstTime);
  }

  /** Signalling carries no frames. */
  visitNewFingerprints(): void {}

  protected activity(): number {
    return this.call.hasEnded ? 0 : this.call.lastPacket;
  }

  /** An assignment in GSMTAP has no release. It holds for as long as its lchan is heard. */
  protected patienceSeconds(): number {
    if (this.call.hasEnded) return PATIENCE_SECONDS.released;
    return this.call.link ? PATIENCE_SECONDS.connected : PATIENCE_SECONDS.unsignalledStream;
  }
}

export class StreamCallPart extends CallPart {
  /** What both directions of its path have alike. */
  readonly path: string;

  constructor(
    readonly recording: StreamRecording,
    private readonly registry: CallRegistry,
    private readonly sessions: Sessions,
  ) {
    super(recording.firstPacket, recording.firstTime);
    const { sourceKey, destinationKey, transport, ssrc } = recording;
    const ends = sourceKey < destinationKey ? `${sourceKey} ${destinationKey}` : `${destinationKey} ${sourceKey}`;
    this.path = transport === 'osmux' ? `${ends} ${ssrc}` : ends;
  }

  visitNewFingerprints(visitor: FingerprintVisitor): void {
    this.recording.log.visitNewFingerprints(visitor);
  }

  protected activity(): number {
    return this.recording.offeredPackets;
  }

  /** RSL's own part keeps its call open. */
  protected patienceSeconds(): number {
    if (this.registry.bindingOfStream(this.recording)) return PATIENCE_SECONDS.released;
    const isKeptUp = this.sessions.isKeptUp(this.recording);
    if (isKeptUp === null) return PATIENCE_SECONDS.unsignalledStream;
    return isKeptUp ? PATIENCE_SECONDS.connected : PATIENCE_SECONDS.released;
  }
}

export class RadioCallPart extends CallPart {
  private visited = 0;

  constructor(
    readonly recording: RadioRecording,
    firstPacket: number,
    firstTime: number,
  ) {
    super(firstPacket, firstTime);
  }

  visitNewFingerprints(visitor: FingerprintVisitor): void {
    const { fingerprints, length } = this.recording.track;
    for (; this.visited < length; this.visited++) visitor.visit(fingerprints[this.visited]);
  }

  protected activity(): number {
    return this.recording.track.length;
  }

  protected patienceSeconds(): number {
    return this.recording.call?.link ? PATIENCE_SECONDS.released : PATIENCE_SECONDS.unsignalledRadio;
  }
}
