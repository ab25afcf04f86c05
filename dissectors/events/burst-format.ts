// The kernel compiles this file too, so it must stay valid AssemblyScript.

export const enum BurstType {
  /** 148 bits that may be a normal burst, a dummy burst or noise. */
  Normal,
  /** The receiver says that it found nothing (NOPE). No bits follow. */
  Nothing,
  Access,
  /** FCCH, SCH, 8-PSK and others that no speech channel uses. */
  Other,
}

export const enum BitFormat {
  /** 0 or 1. */
  Hard,
  /** 0 is a sure 0, 255 a sure 1. */
  Unsigned,
  /** Two's complement; negative is 1. */
  Signed,
}
