import type { Packet } from '../../capture/types';
import { masked, readBits, terminatedTextOf } from '../bytes';
import type { Reassembled } from '../reassemblies';
import { plural } from '../number-text';
import { printable } from './display';
import { type Field, type FieldSet, type FieldValue, type Layout, octets, protocol, text, uint } from './field';
import type { Collector, Outputs, TreeBuilder } from './outputs';
import type { PacketSummary, TreeNode } from './description';

export const COMMON_FIELDS = {
  data: protocol('data', 'Data', 'Bytes of a protocol that is not read.'),
  dataBytes: octets('data.data', 'Data'),
  dataLength: uint('data.len', 'Length', 0, { unit: 'bytes' }),
  malformed: text('_ws.malformed', 'Malformed', 'What is wrong with the packet.'),
  cut: text('_ws.short', 'Cut short', 'The snap length cut the packet inside something that is read.'),
  unread: octets('frame.unread', 'Not read', {
    opaque: true,
    help: 'A fragment, a quote, or a stream that is not read.',
  }),
  reassembledFrom: uint('frame.reassembled_from', 'Reassembled from packet', 0),
};

const NO_BYTES: Uint8Array = new Uint8Array(0);

/**
 * What each protocol describes itself to. Offsets are indexes into `bytes`. Nothing is read past the end of the node
 * that is open: such a field is left out and the node is marked, so a describer need not check lengths first.
 * Text comes as functions, which are called only for a tree or a row.
 */
export class TreeWriter {
  bytes = NO_BYTES;
  /** Filter names of the protocols so far. */
  readonly protocols: string[] = [];
  private source = 0;
  private base = 0;
  private limit = 0;
  /** Where the snap length ended the packet; -1 in bytes that it did not cut. */
  private cutAt = -1;
  private readonly outerLimits: number[] = [];
  private overran = false;
  private isQuote = false;
  private builder: TreeBuilder | undefined;
  private summary: PacketSummary | undefined;
  private collector: Collector | undefined;
  private infoProtocol = '';

  begin(packet: Packet, { builder, summary, collector }: Outputs): void {
    this.builder = builder;
    this.summary = summary;
    this.collector = collector;
    this.protocols.length = 0;
    this.isQuote = false;
    this.infoProtocol = '';
    builder?.sources.push({ label: 'Frame', bytes: packet.bytes.subarray(packet.start, packet.end) });
    this.returnTo(packet);
  }

  /** Goes on in the packet's own bytes. */
  returnTo(packet: Packet): void {
    this.bytes = packet.bytes;
    this.source = 0;
    this.base = packet.start;
    this.limit = packet.end;
    this.cutAt = packet.originalLength > packet.end - packet.start ? packet.end : -1;
  }

  /** Goes on in bytes that several packets carried; the function that it returns goes back. */
  enter(label: string, { bytes, packets }: Reassembled): () => void {
    const { source, base, limit, cutAt, bytes: outerBytes } = this;
    this.source = (this.builder?.sources.push({ label, bytes }) ?? 1) - 1;
    this.bytes = bytes;
    this.base = 0;
    this.limit = bytes.length;
    this.cutAt = -1;
    this.open(label, 0, bytes.length);
    this.caption(() => `${plural(bytes.length, 'byte')} from ${plural(packets.length, 'packet')}`);
    for (const packet of packets) this.derived(COMMON_FIELDS.reassembledFrom, packet);
    this.close();
    return () => Object.assign(this, { source, base, limit, cutAt, bytes: outerBytes });
  }

  /** Whether the snap length cut the bytes that are being read. */
  get isSnapped(): boolean {
    return this.cutAt >= 0;
  }

  /** False where nobody would look at any of these fields, nor at text. */
  wants(fields: FieldSet): boolean {
    return this.collector?.wantsAnyOf(fields) ?? true;
  }

  /** Starts a protocol, a group, or a group that has only a label. */
  open(subject: Field | string, start: number, end: number): void {
    const clippedStart = Math.min(start, this.limit);
    const clippedEnd = Math.max(clippedStart, Math.min(end, this.limit));
    if (typeof subject !== 'string' && subject.type === 'protocol') this.protocols.push(subject.name);
    const node = this.emitBytes(subject, clippedStart, clippedEnd);
    if (node) this.builder?.open(node);
    this.outerLimits.push(this.limit);
    this.limit = clippedEnd;
  }

  close(): void {
    if (this.overran) this.endsEarly();
    this.limit = this.outerLimits.pop() ?? this.limit;
    this.builder?.close();
  }

  /** A field of fixed size. Gives its number; 0 for an address, or where it is not there. */
  read(field: Field, at: number, mask = field.mask ?? 0): number {
    const { size, type } = field;
    if (!this.has(at + size)) return 0;
    if (type !== 'uint' && type !== 'int' && type !== 'boolean') {
      this.emitBytes(field, at, at + size);
      return 0;
    }
    let word = 0;
    for (let index = at; index < at + size; index++) word = word * 256 + this.bytes[index];
    let value = mask === 0 ? word : masked(word, mask);
    if (type === 'int') value = (value << (32 - 8 * size)) >> (32 - 8 * size);
    this.emit(field, value, at, size, false, word, mask);
    return value;
  }

  /** Up to 8 bits at any position, counted in bits. `value` is for a field whose bits are in another order. */
  readBits(field: Field, position: number, count: number, value = readBits(this.bytes, position, count)): number {
    const at = Math.floor(position / 8);
    const size = Math.ceil((position + count) / 8) - at;
    if (!this.has(at + size)) return 0;
    const shift = 8 * (at + size) - position - count;
    this.emit(
      field,
      value,
      at,
      size,
      false,
      readBits(this.bytes, position, count) << shift,
      ((1 << count) - 1) << shift,
    );
    return value;
  }

