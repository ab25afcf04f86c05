type TableType = typeof Uint8Array | typeof Int16Array | typeof Int32Array | typeof Float64Array;

/** That of a vector. */
const ALIGNMENT = 16;

/** Lays tables out one after another, as they will lie in the kernel's memory from `start` on. */
export class TableWriter {
  private readonly parts: { readonly address: number; readonly bytes: Uint8Array }[] = [];
  private end: number;

  constructor(private readonly start: number) {
    this.end = start;
  }

  /** Returns the table's address. */
  table(type: TableType, values: ArrayLike<number>): number {
    const bytes = new Uint8Array(new type(Array.from(values)).buffer);
    const address = this.end;
    this.parts.push({ address, bytes });
    this.end += Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT;
    return address;
  }

  /** An object of a class of the kernel. The fields are numbers or addresses, in the order in which it declares them. */
  object(fields: Readonly<Record<string, number>>): number {
    return this.table(Int32Array, Object.values(fields));
  }

  /** A `Positions` of assembly/bits.ts. */
  positions(values: ArrayLike<number>): number {
    return this.object({ count: values.length, values: this.table(Int16Array, values) });
  }

  image(): Uint8Array {
    const image = new Uint8Array(this.end - this.start);
    for (const { address, bytes } of this.parts) image.set(bytes, address - this.start);
    return image;
  }
}
