import { MIB } from './limits';
import type { ByteSource } from './types';

export function memorySource(name: string, bytes: Uint8Array, chunkBytes = MIB): ByteSource {
  return {
    name,
    size: bytes.length,
    async *chunks() {
      for (let offset = 0; offset < bytes.length; offset += chunkBytes)
        yield bytes.subarray(offset, offset + chunkBytes);
    },
    read: async (offset, length) => bytes.subarray(offset, offset + length),
  };
}
