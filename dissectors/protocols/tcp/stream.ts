import { copyOf } from '../../bytes';
import type { Framing, MessageHandler } from '../../reading/framing';
import { MessageSplitter, type Segment, type StreamContext } from './splitter';

/** How long a segment waits for the ones before it, where no acknowledgement shows that they will not come. */
export const REORDER_WAIT_SECONDS = 1;
/** More signalling than a link sends during that wait. */
const MAX_HELD_SEGMENTS = 256;
/** A late segment comes soon or never, so older holes are reported as final. */
const MAX_OPEN_HOLES = 16;
/** In bytes: how far the first data may have got ahead of its SYN in the capture. */
const MAX_REORDERING = 0xffff;
/** A sequence number this far off belongs to another connection between the same ports. */
const MAX_WINDOW = 1 << 24;

/** Bytes that were sent between two times and are not in the capture. */
export interface Hole {
  start: number;
  end: number;
  readonly fromTime: number;
  readonly toTime: number;
}

/** How far sequence number `a` lies after `b`. */
function after(a: number, b: number): number {
  return (a - b) | 0;
}

function sequenceEnd(segment: Segment): number {
  return (segment.sequence + segment.end - segment.start + segment.missing) | 0;
}

const REPEAT = { isRepeat: true, completed: null, wholeStart: 0, wholeEnd: 0 };

/** One direction of a TCP connection: gives each message once and in order, whatever the capture did to it. */
export class TcpStream {
  private hasStarted = false;
  private sawOpening = false;
  private firstSequence = 0;
  /** The next byte in order, and when the stream was last seen to be complete up to it. */
  private next = 0;
  private completeTime = 0;
  /** The furthest byte known to have been sent, and when it first was beyond `next`. */
  private sent = 0;
  private sentTime = 0;
  private acknowledged = 0;
  /** Segments beyond a hole, by sequence number. */
  private held: Segment[] = [];
  /** Holes that were passed over. A segment that the capture put out of order may still fill one. */
  private readonly holes: Hole[] = [];
  private readonly splitter: MessageSplitter;
  private readonly lateSplitter: MessageSplitter;

  constructor(
    private readonly framing: Framing,
    handle: MessageHandler,
    private readonly context: StreamContext,
    private readonly reportHole: (hole: Hole) => void,
  ) {
    this.splitter = new MessageSplitter(framing, handle, context);
    this.lateSplitter = new MessageSplitter(framing, handle, context);
  }

  get isWaiting(): boolean {
    return this.held.length > 0;
  }

  get hasUnreportedHoles(): boolean {
    return this.holes.length > 0;
  }

  /** Whether a SYN with this first data byte opens a new connection, and is no copy of the one that opened this. */
  isOpenedAnewBy(sequence: number): boolean {
    const lead = after(this.firstSequence, sequence);
    return this.hasStarted && (lead < 0 || lead > (this.sawOpening ? 0 : MAX_REORDERING));
  }

  open(sequence: number, time: number): void {
    if (!this.hasStarted) this.start(sequence, time, true);
  }

  push(segment: Segment): void {
    const { sequence, time } = segment;
    const isEmpty = sequenceEnd(segment) === sequence;
    if (!this.hasStarted || Math.abs(after(sequence, this.next)) > MAX_WINDOW) {
      if (isEmpty) return;
      this.finish();
      this.start(sequence, time, false);
    }
    if (after(sequence, this.next) > 0) {
      this.noteSent(sequence, time);
      if (!isEmpty) this.holdBack(segment);
    } else if (!isEmpty) {
      this.deliver(segment);
      this.drain();
    } else if (sequence === this.next) {
      this.completeTime = time;
    }
  }

  /** The peer has everything before `sequence`. */
  acknowledge(sequence: number, time: number): void {
    if (!this.hasStarted || Math.abs(after(sequence, this.next)) > MAX_WINDOW) return;
    if (after(sequence, this.acknowledged) > 0) this.acknowledged = sequence;
    this.noteSent(sequence, time);
    this.passAcknowledgedHoles();
  }

  /** Stops waiting for what should have come before the segments held since `time` or earlier. */
  giveUpBefore(time: number): void {
    while (this.held.some((segment) => segment.time <= time)) this.passHole();
  }

