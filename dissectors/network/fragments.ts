import { copyOf } from '../bytes';
import type { Observed } from '../events';
import { LIMITS } from '../limits';
import type { Reassemblies } from '../reassemblies';
import type { Warnings } from '../warnings';
import type { Cursor } from './cursor';

/** Linux gives up after the same time. */
const TIMEOUT_SECONDS = 30;
/** The most that IP's 16-bit length can state. */
const MAX_PAYLOAD = 0xffff;
/** A mirror port or `-i any` shows a packet two to four times; more copies are a flood. */
const MAX_COPIES = 8;
/** A datagram's fragments come within milliseconds, so an older one would not have been completed anyway. */
const AWAITED_SECONDS = 1;

export interface Defragmenter {
  /** Takes the fragment at the cursor, and gives the datagram's payload if it is whole now. */
  add(cursor: Cursor): Uint8Array | null;
}

interface Fragment {
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** The packets that carried a copy of it. */
  readonly packets: number[];
}

class Datagram {
  /** By rising offset. */
  fragments: Fragment[] = [];
  /** Known once the last fragment has come. */
  length = -1;
  /** How often it has been given out: once for each whole set of copies. */
  completions = 0;

  constructor(readonly time: number) {}

  earlierCopyOf({ offset, bytes }: Fragment): Fragment | undefined {
    const known = this.fragments.find((each) => each.offset === offset);
    const isSame = known?.bytes.length === bytes.length && known.bytes.every((byte, at) => byte === bytes[at]);
    return isSame ? known : undefined;
  }

  /** The newer of two overlapping fragments stays, so a datagram never holds more than its size. */
  insert(fragment: Fragment): void {
    const end = fragment.offset + fragment.bytes.length;
    const before = this.fragments.filter((each) => each.offset + each.bytes.length <= fragment.offset);
    const after = this.fragments.filter((each) => each.offset >= end);
    this.fragments = [...before, fragment, ...after].slice(0, LIMITS.fragmentsPerDatagram);
  }

  join(): Uint8Array | null {
    let covered = 0;
    for (const fragment of this.fragments) {
      if (fragment.offset !== covered || fragment.packets.length <= this.completions) return null;
      covered += fragment.bytes.length;
    }
    if (covered !== this.length) return null;
    const payload = new Uint8Array(covered);
    for (const fragment of this.fragments) payload.set(fragment.bytes, fragment.offset);
    return payload;
  }
}

/** Puts IP datagrams together again. Completed ones are kept a while, so that a stray copy of a fragment cannot join a later one. */
export class Fragments implements Defragmenter {
  private readonly datagrams = new Map<string, Datagram>();

  constructor(
    private readonly now: Observed,
    private readonly reassemblies: Reassemblies,
    private readonly warnings: Warnings,
  ) {}

  add(cursor: Cursor): Uint8Array | null {
    const { bytes, offset, end, fragmentOffset } = cursor;
    if (end === offset || fragmentOffset + end - offset > MAX_PAYLOAD) return null;
    const fragment = { offset: fragmentOffset, bytes: copyOf(bytes, offset, end), packets: [this.now.packet] };
    const key = keyOf(cursor);
    let datagram = this.datagrams.get(key);
    if (datagram && Math.abs(this.now.time - datagram.time) > TIMEOUT_SECONDS) datagram = undefined;
    const earlier = datagram?.earlierCopyOf(fragment);
    if (!datagram || (!earlier && datagram.completions > 0)) datagram = this.start(key);

    if (!earlier) datagram.insert(fragment);
    else if (earlier.packets.length < MAX_COPIES) earlier.packets.push(this.now.packet);
    if (!cursor.moreFragments) datagram.length = fragmentOffset + end - offset;
    const payload = datagram.join();
    if (payload === null) return null;
    const copy = datagram.completions++;
    const packets = datagram.fragments.map((each) => each.packets[copy]);
    this.reassemblies.keepDatagram(this.now.packet, { bytes: payload, packets });
    return payload;
  }

  private start(key: string): Datagram {
    this.datagrams.delete(key);
    if (this.datagrams.size >= LIMITS.fragmentedDatagrams) {
      const [[oldestKey, oldest]] = this.datagrams;
      this.datagrams.delete(oldestKey);
      const wasAwaited = oldest.completions === 0 && this.now.time - oldest.time < AWAITED_SECONDS;
      if (wasAwaited) this.warnings.limitReached('fragmentedDatagrams');
    }
    const datagram = new Datagram(this.now.time);
    this.datagrams.set(key, datagram);
    return datagram;
  }
}

function keyOf(cursor: Cursor): string {
  const addresses = cursor.addressBytes.subarray(cursor.addressAt, cursor.addressAt + 2 * cursor.addressLength);
  return ` ${cursor.fragmentId} ${cursor.ipProtocol} ${String.fromCharCode(...addresses)}`;
}
