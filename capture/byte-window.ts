const NOTHING = new Uint8Array(0);

/**
 * Shows a stream of chunks as `bytes[position..end)`. Readers work on the source's own chunks;
 * only a record that straddles two of them is copied.
 */
export class ByteWindow {
  bytes: Uint8Array = NOTHING;
  view: DataView = new DataView(NOTHING.buffer);
  position = 0;
  end = 0;
  /** Where `bytes[0]` lies in the stream. */
  base = 0;
  private readonly chunks: AsyncIterator<Uint8Array>;
  /** What has not been shown of the latest chunk. */
  private unseen: Uint8Array = NOTHING;
  private joint = NOTHING;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  get available(): number {
    return this.end - this.position;
  }

  get offset(): number {
    return this.base + this.position;
  }

  /** Makes `count` bytes available in one piece; false if the stream ends first. */
  async require(count: number): Promise<boolean> {
    while (this.available < count) {
      // The source may overwrite its chunk as soon as it is asked for the next.
      if (this.available > 0) this.moveToJoint(count);
      if (this.unseen.length === 0 && !(await this.pull())) return false;
      if (this.available > 0) this.extendJoint(count);
      else this.showUnseen();
    }
    return true;
  }

  /** Consumes available bytes. They are valid until the next `require`. */
  take(count: number): Uint8Array {
    this.position += count;
    return this.bytes.subarray(this.position - count, this.position);
  }

  /** False if the stream ends first. */
  async skip(count: number): Promise<boolean> {
    let left = count;
    while (left > 0 && (await this.require(1))) left -= this.take(Math.min(left, this.available)).length;
    return left === 0;
  }

  /** Consumes the rest of the stream. */
  async *rest(longestChunk = Infinity): AsyncGenerator<Uint8Array> {
    while (await this.require(1)) yield this.take(Math.min(longestChunk, this.available));
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async pull(): Promise<boolean> {
    const { done, value } = await this.chunks.next();
    if (done) return false;
    // A subclass such as Node's Buffer would make every dissector's byte access polymorphic.
    this.unseen =
      value.constructor === Uint8Array ? value : new Uint8Array(value.buffer, value.byteOffset, value.length);
    return true;
  }

  private showUnseen(): void {
    this.show(this.unseen, this.unseen.length);
    this.unseen = NOTHING;
  }

  private moveToJoint(capacity: number): void {
    if (this.bytes === this.joint && this.position === 0 && this.joint.length >= capacity) return;
    if (this.joint.length < capacity) this.joint = new Uint8Array(capacity * 2);
    this.joint.set(this.bytes.subarray(this.position, this.end));
    this.show(this.joint, this.available);
  }

  private extendJoint(count: number): void {
    const part = this.unseen.subarray(0, count - this.end);
    this.joint.set(part, this.end);
    this.end += part.length;
    this.unseen = this.unseen.subarray(part.length);
  }

  private show(bytes: Uint8Array, end: number): void {
    this.base += this.position;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = 0;
    this.end = end;
  }
}
