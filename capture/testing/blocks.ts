// Builds files field by field from the specifications, apart from the product's writers.

export function join(...parts: (Uint8Array | number[] | string)[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part as Uint8Array))));
}

export function fields(littleEndian: boolean) {
  const number = (size: number) => (value: number | bigint) => {
    const bytes = Array.from({ length: size }, (_, index) => Number((BigInt(value) >> BigInt(8 * index)) & 0xffn));
    return littleEndian ? bytes : bytes.reverse();
  };
  const [u16, u32, u64] = [number(2), number(4), number(8)];
  const pad = (bytes: Uint8Array | number[] | string) => join(bytes, new Uint8Array(-join(bytes).length & 3));
  const block = (type: number, ...body: (Uint8Array | number[])[]) => {
    const length = u32(join(...body).length + 12);
    return join(u32(type), length, ...body, length);
  };
  const time = (units: bigint) => join(u32(units >> 32n), u32(units));
  return {
    u16,
    u32,
    u64,
    block,
    option: (code: number, value: number[] | string) => join(u16(code), u16(join(value).length), pad(value)),
    section: (version = 1) => block(0x0a0d0d0a, u32(0x1a2b3c4d), u16(version), u16(0), u64(-1)),
    interface: (linkType: number, snapLength = 0, ...options: Uint8Array[]) =>
      block(1, u16(linkType), u16(0), u32(snapLength), ...options),
    packet: (id: number, units: bigint, data: number[], ...options: Uint8Array[]) =>
      block(6, u32(id), time(units), u32(data.length), u32(data.length), pad(data), ...options),
    obsoletePacket: (id: number, drops: number, units: bigint, data: number[]) =>
      block(2, u16(id), u16(drops), time(units), u32(data.length), u32(data.length), pad(data)),
    simplePacket: (originalLength: number, data: number[]) => block(3, u32(originalLength), pad(data)),
    statistics: (id: number, ...options: Uint8Array[]) => block(5, u32(id), time(0n), ...options),
  };
}

/** A zstd frame of raw blocks, or with `repeats` of run-length blocks (RFC 8878 §3.1.1). */
export function zstdFrame(blocks: (Uint8Array | { byte: number; repeats: number })[], windowLog = 17): Uint8Array {
  const encoded = blocks.map((block, index) => {
    const [type, size, content] = 'byte' in block ? [1, block.repeats, [block.byte]] : [0, block.length, block];
    const header = (size << 3) | (type << 1) | Number(index === blocks.length - 1);
    return join([header & 0xff, (header >> 8) & 0xff, header >> 16], content);
  });
  return join([0x28, 0xb5, 0x2f, 0xfd, 0, (windowLog - 10) << 3], Buffer.concat(encoded));
}

export function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

/** A gr-gsm record of one burst. */
export function burstRecord(
  frameNumber: number[],
  timeslot: number,
  metadata: Uint8Array | number[] = [0x06],
): Uint8Array {
  const gsmtap = join([2, 4, 3, timeslot, 0, 0, 0, 0], frameNumber, [6, 0, 0, 0], new Uint8Array(148));
  return join([0x07], metadata, [0x0a, 0, 0, 0, 0, gsmtap.length, 1, 0], gsmtap);
}
