import { ask, askJson, withAbsoluteUrl } from './backend';
import type { LiveHost, LiveStatus } from './types';

function located(status: LiveStatus): LiveStatus {
  return { ...status, spool: withAbsoluteUrl(status.spool) };
}

export function liveHost(atStart: LiveStatus | null): LiveHost {
  return {
    atStart: atStart && located(atStart),
    interfaces: () => askJson('api/interfaces'),
    chooseFile: () => askJson('api/choose', { method: 'POST' }),
    start: async (choice) => located(await askJson('api/live', { method: 'PUT', body: JSON.stringify(choice) })),
    status: async (id) => located(await askJson(`api/live/${id}`)),
    stop: async (id) => void (await ask(`api/stop/${id}`, { method: 'POST' })),
    discard: async (id) => void (await ask(`api/live/${id}`, { method: 'DELETE' })),
  };
}
