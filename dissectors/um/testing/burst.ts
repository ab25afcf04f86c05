import { emptyBurst } from '../../carriers';
import type { Burst } from '../../events';

export function createBurst(fields: Partial<Burst> = {}): Burst {
  const carrier = { id: 0, source: 'trxd', host: '', trx: 0, arfcn: null } as const;
  return { ...emptyBurst(), packet: 1, carrier, uplink: true, ...fields };
}
