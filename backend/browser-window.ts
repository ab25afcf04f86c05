import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runProgram, type Ending } from './run-program';
import { sandboxFlags } from './sandbox';

/** No name resolves, so nothing leaves the machine, not even from a service of the browser's that no flag turns off. */
export const OFFLINE_FLAGS = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'];

const FLAGS = [
  '--window-size=1366,768',
  '--class=dtxscope',
  '--no-first-run',
  '--no-default-browser-check',
  // The profile is thrown away, so it needs no key ring.
  '--password-store=basic',
  '--use-mock-keychain',
  ...OFFLINE_FLAGS,
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-breakpad',
  '--disable-sync',
  '--disable-extensions',
  '--disable-default-apps',
  '--disable-features=Translate,MediaRouter,OptimizationHints,AutofillServerCommunication',
  // Hides the bar that would warn of these flags.
  '--test-type',
];

const PREFERENCES = {
  // The bubble belongs to a toolbar that this window lacks, and would be drawn as a blank patch.
  download_bubble: { partial_view_enabled: false },
  browser: { enable_spellchecking: false },
  profile: { default_content_setting_values: { automatic_downloads: 1 } },
};

/**
 * Shows `url` in a window without tabs or address bar, until it is closed. With a profile of its own the browser
 * stays our child, where otherwise it would hand the address to the user's running browser and exit.
 */
export async function runBrowserWindow(browser: string, url: string, stop: AbortSignal): Promise<Ending> {
  const profile = await mkdtemp(join(tmpdir(), 'dtxscope-window-'));
  try {
    await mkdir(join(profile, 'Default'));
    await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify(PREFERENCES));
    return await runProgram(browser, [`--app=${url}`, `--user-data-dir=${profile}`, ...FLAGS, ...sandboxFlags()], stop);
  } finally {
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}
