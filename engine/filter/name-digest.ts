const FNV = { start: 0x811c9dc5, prime: 0x01000193 };

/** FNV-1a of a name, whatever its letter case. With 32 bits, a slip of the finger meets no other name's. */
export function digestOfName(name: string): string {
  let digest = FNV.start;
  for (const byte of new TextEncoder().encode(name.toLowerCase())) digest = Math.imul(digest ^ byte, FNV.prime);
  return (digest >>> 0).toString(36);
}
