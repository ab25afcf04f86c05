// TRXC, the text commands that set up a transceiver.
import { isCapital, startsWith, terminatedTextOf } from '../../bytes';

export interface ControlMessage {
  readonly type: string;
  readonly verb: string;
  /** In a response, the status comes first. */
  readonly words: readonly string[];
}

interface Tuning {
  readonly arfcn: number;
  readonly isUplink: boolean;
}

const TYPES = ['CMD ', 'RSP ', 'IND '];
/** A command fits one Ethernet frame. */
const MAX_LENGTH = 1500;
const CHANNEL_KHZ = 200;

/** TS 45.005 §2: first and last ARFCN, the uplink of the first in kHz, and the duplex spacing. */
const BANDS = [
  { first: 0, last: 124, uplink: 890_000, duplex: 45_000 },
  { first: 940, last: 1023, uplink: 873_200, duplex: 45_000 },
  { first: 128, last: 251, uplink: 824_200, duplex: 45_000 },
  { first: 259, last: 293, uplink: 450_600, duplex: 10_000 },
  { first: 306, last: 340, uplink: 479_000, duplex: 10_000 },
  { first: 512, last: 885, uplink: 1_710_200, duplex: 95_000 },
  { first: 512, last: 810, uplink: 1_850_200, duplex: 80_000 },
] as const;

export function isTrxc(bytes: Uint8Array, start: number, end: number): boolean {
  const verbStart = bytes[start + TYPES[0].length];
  if (end - start > MAX_LENGTH || !isCapital(verbStart)) return false;
  for (const type of TYPES) if (startsWith(bytes, start, end - 1, type)) return true;
  return false;
}

export function readControl(bytes: Uint8Array, start: number, end: number): ControlMessage {
  const [type, verb = '', ...words] = terminatedTextOf(bytes, start, end).trim().split(' ');
  return { type, verb, words };
}

/** Bands overlap, so one frequency may be both an uplink and a downlink. */
export function tuningsOf(kilohertz: number): Tuning[] {
  return BANDS.flatMap((band) =>
    [true, false].flatMap((isUplink) => {
      const arfcn = band.first + (kilohertz - band.uplink - (isUplink ? 0 : band.duplex)) / CHANNEL_KHZ;
      return Number.isInteger(arfcn) && arfcn >= band.first && arfcn <= band.last ? [{ arfcn, isUplink }] : [];
    }),
  );
}
