import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { downloadArtifact, initializeProxy } from '@electron/get';

const PACKAGE = 'node_modules/electron';
/** A slow link may take minutes in all, but one that gives no byte for this long is broken. */
const STALL_SECONDS = 30;
/** The downloader reads the usual variables, and `npm start` passes on npm's own settings under other names. */
const PROXY_SETTINGS = {
  https_proxy: ['https_proxy', 'HTTPS_PROXY', 'npm_config_https_proxy', 'npm_config_proxy'],
  http_proxy: ['http_proxy', 'HTTP_PROXY', 'npm_config_proxy'],
  no_proxy: ['no_proxy', 'NO_PROXY', 'npm_config_noproxy'],
};

/** A failure is explained and not remembered: the next start may be on another network. */
export async function fetchElectron(stallSeconds = STALL_SECONDS): Promise<void> {
  console.error("Fetching Electron's binary.");
  try {
    useProxy();
    await downloadToCache(stallSeconds);
    unpackFromCache();
  } catch (error) {
    console.error(`It could not be fetched: ${causesOf(error as Error).join(': ')}`);
    console.error('The next start tries again, unless DTXSCOPE_BROWSER names a browser. See docs/install.md.');
  }
}

function useProxy(): void {
  for (const [variable, sources] of Object.entries(PROXY_SETTINGS)) {
    const value = sources.map((source) => process.env[source]).find(Boolean);
    if (value) process.env[variable] = value;
  }
  if (!process.env.https_proxy && !process.env.http_proxy) return;
  initializeProxy();
  // For Electron's installer, should it want another file than we fetched.
  process.env.ELECTRON_GET_USE_PROXY = '1';
}

/** Electron's installer would do this too, but it waits without end and says only "fetch failed". */
async function downloadToCache(stallSeconds: number): Promise<void> {
  const stopper = new AbortController();
  const giveUp = (): void => stopper.abort(new Error(`nothing came for ${stallSeconds} s`));
  const watchdog = setTimeout(giveUp, stallSeconds * 1000);
  try {
    await downloadArtifact({
      artifactName: 'electron',
      version: JSON.parse(readFileSync(`${PACKAGE}/package.json`, 'utf8')).version,
      checksums: JSON.parse(readFileSync(`${PACKAGE}/checksums.json`, 'utf8')),
      platform: process.platform,
      arch: process.arch,
      cacheRoot: process.env.electron_config_cache,
      downloadOptions: { signal: stopper.signal, getProgressCallback: async () => void watchdog.refresh() },
    });
  } finally {
    clearTimeout(watchdog);
  }
}

function unpackFromCache(): void {
  const { status } = spawnSync(process.execPath, [`${PACKAGE}/install.js`], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) throw new Error("Electron's installer failed, as it says above.");
}

function causesOf({ message, code, cause }: NodeJS.ErrnoException): string[] {
  return [message || String(code), ...(cause instanceof Error ? causesOf(cause) : [])];
}
