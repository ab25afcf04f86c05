// Which open parts must be judged together. Too wide a group only costs time: judging sorts it into calls.
import type { RadioRecording } from '../air/radio-recording';
import { addTo, groupBy } from '../grouping';
import type { CallRegistry } from '../signalling/call-registry';
import { stayHeardIn } from '../channels/parties';
import type { Sessions } from '../rtp/sessions';
import { type CallPart, RadioCallPart, SignallingPart, StreamCallPart } from './call-part';

/** A port with more streams than a call has, with its handovers and announcements, serves many calls at once. */
const MOST_STREAMS_AT_A_PORT = 16;
/** What two carriers show of one call may begin or end so much apart. */
const ADJACENT_SECONDS = 5;

/** What a part may have in common with others of its call. */
interface Ties {
  /** Whoever has the same call, connection, path or gateway leg is of the same group. */
  owner(owner: unknown): void;
  port(port: string): void;
  timeslot(timeslot: number, part: RadioCallPart): void;
}

function visitTies(part: CallPart, ties: Ties, registry: CallRegistry, sessions: Sessions): void {
  if (part instanceof StreamCallPart) {
    const { recording } = part;
    const call = registry.bindingOfStream(recording)?.call;
    ties.owner(part.path);
    for (const leg of sessions.gatewayLegsOf(recording)) ties.owner(leg);
    if (call) ties.owner(call);
    if (recording.transport !== 'rtp') return;
    ties.port(recording.sourceKey);
    ties.port(recording.destinationKey);
  } else if (part instanceof SignallingPart) {
    ties.owner(part.call);
    if (part.call.stay) ties.owner(part.call.stay.connection);
  } else if (part instanceof RadioCallPart) {
    const owner = part.recording.call ?? stayHeardIn(part.recording, registry.connections)?.connection;
    if (owner) ties.owner(owner);
    if (part.recording.track.length > 0) ties.timeslot(part.recording.place.timeslot, part);
  }
}

function tiesAlike(visit: (tie: unknown) => void): Ties {
  return { owner: visit, port: visit, timeslot: visit };
}

/** Enough to tell which groups have ended, and far fewer than all parts of a site. They keep their order. */
export function endedAndTheirNeighbours(
  parts: readonly CallPart[],
  registry: CallRegistry,
  sessions: Sessions,
): CallPart[] {
  const ofEnded = new Set<unknown>();
  const noting = tiesAlike((tie) => ofEnded.add(tie));
  for (const part of parts) {
    if (!part.hasEnded) continue;
    visitTies(part, noting, registry, sessions);
    for (const twin of part.twins) ofEnded.add(twin);
  }

  let isTied = false;
  const testing = tiesAlike((tie) => (isTied ||= ofEnded.has(tie)));
  return parts.filter((part) => {
    isTied = part.hasEnded || ofEnded.has(part);
    if (!isTied) visitTies(part, testing, registry, sessions);
    return isTied;
  });
}

/** In order of their first part. */
export function groupParts(parts: readonly CallPart[], registry: CallRegistry, sessions: Sessions): CallPart[][] {
  const groups = new Groups(parts);
  const firstOwned = new Map<unknown, CallPart>();
  const byPort = new Map<string, CallPart[]>();
  const byTimeslot = new Map<number, RadioCallPart[]>();
  let current = parts[0];
  const sorting: Ties = {
    owner(owner) {
      const first = firstOwned.get(owner);
      if (first) groups.join(first, current);
      else firstOwned.set(owner, current);
    },
    port: (port) => addTo(byPort, port, current),
    timeslot: (timeslot, part) => addTo(byTimeslot, timeslot, part),
  };
  for (current of parts) {
    for (const twin of current.twins) groups.join(current, twin);
    visitTies(current, sorting, registry, sessions);
  }

  for (const sharing of byPort.values()) {
    if (sharing.length <= MOST_STREAMS_AT_A_PORT) for (const part of sharing) groups.join(sharing[0], part);
  }
  for (const onTimeslot of byTimeslot.values()) joinBlindParts(onTimeslot, groups);
  return groups.list();
}

/** Without RSL a call may hop, and its two directions may come from different hosts. `parts` share a timeslot. */
function joinBlindParts(parts: readonly RadioCallPart[], groups: Groups): void {
  const starts = parts.map(({ recording }) => recording.track.startTime);
  const ends = parts.map(({ recording }) => recording.track.endTime);
  parts.forEach((blind, own) => {
    if (blind.recording.call?.link) return;
    parts.forEach((other, theirs) => {
      // Two blind parts have met the other way round.
      if (theirs <= own && !other.recording.call?.link) return;
      const gap = Math.max(starts[own] - ends[theirs], starts[theirs] - ends[own]);
      if (gap < ADJACENT_SECONDS && !isElsewhere(blind.recording, other.recording)) groups.join(blind, other);
    });
  });
}

/** RSL ties the other to a carrier of its own. */
function isElsewhere({ place: { carrier } }: RadioRecording, { place, call }: RadioRecording): boolean {
  if (!call?.link || call.hopping || call.arfcn === null) return false;
  return carrier !== place.carrier && !carrier.isPhone;
}

/** Disjoint sets, each led by its first part. */
class Groups {
  private readonly positions = new Map<CallPart, number>();
  /** By position: an earlier part of the same group, or the part itself if it is the first. */
  private readonly leaders: number[] = [];

  constructor(private readonly parts: readonly CallPart[]) {
    for (const part of parts) this.positions.set(part, this.leaders.push(this.leaders.length) - 1);
  }

  join(first: CallPart, second: CallPart): void {
    const one = this.leaderOf(first);
    const other = this.leaderOf(second);
    if (one >= 0 && other >= 0) this.leaders[Math.max(one, other)] = Math.min(one, other);
  }

  /** The parts of each keep the order in which they were opened. */
  list(): CallPart[][] {
    return [...groupBy(this.parts, (part) => this.leaderOf(part)).values()];
  }

  /** -1 for a part that is not among those being grouped. */
  private leaderOf(part: CallPart): number {
    const { leaders } = this;
    let position = this.positions.get(part) ?? -1;
    while (position >= 0 && leaders[position] !== position) {
      // Shortens the way for the next time.
      leaders[position] = leaders[leaders[position]];
      position = leaders[position];
    }
    return position;
  }
}
