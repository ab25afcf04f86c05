// The kernel compiles this file too, so it must stay valid AssemblyScript.

/** What the training sequences of a period's bursts show, whatever the bursts hold. */
export const enum Reception {
  Nothing,
  /** Less than a signal, and more than most noise: the sender in a fade, or another sender far away. */
  Trace,
  /** A signal, but no burst is flawless. */
  Poor,
  /** Every burst is either flawless or absent, and some are each. */
  Torn,
  Mixed,
  /** Every burst is flawless. */
  Clean,
}

/** Rayleigh fading takes fewer than 1 in 1000 bursts so far below the weakest of 16. */
export const FOREIGN_MARGIN_DB = 20;

/** One frame of FR in 256 passes for EFR, so a codec is taken as found only after several. */
export const FRAMES_THAT_PROVE_A_CODEC = 4;
