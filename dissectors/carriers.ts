import type { Burst, Carrier, Observed } from './events';
import { BitFormat, BurstType } from './events';
import { LIMITS } from './limits';
import type { Warnings } from './warnings';

/** What is known of a carrier grows as the capture goes on. */
export type KnownCarrier = { -readonly [Key in keyof Carrier]: Carrier[Key] };

/** Hands out carriers, so that TRXD and GSMTAP share one run of ids. */
export class Carriers {
  private count = 0;

  constructor(private readonly warnings: Warnings) {}

  add(source: Carrier['source'], host: string, trx: number | null, arfcn: number | null): KnownCarrier | null {
    if (this.count < LIMITS.carriers) return { id: this.count++, source, host, trx, arfcn, isPhone: false };
    this.warnings.limitReached('carriers');
    return null;
  }
}

export const NO_CARRIER: Carrier = { id: -1, source: 'gsmtap', host: '', trx: null, arfcn: null };

export function emptyBurst(): Burst {
  return {
    packet: 0,
    time: 0,
    file: 0,
    carrier: NO_CARRIER,
    timeslot: 0,
    uplink: false,
    frameNumber: 0,
    type: BurstType.Normal,
    level: 0,
    everySlotReported: false,
    bytes: new Uint8Array(0),
    start: 0,
    format: BitFormat.Hard,
  };
}

export function stamp(event: Observed, now: Observed): void {
  event.packet = now.packet;
  event.time = now.time;
  event.file = now.file;
}
