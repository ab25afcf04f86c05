import { ask } from './backend';
import type { Host, StoredSetting } from './types';

/** Browsers refuse to keep a larger request alive while the page closes. */
const KEEPALIVE_CHARACTERS = 8192;

/** Settings live with the backend: the page's own storage is tied to an origin that changes with the port. */
export function createSettings(initial: Record<string, StoredSetting>): Pick<Host, 'setting' | 'saveSetting'> {
  const settings = new Map(Object.entries(initial));
  const unsent = new Set<string>();
  let sending = false;

  async function send(key: string): Promise<void> {
    unsent.delete(key);
    const body = JSON.stringify(settings.get(key));
    const keepalive = body.length <= KEEPALIVE_CHARACTERS;
    await ask(`api/settings/${key}`, { method: 'PUT', body, keepalive }).catch((error: Error) => {
      console.warn(`The setting "${key}" was not saved: ${error.message}`);
    });
  }

  /** One request at a time, so that an older value cannot overtake a newer one. */
  async function sendInTurn(): Promise<void> {
    sending = true;
    for (const key of unsent) await send(key);
    sending = false;
  }

  addEventListener('pagehide', () => unsent.forEach(send));

  return {
    setting(key, version) {
      const stored = settings.get(key);
      return stored?.version === version ? stored.value : undefined;
    },
    saveSetting(key, version, value) {
      settings.set(key, { version, value });
      unsent.add(key);
      if (!sending) void sendInTurn();
    },
  };
}
