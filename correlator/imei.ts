// The parts of an IMEI or an IMEISV (TS 23.003 §6.2).

/** The type allocation code, which names the model. */
export const TAC_DIGITS = 8;
/** With the serial number, which names the phone. An IMEI then has a check digit, and an IMEISV its version. */
export const PHONE_DIGITS = 14;
