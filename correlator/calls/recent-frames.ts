// The air and RTP of one call, and the legs of a call through a gateway, carry the same frames within seconds.
import { protectedPart } from '../../dissectors/fingerprint';
import { resized } from '../column';
import type { FingerprintVisitor } from '../rtp/frame-log';
import type { CallPart } from './call-part';

/** One frame in four is enough, chosen by content so that every tap picks the same. */
const SAMPLING_BITS = 2;
/** Twice the samples that a stream gives in the time that they are kept. More would only crowd the processor's cache. */
const SLOTS_A_PART = 128;
/** From a few calls to a thousand streams. */
const SLOTS = { fewest: 1 << 13, most: 1 << 16 };
/** A gateway takes two seconds at most, and the receiver may decode three seconds late. */
const RECENT_SECONDS = 6;
/** Two agreements that are this near are no chance, even among a thousand streams. */
const PAIR_SECONDS = 2;
/** More than a part gives in a second. */
const WAITING_SAMPLES = 64;

const enum Word {
  Key,
  Second,
  Holder,
  Count,
}

interface Holder {
  /** Of its part, from 1. */
  readonly number: number;
  /** The other part that it last agreed with, on which frame and when. */
  other: number;
  key: number;
  second: number;
}

/** The latest frames of all open parts. It makes twins of the parts that share them. */
export class RecentFrames implements FingerprintVisitor {
  /** The words of a slot lie side by side, so that a frame costs one cache miss. */
  private slots = new Int32Array(SLOTS.fewest * Word.Count);
  private slotCount = SLOTS.fewest;
  /** Samples are looked up in a row, so that their cache misses overlap. */
  private readonly waiting = new Int32Array(WAITING_SAMPLES);
  private waitingCount = 0;
  private readonly holders = new Map<CallPart, Holder>();
  private readonly parts = new Map<number, CallPart>();
  private partCount = 0;
  private second = 0;
  private current: Holder = { number: 0, other: 0, key: 0, second: 0 };

  /** Takes the frames that the parts have recorded since the last call, a second ago. */
  update(parts: readonly CallPart[]): void {
    while (this.slotCount < Math.min(SLOTS.most, parts.length * SLOTS_A_PART)) this.grow();
    this.second++;
    for (const part of parts) {
      this.current = this.holders.get(part) ?? this.add(part);
      part.visitNewFingerprints(this);
      this.lookUpWaiting();
    }
  }

  visit(fingerprint: number): void {
    const key = protectedPart(fingerprint);
    this.waiting[this.waitingCount] = key;
    // One if the lowest bits are all zero. No processor could predict a branch on that.
    this.waitingCount += ((key & ((1 << SAMPLING_BITS) - 1)) - 1) >>> 31;
    if (this.waitingCount === WAITING_SAMPLES) this.lookUpWaiting();
  }

  forget(part: CallPart): void {
    this.parts.delete(this.holders.get(part)?.number ?? 0);
    this.holders.delete(part);
    for (const twin of part.twins) twin.twins.delete(part);
  }

  private lookUpWaiting(): void {
    const { slots, slotCount, second, waiting, waitingCount } = this;
    const current = this.current.number;
    for (let index = 0; index < waitingCount; index++) {
      const key = waiting[index];
      if (key === 0) continue;
      const at = ((key >>> SAMPLING_BITS) & (slotCount - 1)) * Word.Count;
      const isKnown = slots[at + Word.Key] === key && second - slots[at + Word.Second] <= RECENT_SECONDS;
      if (isKnown && slots[at + Word.Holder] !== current) this.agree(slots[at + Word.Holder], key);
      slots[at + Word.Key] = key;
      slots[at + Word.Second] = second;
      slots[at + Word.Holder] = current;
    }
    this.waitingCount = 0;
  }

  /** A key's slot is now its old one, or that one in the second half. The copy that is never asked for does no harm. */
  private grow(): void {
    const { slots } = this;
    this.slots = resized(slots, 2 * slots.length);
    this.slots.set(slots, slots.length);
    this.slotCount *= 2;
  }

  private add(part: CallPart): Holder {
    const holder = { number: ++this.partCount, other: 0, key: 0, second: 0 };
    this.holders.set(part, holder);
    this.parts.set(holder.number, part);
    return holder;
  }

  /** One frame proves nothing, however often it comes: all calls share digital silence and an empty SID_FIRST. */
  private agree(other: number, key: number): void {
    const { current, second } = this;
    const isSecondInRow = current.other === other && current.key !== key && second - current.second <= PAIR_SECONDS;
    current.other = other;
    current.key = key;
    current.second = second;
    if (!isSecondInRow) return;
    const own = this.parts.get(current.number);
    const twin = this.parts.get(other);
    if (!own || !twin) return;
    own.twins.add(twin);
    twin.twins.add(own);
  }
}
