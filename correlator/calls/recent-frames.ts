// The air and RTP of one call, and the legs of a call through a gateway, carry the same frames within seconds.
import { protectedPart } from '../../dissectors/fingerprint';
import type { FingerprintVisitor } from '../rtp/frame-log';
import type { CallPart } from './call-part';

/** One frame in four is enough, chosen by content so that every tap picks the same. */
const SAMPLING_BITS = 2;
/** Holds the samples of a thousand streams for five seconds. */
const SLOTS = 1 << 16;
/** A gateway takes two seconds at most, and the receiver may decode three seconds late. */
const RECENT_SECONDS = 6;
/** Two agreements that are this near are no chance, even among a thousand streams. */
const PAIR_SECONDS = 2;

const enum Word {
  Key,
  Second,
  Holder,
  Count,
}

/** The latest frames of all open parts. It makes twins of the parts that share them. */
export class RecentFrames implements FingerprintVisitor {
  /** The words of a slot lie side by side, so that a frame costs one cache miss. */
  private readonly slots = new Int32Array(SLOTS * Word.Count);
  private readonly numbers = new Map<CallPart, number>();
  private readonly parts = new Map<number, CallPart>();
  /** By part: the other part that it last agreed with, on which frame and when. */
  private readonly agreements = new Map<number, { other: number; key: number; second: number }>();
  private partCount = 0;
  private second = 0;
  private current = 0;

  /** Takes the frames that the parts have recorded since the last call, a second ago. */
  update(parts: Iterable<CallPart>): void {
    this.second++;
    for (const part of parts) {
      this.current = this.numbers.get(part) ?? this.add(part);
      part.visitNewFingerprints(this);
    }
  }

  visit(fingerprint: number): void {
    const key = protectedPart(fingerprint);
    if (key === 0 || (key & ((1 << SAMPLING_BITS) - 1)) !== 0) return;
    const { slots, second, current } = this;
    const at = ((key >>> SAMPLING_BITS) & (SLOTS - 1)) * Word.Count;
    const isKnown = slots[at + Word.Key] === key && second - slots[at + Word.Second] <= RECENT_SECONDS;
    if (isKnown && slots[at + Word.Holder] !== current) this.agree(slots[at + Word.Holder], key);
    slots[at + Word.Key] = key;
    slots[at + Word.Second] = second;
    slots[at + Word.Holder] = current;
  }

  forget(part: CallPart): void {
    const number = this.numbers.get(part) ?? 0;
    this.numbers.delete(part);
    this.parts.delete(number);
    this.agreements.delete(number);
    for (const twin of part.twins) twin.twins.delete(part);
  }

  private add(part: CallPart): number {
    this.numbers.set(part, ++this.partCount);
    this.parts.set(this.partCount, part);
    return this.partCount;
  }

  /** One frame proves nothing, however often it comes: all calls share digital silence and an empty SID_FIRST. */
  private agree(other: number, key: number): void {
    const { current, second } = this;
    const last = this.agreements.get(current);
    this.agreements.set(current, { other, key, second });
    if (last?.other !== other || last.key === key || second - last.second > PAIR_SECONDS) return;
    const [own, twin] = [this.parts.get(current), this.parts.get(other)];
    if (!own || !twin) return;
    own.twins.add(twin);
    twin.twins.add(own);
  }
}
