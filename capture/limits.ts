export const KIB = 1024;
export const MIB = 1024 * KIB;
export const GIB = 1024 * MIB;

/** What a damaged or hostile file may cost. docs/inputs.md states these. */
export const LIMITS = {
  packetBytes: MIB,
  blockBytes: 16 * MIB,
  interfaces: 65_536,
  comments: 1_000_000,
  compressionLayers: 2,
  /** A compressed input may grow to `expansionFloorBytes`, and beyond that to this many times its size. */
  expansionRatio: 400,
  expansionFloorBytes: 128 * MIB,
  /** The largest window that the zstd tool accepts without being told to. */
  zstdWindowBytes: 128 * MIB,
  /** Compressed and piped inputs have no random access, so their packets can only be kept in memory. */
  keptBytes: 2 * GIB,
} as const;

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KiB', 'MiB', 'GiB'];
  let unit = 0;
  while (unit < units.length - 1 && bytes >= KIB ** (unit + 1)) unit++;
  return `${Number((bytes / KIB ** unit).toFixed(1))} ${units[unit]}`;
}
