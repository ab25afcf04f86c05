// A fingerprint identifies a frame wherever it is seen. The upper 24 bits stand for its type and its CRC-protected
// bits (a SID's noise bits), the lower 8 for the other speech bits, which a radio link may alter unnoticed.

export const UNPROTECTED_PART = 0xff;

/** The part of a fingerprint that stands for the protected bits. */
export function protectedPart(fingerprint: number): number {
  return fingerprint >>> 8;
}
