// TS 26.093 5.1.2.1: the distances between the SIDs of an AMR pause, in periods.
export const FIRST_UPDATE_PERIODS = 3;
export const UPDATE_PERIODS = 8;
