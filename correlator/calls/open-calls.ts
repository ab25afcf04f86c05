import type { Observed } from '../../dissectors/events';
import type { RadioRecording } from '../air/radio-recording';
import type { StreamRecording } from '../rtp/stream-recording';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import type { Sessions } from '../rtp/sessions';
import { type CallPart, RadioCallPart, SignallingPart, StreamCallPart } from './call-part';
import { endedAndTheirNeighbours, groupParts } from './group-parts';
import { RecentFrames } from './recent-frames';

/** A call that never ends is judged in pieces of this length, some 100 MiB with its bursts. */
const LONGEST_CALL_SECONDS = 6 * 3600;

type Recorded = LchanCall | RadioRecording | StreamRecording;

/** What must be judged together: one call, or a few that cannot be told apart before that. */
export interface CallGroup {
  readonly calls: readonly LchanCall[];
  readonly radio: readonly RadioRecording[];
  readonly streams: readonly StreamRecording[];
  /** It goes on, and is judged only because it has grown so long. */
  readonly isCut: boolean;
}

/** Knows what is being recorded, what of it belongs together, and what has ended. */
export class OpenCalls {
  private readonly parts = new Map<Recorded, CallPart>();
  /** Every call that is judged asks for these, however many streams are open. */
  private readonly radioRecordings = new Set<RadioRecording>();
  private readonly recentFrames = new RecentFrames();
  private latestOpening = 0;

  /** `signalling` is asked for only once parts are added. */
  constructor(private readonly signalling: () => { registry: CallRegistry; sessions: Sessions }) {}

  get radio(): RadioRecording[] {
    return [...this.radioRecordings];
  }

  get streams(): readonly StreamRecording[] {
    return groupOf(this.allParts()).streams;
  }

  /** Nothing before this packet and time concerns an open call. */
  get oldest(): Pick<CallPart, 'firstPacket' | 'firstTime'> {
    let firstPacket = Infinity;
    let firstTime = Infinity;
    for (const part of this.parts.values()) {
      firstPacket = Math.min(firstPacket, part.firstPacket);
      firstTime = Math.min(firstTime, part.firstTime);
    }
    return { firstPacket, firstTime };
  }

  addCall(call: LchanCall): void {
    this.add(call, new SignallingPart(call));
  }

  /** The order of the parts reaches the report, so one whose bursts have waited takes the place that it would have had. */
  addRadio(recording: RadioRecording, { packet, time }: Omit<Observed, 'file'>): void {
    const later = packet < this.latestOpening ? [...this.parts].filter(([, part]) => part.firstPacket > packet) : [];
    for (const [recorded] of later) this.parts.delete(recorded);
    this.add(recording, new RadioCallPart(recording, packet, time));
    for (const [recorded, part] of later) this.add(recorded, part);
    this.radioRecordings.add(recording);
  }

  addStream(recording: StreamRecording): void {
    const { registry, sessions } = this.signalling();
    this.add(recording, new StreamCallPart(recording, registry, sessions));
  }

  dropStream(recording: StreamRecording): void {
    this.drop(recording);
  }

  remove({ calls, radio, streams }: CallGroup): void {
    for (const recorded of [calls, radio, streams]) for (const each of recorded) this.drop(each);
  }

  /** Lets a second pass, and returns the groups that have ended. */
  passSecond(): CallGroup[] {
    const parts = this.allParts();
    this.recentFrames.update(parts);
    let hasNews = false;
    for (const part of parts) {
      const hadEnded = part.hasEnded;
      part.passSecond();
      hasNews ||= part.hasEnded && !hadEnded;
    }
    const isAnyTooLong = parts.some(isTooLong);
    if (!hasNews && !isAnyTooLong) return [];

    const { registry, sessions } = this.signalling();
    const concerned = isAnyTooLong ? parts : endedAndTheirNeighbours(parts, registry, sessions);
    const due: CallGroup[] = [];
    for (const group of groupParts(concerned, registry, sessions)) {
      if (group.every(({ hasEnded }) => hasEnded)) due.push(groupOf(group));
      else if (group.some(isTooLong)) due.push(groupOf(group, true));
    }
    return due;
  }

  /** Every group, after a last look at the frames that came since the second turned. */
  finalGroups(): CallGroup[] {
    this.recentFrames.update(this.allParts());
    return this.groups();
  }

  groups(): CallGroup[] {
    const { registry, sessions } = this.signalling();
    return groupParts(this.allParts(), registry, sessions).map((group) => groupOf(group));
  }

  asOneGroup(): CallGroup {
    return groupOf(this.allParts());
  }

  private allParts(): CallPart[] {
    return [...this.parts.values()];
  }

  private add(recorded: Recorded, part: CallPart): void {
    this.parts.set(recorded, part);
    this.latestOpening = Math.max(this.latestOpening, part.firstPacket);
  }

  private drop(recorded: Recorded): void {
    const part = this.parts.get(recorded);
    if (part) this.recentFrames.forget(part);
    if (part instanceof RadioCallPart) this.radioRecordings.delete(part.recording);
    this.parts.delete(recorded);
  }
}

function isTooLong({ ageSeconds }: CallPart): boolean {
  return ageSeconds >= LONGEST_CALL_SECONDS;
}

function groupOf(parts: readonly CallPart[], isCut = false): CallGroup {
  const calls: LchanCall[] = [];
  const radio: RadioRecording[] = [];
  const streams: StreamRecording[] = [];
  for (const part of parts) {
    if (part instanceof SignallingPart) calls.push(part.call);
    else if (part instanceof RadioCallPart) radio.push(part.recording);
    else if (part instanceof StreamCallPart) streams.push(part.recording);
  }
  return { calls, radio, streams, isCut };
}
