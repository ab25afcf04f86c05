// A transceiver has its clock on a base port, then a control and a data port for each TRX.

export const BTS_BASE_PORT = 5700;
/** That of trxcon, which is a phone. */
export const PHONE_BASE_PORT = 6700;
/** Whoever drives the transceiver uses the same ports plus this. */
export const DRIVER_PORT_OFFSET = 100;
/** More than any transceiver has, and few enough that other programs' ports are not taken for these. */
const MAX_TRX = 16;

/** Which TRX has its data on `port`; -1 for none. */
export function trxAbove(basePort: number, port: number): number {
  const trx = (port - basePort) / 2 - 1;
  return Number.isInteger(trx) && trx >= 0 && trx < MAX_TRX ? trx : -1;
}
