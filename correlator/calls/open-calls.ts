import type { Observed } from '../../dissectors/events';
import type { RadioRecording } from '../air/radio-recording';
import type { StreamRecording } from '../rtp/stream-recording';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import type { Sessions } from '../rtp/sessions';
import { type CallPart, RadioCallPart, SignallingPart, StreamCallPart } from './call-part';
import { groupParts } from './group-parts';
import { RecentFrames } from './recent-frames';

/** A call that never ends is judged in pieces of this length, some 100 MiB with its bursts. */
const LONGEST_CALL_SECONDS = 6 * 3600;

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
  private readonly parts = new Map<LchanCall | RadioRecording | StreamRecording, CallPart>();
  /** Every call that is judged asks for these, however many streams are open. */
  private readonly radioRecordings = new Set<RadioRecording>();
  private readonly recentFrames = new RecentFrames();
  /** Parts that had ended when they were last grouped, and wait for others of their call. */
  private waiting = new Set<CallPart>();

  /** `signalling` is asked for only once parts are added. */
  constructor(private readonly signalling: () => { registry: CallRegistry; sessions: Sessions }) {}

  get radio(): RadioRecording[] {
    return [...this.radioRecordings];
  }

  get streams(): StreamRecording[] {
    return groupOf([...this.parts.values()]).streams;
  }

  /** Nothing before this packet and time concerns an open call. */
  get oldest(): { packet: number; time: number } {
    const oldest = { packet: Infinity, time: Infinity };
    for (const { firstPacket, firstTime } of this.parts.values()) {
      oldest.packet = Math.min(oldest.packet, firstPacket);
      oldest.time = Math.min(oldest.time, firstTime);
    }
    return oldest;
  }

  addCall(call: LchanCall): void {
    this.parts.set(call, new SignallingPart(call));
  }

  addRadio(recording: RadioRecording, { packet, time }: Omit<Observed, 'file'>): void {
    this.parts.set(recording, new RadioCallPart(recording, packet, time));
    this.radioRecordings.add(recording);
  }

  addStream(recording: StreamRecording): void {
    const { registry, sessions } = this.signalling();
    this.parts.set(recording, new StreamCallPart(recording, registry, sessions));
  }

  dropStream(recording: StreamRecording): void {
    this.drop(recording);
  }

  remove({ calls, radio, streams }: CallGroup): void {
    for (const recorded of [...calls, ...radio, ...streams]) this.drop(recorded);
  }

  /** Lets a second pass, and returns the groups that have ended. */
  passSecond(): CallGroup[] {
    const parts = [...this.parts.values()];
    this.recentFrames.update(parts);
    for (const part of parts) part.passSecond();
    const ended = new Set(parts.filter(({ hasEnded }) => hasEnded));
    const isTooLong = ({ ageSeconds }: CallPart): boolean => ageSeconds >= LONGEST_CALL_SECONDS;
    const hasNews = [...ended].some((part) => !this.waiting.has(part)) || parts.some(isTooLong);
    this.waiting = ended;
    if (!hasNews) return [];

    return this.grouped().flatMap((group) => {
      if (group.every((part) => ended.has(part))) return groupOf(group);
      return group.some(isTooLong) ? { ...groupOf(group), isCut: true } : [];
    });
  }

  /** Every group, after a last look at the frames that came since the second turned. */
  finalGroups(): CallGroup[] {
    this.recentFrames.update(this.parts.values());
    return this.groups();
  }

  groups(): CallGroup[] {
    return this.grouped().map(groupOf);
  }

  asOneGroup(): CallGroup {
    return groupOf([...this.parts.values()]);
  }

  private grouped(): CallPart[][] {
    const { registry, sessions } = this.signalling();
    return groupParts([...this.parts.values()], registry, sessions);
  }

  private drop(recorded: LchanCall | RadioRecording | StreamRecording): void {
    const part = this.parts.get(recorded);
    if (part) this.recentFrames.forget(part);
    if (part instanceof RadioCallPart) this.radioRecordings.delete(part.recording);
    this.parts.delete(recorded);
  }
}

function groupOf(parts: readonly CallPart[]): CallGroup & { radio: RadioRecording[]; streams: StreamRecording[] } {
  return {
    calls: parts.filter((part) => part instanceof SignallingPart).map(({ call }) => call),
    radio: parts.filter((part) => part instanceof RadioCallPart).map(({ recording }) => recording),
    streams: parts.filter((part) => part instanceof StreamCallPart).map(({ recording }) => recording),
    isCut: false,
  };
}
