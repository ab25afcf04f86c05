// The stored form of a burst, as in ../../burst.ts.
export const STORED_BURST = 128;
export const DATA_BITS = 114;
export const SIDE_BITS = 57;
export const FIRST_SIDE = 3;
export const SECOND_SIDE = 68;
