import { toNanosecond } from '../../capture/timestamp';
import type { Packet } from '../../capture/types';
import { fieldCollector } from '../../dissectors/describe/describe-packet';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { SINCE_SHOWN } from '../filter/capture-fields';
import type { FieldSource, Need, Reader } from '../filter/source';
import type { OpenCapture } from '../types';
import { contextOf } from './context';
import { isKnown, knownReader, type Position } from './known-fields';

/** Answers a filter by dissecting each packet, as far as the fields that it names require. */
export class DissectingSource implements FieldSource, Position {
  packet = 0;
  /** The last packet that has passed the filter, or 0. */
  previousShown = 0;
  private current: Packet | null = null;
  private readonly found = new Map<Field, FieldValue[]>();
  private readonly collect: (packet: Packet) => void;

  constructor(
    private readonly open: OpenCapture,
    fields: readonly Field[],
  ) {
    for (const field of fields) if (!isKnown(field)) this.found.set(field, []);
    this.collect = fieldCollector(contextOf(open), this.found.keys(), (field, value) =>
      this.found.get(field)!.push(value),
    );
  }

  moveTo(packet: Packet): void {
    this.packet = packet.number;
    this.current = packet;
    for (const values of this.found.values()) while (values.length > 0) values.pop();
    this.collect(packet);
  }

  isCheap(): boolean {
    return true;
  }

  reader(field: Field, need: Need): Reader {
    if (field === SINCE_SHOWN) return () => [this.secondsSinceShown()];
    const values = this.found.get(field);
    if (!values) return knownReader(this.open, field, this);
    if (need !== 'content' || field.type !== 'protocol') return () => values;
    return () => values.map((header) => this.withPayload(header as Uint8Array));
  }

  private secondsSinceShown(): number {
    const { packets } = this.open;
    return this.previousShown === 0
      ? 0
      : toNanosecond(packets.timeOf(this.packet) - packets.timeOf(this.previousShown));
  }

  /** A header's bytes, and all that follow them in the packet or in the message that was reassembled. */
  private withPayload({ buffer, byteOffset }: Uint8Array): Uint8Array {
    const { bytes, end } = this.current!;
    const limit = buffer === bytes.buffer ? bytes.byteOffset + end : buffer.byteLength;
    return new Uint8Array(buffer, byteOffset, Math.max(0, limit - byteOffset));
  }
}