  /** A call is judged within seconds of its end, so a hole cannot wait long for a segment that may fill it. */
  reportHolesBefore(time: number): void {
    while (this.holes.length > 0 && this.holes[0].toTime <= time) this.reportHole(this.holes.splice(0, 1)[0]);
  }

  finish(): void {
    this.giveUpBefore(Infinity);
    // FIN takes one sequence number, and so may a keep-alive.
    if (after(this.sent, this.next) > 1) this.noteHole(this.sent);
    this.sent = this.next;
    for (const hole of this.holes.splice(0)) this.reportHole(hole);
  }

  private start(sequence: number, time: number, isInStep: boolean): void {
    this.hasStarted = true;
    this.sawOpening = isInStep;
    this.firstSequence = this.next = this.sent = this.acknowledged = sequence;
    this.completeTime = time;
    this.splitter.restart(isInStep);
  }

  private noteSent(sequence: number, time: number): void {
    if (after(sequence, this.sent) <= 0) return;
    if (after(this.sent, this.next) <= 0) this.sentTime = time;
    this.sent = sequence;
  }

  private deliver(segment: Segment): void {
    const end = sequenceEnd(segment);
    if (after(end, this.next) <= 0) return this.deliverLate(segment);
    this.splitter.push(segment, Math.min(segment.end, segment.start + after(this.next, segment.sequence)));
    this.next = end;
    this.completeTime = segment.time;
    if (after(end, this.sent) > 0) this.sent = end;
  }

  private deliverLate(segment: Segment): void {
    const { sequence } = segment;
    const end = sequenceEnd(segment);
    const hole = this.holes.find((each) => after(sequence, each.start) >= 0 && after(end, each.end) <= 0);
    if (hole) {
      const rest = [
        { ...hole, end: sequence },
        { ...hole, start: end },
      ];
      this.holes.splice(this.holes.indexOf(hole), 1, ...rest.filter((each) => each.start !== each.end));
    } else if (end === this.firstSequence && this.startsMessage(segment)) {
      this.firstSequence = sequence;
    } else {
      return this.context.reassemblies.keepSegment(segment.packet, REPEAT);
    }
    this.lateSplitter.push(segment, segment.start);
    this.lateSplitter.restart(false);
    this.reportOldHoles();
  }

  private holdBack(segment: Segment): void {
    const length = segment.end - segment.start;
    const copy = { ...segment, bytes: copyOf(segment.bytes, segment.start, segment.end), start: 0, end: length };
    const index = this.held.findLastIndex((each) => after(each.sequence, segment.sequence) <= 0);
    this.held.splice(index + 1, 0, copy);
    this.context.room -= length;
    this.passAcknowledgedHoles();
    while (this.isWaiting && (this.held.length > MAX_HELD_SEGMENTS || this.context.room < 0)) this.passHole();
  }

  private drain(): void {
    while (this.isWaiting && after(this.held[0].sequence, this.next) <= 0) {
      const [segment] = this.held.splice(0, 1);
      this.context.room += segment.end;
      this.deliver(segment);
    }
  }

  private startsMessage({ bytes, start, end }: Segment): boolean {
    return this.framing.firstMessageIn(bytes, start, end) === start;
  }

  /** What the peer has will not be sent again. Going on at once keeps requests ahead of their answers. */
  private passAcknowledgedHoles(): void {
    while (this.isWaiting && after(this.acknowledged, this.held[0].sequence) >= 0 && this.startsMessage(this.held[0])) {
      this.passHole();
    }
  }

  private passHole(): void {
    const { sequence } = this.held[0];
    this.noteHole(sequence);
    this.next = sequence;
    this.splitter.restart(false);
    this.drain();
    if (this.isWaiting) this.sentTime = this.held[0].time;
  }

  private noteHole(end: number): void {
    const times = [this.completeTime, this.sentTime];
    this.holes.push({ start: this.next, end, fromTime: Math.min(...times), toTime: Math.max(...times) });
    this.reportOldHoles();
  }

  private reportOldHoles(): void {
    for (const hole of this.holes.splice(0, this.holes.length - MAX_OPEN_HOLES)) this.reportHole(hole);
  }
}
