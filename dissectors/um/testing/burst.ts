import { BitFormat, type Burst, BurstType } from '../../events';

export function createBurst(fields: Partial<Burst> = {}): Burst {
  return {
    packet: 1,
    time: 0,
    file: 0,
    carrier: { id: 0, source: 'trxd', host: '', trx: 0, arfcn: null },
    timeslot: 0,
    uplink: true,
    frameNumber: 0,
    type: BurstType.Normal,
    level: 0,
    everySlotReported: false,
    bytes: new Uint8Array(0),
    start: 0,
    format: BitFormat.Hard,
    ...fields,
  };
}
