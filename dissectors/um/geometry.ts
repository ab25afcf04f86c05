// The sizes of the normal burst (TS 45.002 §5.2.3) and of the multiframe (§7), and how bursts are kept in memory.
// The kernel compiles this file too, so it must stay valid AssemblyScript.

export const BURST_BITS = 148;
export const DATA_BITS = 114;
export const TRAINING_START = 61;
export const TRAINING_BITS = 26;

/** TDMA frames in a period, SACCH and idle frames apart. Half rate uses every other one. */
export const FRAMES_PER_PERIOD = 4;

export const FRAMES_PER_MULTIFRAME = 26;
/** Three periods, then one frame that is SACCH or idle. */
export const GROUP_FRAMES = 13;
export const GROUP_PERIODS = 3;
export const CONTROL_FRAME = 12;

/** A stored burst is its first and its last 64 bits, one a byte: all but the middle of the training sequence. */
export const STORED_RUN = 64;
export const STORED_BURST = 2 * STORED_RUN;
export const SECOND_RUN_START = BURST_BITS - STORED_RUN;
/** A stored period is its four frames in a row. */
export const STORED_PERIOD = FRAMES_PER_PERIOD * STORED_BURST;

/** Where the stealing flags are stored: `hl` speaks for the odd data bits, `hu` for the even ones. */
export const ODD_FLAG = TRAINING_START - 1;
export const EVEN_FLAG = TRAINING_START + TRAINING_BITS - SECOND_RUN_START + STORED_RUN;

/** The data bits lie on both sides of the training sequence, and are stored from these places on. */
export const SIDE_BITS = DATA_BITS / 2;
export const FIRST_SIDE = 3;
export const SECOND_SIDE = EVEN_FLAG + 1;

/** The longest frame, a FACCH/H, spans three periods. */
export const WINDOW_PERIODS = 3;
/** Punctured bits are read from just behind the window, where there are zeros for either sub-channel. */
export const PUNCTURED = WINDOW_PERIODS * STORED_PERIOD;
export const WINDOW_SIZE = PUNCTURED + 2 * STORED_BURST;
