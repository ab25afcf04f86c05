import { copyOf } from '../bytes';
import type { Observed } from '../events';
import { LIMITS } from '../limits';
import type { Reassemblies } from '../reassemblies';
import type { Warnings } from '../warnings';
import type { Cursor } from './cursor';
import type { Defragmenter } from './walk';

/** Linux gives up after the same time. */
const TIMEOUT_SECONDS = 30;
const MAX_PAYLOAD = 0xffff;

interface Fragment {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly packet: number;
}

class Datagram {
  /** By rising offset. */
  fragments: Fragment[] = [];
  /** Known once the last fragment has come. */
  length = -1;
  isComplete = false;

  constructor(readonly time: number) {}

  holds(fragment: Fragment): boolean {
    const known = this.fragments.find((each) => each.offset === fragment.offset);
    return (
      known?.bytes.length === fragment.bytes.length && known.bytes.every((byte, at) => byte === fragment.bytes[at])
    );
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
      if (fragment.offset !== covered) return null;
      covered += fragment.bytes.length;
    }
    if (covered !== this.length) return null;
    const payload = new Uint8Array(covered);
    for (const fragment of this.fragments) payload.set(fragment.bytes, fragment.offset);
    return payload;
  }
}

/** Puts IP datagrams together again. Completed ones linger, so that a second copy of a fragment starts nothing. */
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
    const fragment = { offset: fragmentOffset, bytes: copyOf(bytes, offset, end), packet: this.now.packet };
    const key = keyOf(cursor);
    let datagram = this.datagrams.get(key);
    if (datagram && Math.abs(this.now.time - datagram.time) > TIMEOUT_SECONDS) datagram = undefined;
    if (datagram?.holds(fragment)) return null;
    if (!datagram || datagram.isComplete) datagram = this.start(key);

    datagram.insert(fragment);
    if (!cursor.moreFragments) datagram.length = fragmentOffset + end - offset;
    const payload = datagram.join();
    if (payload === null) return null;
    datagram.isComplete = true;
    const packets = datagram.fragments.map((each) => each.packet);
    this.reassemblies.keepDatagram(this.now.packet, { bytes: payload, packets });
    return payload;
  }

  private start(key: string): Datagram {
    this.datagrams.delete(key);
    if (this.datagrams.size >= LIMITS.fragmentedDatagrams) {
      const [[oldestKey, oldest]] = this.datagrams;
      this.datagrams.delete(oldestKey);
      const wasAwaited = !oldest.isComplete && this.now.time - oldest.time < 1;
      if (wasAwaited) this.warnings.limitReached('fragmentedDatagrams');
    }
    const datagram = new Datagram(this.now.time);
    this.datagrams.set(key, datagram);
    return datagram;
  }
}

/** A datagram that is seen both inside and outside a tunnel is put together in each place. */
function keyOf(cursor: Cursor): string {
  const addresses = cursor.addressBytes.subarray(cursor.addressAt, cursor.addressAt + 2 * cursor.addressLength);
  return `${cursor.stack} ${cursor.fragmentId} ${cursor.ipProtocol} ${String.fromCharCode(...addresses)}`;
}
