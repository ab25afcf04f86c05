import { createHash } from 'node:crypto';

/** Written by scripts/record-tshark-filters.ts. */
export const RECORDING = new URL('tshark-filters.json', import.meta.url);

export interface Recording {
  tshark: string;
  /** By sample and filter, a digest of the packets selected. */
  samples: Record<string, Record<string, string>>;
}

export function digestOf(packets: readonly number[]): string {
  const hash = createHash('sha256').update(packets.join()).digest('hex').slice(0, 8);
  return packets.length === 0 ? 'none' : `${packets.length} from ${packets[0]} to ${packets.at(-1)}, ${hash}`;
}
