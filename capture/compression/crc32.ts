const POLYNOMIAL = 0xedb88320;
const BYTES_AT_ONCE = 4;

/** Row `n` gives the remainder of a byte that `n` zero bytes follow. */
const TABLE = new Int32Array(256 * BYTES_AT_ONCE);
for (let byte = 0; byte < 256; byte++) {
  let remainder = byte;
  for (let row = 0; row < BYTES_AT_ONCE; row++) {
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    TABLE[row * 256 + byte] = remainder;
  }
}

/** Continues the checksum of RFC 1952 §8; start with 0. */
export function crc32(before: number, bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~before;
  let index = 0;
  for (; index + BYTES_AT_ONCE <= bytes.length; index += BYTES_AT_ONCE) {
    crc ^= view.getInt32(index, true);
    crc =
      TABLE[768 + (crc & 0xff)] ^
      TABLE[512 + ((crc >>> 8) & 0xff)] ^
      TABLE[256 + ((crc >>> 16) & 0xff)] ^
      TABLE[crc >>> 24];
  }
  for (; index < bytes.length; index++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[index]) & 0xff];
  return ~crc >>> 0;
}