  layout(layout: Layout, start: number): void {
    for (const [field, at] of layout) this.read(field, start + at);
  }

  /** A field whose value the caller has worked out from `[start..end)`. */
  value(field: Field, value: FieldValue, start: number, end: number): void {
    if (this.has(end)) this.emit(field, value, start, end - start, false, 0, 0);
  }

  /** A field that is not on the wire. It may point at the bytes that it follows from. */
  derived(field: Field, value: FieldValue, start = this.base, end = start): void {
    if (end <= this.limit) this.emit(field, value, start, end - start, true, 0, 0);
  }

  /** Bytes, or a line of text that points at them. Nothing is added for none. */
  range(subject: Field | string, start: number, end: number): void {
    this.has(end);
    if (start < Math.min(end, this.limit)) this.emitBytes(subject, start, Math.min(end, this.limit));
  }

  /** Bytes that follow the header that is open. */
  payload(field: Field, start: number, end: number): void {
    if (start < end) this.emitBytes(field, start, end);
  }

  /** A cipher key: only its presence is told. */
  secret(field: Field, start: number, end: number): void {
    if (start >= end || !this.has(end)) return;
    const node = this.emit(field, NO_BYTES, start, end - start, false, 0, 0);
    if (!node) return;
    node.display = `${plural(end - start, 'byte')}, hidden`;
    this.builder?.secrets.push({ source: node.source, start: node.start, length: node.length });
  }

  /** The payload of a protocol that is not read. */
  data(start: number, end: number): void {
    if (start >= end) return;
    this.open(COMMON_FIELDS.data, start, end);
    this.caption(() => plural(end - start, 'byte'));
    this.range(COMMON_FIELDS.dataBytes, start, end);
    this.derived(COMMON_FIELDS.dataLength, end - start);
    this.close();
  }

  malformed(cause: string, start: number, end: number): void {
    this.report(COMMON_FIELDS.malformed, cause, start, end);
    if (this.summary) this.summary.malformed = true;
  }

  /** What is open needs more bytes than it has: the snap length's doing if it reaches the end of a cut packet. */
  endsEarly(cause = 'It ends before its last field'): void {
    if (this.limit === this.cutAt) {
      this.report(COMMON_FIELDS.cut, 'The snap length ends the packet here', this.limit, this.limit);
    } else this.malformed(cause, this.limit, this.limit);
  }

  /** Text for a caller that passes it on as a string; empty for a filter. */
  words(text: () => string): string {
    return this.summary ? text() : '';
  }

  /** The rest is quoted in an ICMP error: it may end anywhere, and the row stays that of the error. */
  beginQuote(): void {
    this.summary = undefined;
    this.isQuote = true;
  }

  /** Sums up the node that is open. */
  caption(summary: () => string): void {
    this.builder?.caption(summary());
  }

  /** Sets the protocol and Info columns. Several messages of one protocol are listed together. */
  columns(protocolName: string, info: () => string): void {
    const { summary } = this;
    if (!summary) return;
    summary.info = (protocolName === this.infoProtocol ? `${summary.info}; ` : '') + printable(info());
    summary.protocol = this.infoProtocol = protocolName;
  }

  /** The same for a header that carries something else, and may come again further in. */
  layerColumns(protocolName: string, info: () => string): void {
    this.infoProtocol = '';
    this.columns(protocolName, info);
    this.infoProtocol = '';
  }

  appendInfo(info: () => string): void {
    if (this.summary) this.summary.info += printable(info());
  }

  addresses(source: () => string, destination: () => string): void {
    if (this.summary) Object.assign(this.summary, { source: source(), destination: destination() });
  }

  /** Whether what is open reaches this far; if not, it will be marked. */
  has(end: number): boolean {
    if (end > this.limit) this.overran = true;
    return end <= this.limit;
  }

  private report(field: Field, cause: string, start: number, end: number): void {
    this.overran = false;
    if (this.isQuote) return;
    const from = Math.min(start, this.limit);
    const node = this.emit(field, cause, from, Math.max(from, Math.min(end, this.limit)) - from, true, 0, 0);
    if (node) this.builder?.mark(node, field === COMMON_FIELDS.cut ? 'cut' : 'malformed');
  }

  private emitBytes(subject: Field | string, start: number, end: number): TreeNode | undefined {
    const isText = typeof subject === 'string';
    if (!this.builder && (isText || !this.isCollected(subject))) return undefined;
    const value =
      !isText && subject.type === 'string' ? terminatedTextOf(this.bytes, start, end) : this.bytes.subarray(start, end);
    return this.emit(subject, value, start, end - start, false, 0, 0);
  }

  private isCollected(field: Field): boolean {
    const wanted = this.collector?.wanted;
    return wanted !== undefined && (wanted.has(field) || (field.alias !== undefined && wanted.has(field.alias)));
  }

  private emit(
    subject: Field | string,
    value: FieldValue,
    at: number,
    length: number,
    generated: boolean,
    word: number,
    mask: number,
  ): TreeNode | undefined {
    const { collector } = this;
    if (collector && typeof subject !== 'string') {
      if (collector.wanted.has(subject)) collector.handle(subject, value);
      if (subject.alias && collector.wanted.has(subject.alias)) collector.handle(subject.alias, value);
    }
    return this.builder?.add(subject, value, {
      source: this.source,
      start: at - this.base,
      length,
      generated,
      word,
      mask,
    });
  }
}
