// Which open parts must be judged together. Too wide a group only costs time: judging sorts it into calls.
import type { RadioRecording } from '../air/radio-recording';
import { addTo } from '../grouping';
import type { CallRegistry } from '../signalling/call-registry';
import { stayHeardIn } from '../channels/parties';
import type { Sessions } from '../rtp/sessions';
import { type CallPart, RadioCallPart, SignallingPart, StreamCallPart } from './call-part';

/** A port with more streams than a call has, with its handovers and announcements, serves many calls at once. */
const MOST_STREAMS_AT_A_PORT = 16;
/** What two carriers show of one call may begin or end so much apart. */
const ADJACENT_SECONDS = 5;

/** In order of their first part. */
export function groupParts(parts: readonly CallPart[], registry: CallRegistry, sessions: Sessions): CallPart[][] {
  const groups = new Groups(parts);
  const sharers = new Map<unknown, CallPart[]>();
  const byPort = new Map<string, CallPart[]>();
  const byTimeslot = new Map<number, RadioCallPart[]>();
  for (const part of parts) {
    for (const twin of part.twins) groups.join(part, twin);
    if (part instanceof SignallingPart) {
      addTo(sharers, part.call, part);
      if (part.call.stay) addTo(sharers, part.call.stay.connection, part);
    }
    if (part instanceof RadioCallPart) {
      const owner = part.recording.call ?? stayHeardIn(part.recording, registry.connections)?.connection;
      if (owner) addTo(sharers, owner, part);
      if (part.recording.track.length > 0) addTo(byTimeslot, part.recording.place.timeslot, part);
    }
    if (part instanceof StreamCallPart) {
      const { recording, ends, path } = part;
      const call = registry.bindingOfStream(recording)?.call;
      addTo(sharers, path, part);
      for (const leg of sessions.gatewayLegsOf(recording)) addTo(sharers, leg, part);
      if (call) addTo(sharers, call, part);
      if (recording.transport === 'rtp') for (const end of ends) addTo(byPort, end, part);
    }
  }

  const atPorts = [...byPort.values()].filter(({ length }) => length <= MOST_STREAMS_AT_A_PORT);
  for (const sharing of [...sharers.values(), ...atPorts]) for (const part of sharing) groups.join(sharing[0], part);
  for (const onTimeslot of byTimeslot.values()) {
    for (const blind of onTimeslot.filter(({ recording }) => !recording.call?.link)) {
      for (const other of onTimeslot) if (mayBeOneCall(blind.recording, other.recording)) groups.join(blind, other);
    }
  }
  return groups.list();
}

/** Without RSL a call may hop, and its two directions may come from different hosts. */
function mayBeOneCall(blind: RadioRecording, other: RadioRecording): boolean {
  const gap = Math.max(blind.track.startTime - other.track.endTime, other.track.startTime - blind.track.endTime);
  const [own, theirs] = [blind.place.carrier, other.place.carrier];
  const isElsewhere =
    own !== theirs && !own.isPhone && other.call?.link && !other.call.hopping && other.call.arfcn !== null;
  return gap < ADJACENT_SECONDS && !isElsewhere;
}

/** Disjoint sets. */
class Groups {
  private readonly groupOf: Map<CallPart, CallPart[]>;

  constructor(parts: readonly CallPart[]) {
    this.groupOf = new Map(parts.map((part) => [part, [part]]));
  }

  join(first: CallPart, second: CallPart): void {
    const [one, other] = [this.groupOf.get(first), this.groupOf.get(second)];
    if (!one || !other || one === other) return;
    const [larger, smaller] = one.length >= other.length ? [one, other] : [other, one];
    for (const part of smaller) {
      larger.push(part);
      this.groupOf.set(part, larger);
    }
  }

  /** The parts of each keep the order in which they were opened. */
  list(): CallPart[][] {
    const ordered = new Map<CallPart[], CallPart[]>();
    for (const [part, group] of this.groupOf) addTo(ordered, group, part);
    return [...ordered.values()];
  }
}
