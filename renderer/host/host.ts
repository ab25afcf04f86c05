import { ask, askJson, withAbsoluteUrl } from './backend';
import type { ShellBridge } from './bridge';
import { browserDesktop } from './browser-host';
import { electronDesktop } from './electron-host';
import { liveHost } from './live-host';
import { createSettings } from './settings';
import type { Host, ServedFile, StartState } from './types';

async function connect(): Promise<Host> {
  const start = await askJson<StartState>('api/start');
  const shell = (globalThis as { dtxscopeShell?: ShellBridge }).dtxscopeShell;
  return {
    ...(shell ? electronDesktop(shell) : browserDesktop(start.files.map(withAbsoluteUrl))),
    ...createSettings(start.settings),
    live: liveHost(start.live),
    recentCaptures: () => askJson('api/recent'),
    async openRecent(id) {
      const files = await askJson<ServedFile[]>(`api/recent/${id}`, { method: 'POST' });
      return files.map(withAbsoluteUrl);
    },
    hasWireshark: () => askJson('api/wireshark'),
    async openInWireshark({ url }, packet) {
      const file = url.split('/').slice(-2).join('/');
      await ask('api/wireshark', { method: 'PUT', body: JSON.stringify({ file, packet }) });
    },
    samples: () => askJson('samples/index.json'),
    async openSample(file) {
      return withAbsoluteUrl(await askJson(`api/samples/${encodeURIComponent(file)}`));
    },
  };
}

/** Connected before any module that imports it runs, so settings can be read at once. */
export const host: Host = await connect();
