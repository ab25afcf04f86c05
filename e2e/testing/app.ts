import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { launch, ROOT, type LaunchOptions } from './launch';

export type Theme = 'light' | 'dark';
export type App = Awaited<ReturnType<typeof startApp>>;

const PATIENCE_MS = 60_000;

export function samplePath(file: string): string {
  return join(ROOT, 'samples', file);
}

/**
 * Starts the built app with settings of its own; pass `config`, a folder, to keep them from one start to the next.
 * A start costs seconds: share one among the tests of a file.
 */
export async function startApp(options: Partial<LaunchOptions> & { theme?: Theme } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-e2e-'));
  const defaults = { files: [], config: join(scratch, 'config'), width: 1366, height: 768, scale: 1 };
  const errors: string[] = [];
  const running = await launch({ ...defaults, ...options }, (page) => collectErrors(page, errors));
  const { page } = running;
  page.setDefaultTimeout(PATIENCE_MS);
  const setTheme = (colorScheme: Theme) => page.emulateMedia({ colorScheme });
  await setTheme(options.theme ?? 'light');

  return {
    page,
    /** Console errors and uncaught exceptions so far. */
    errors,
    /** Sets the system's theme. */
    setTheme,
    /** Drops files on the middle of the window, as a file manager does. */
    drop: (...paths: string[]) => drop(page, paths),
    choose: running.choose,
    offerGrowingFile: running.offerGrowingFile,
    openedMenu: running.openedMenu,
    /** Runs `trigger` and returns the file that it saves. */
    async saved(trigger: () => Promise<unknown>) {
      const path = await running.save(trigger, mkdtempSync(join(scratch, 'saved-')));
      return { name: basename(path), bytes: readFileSync(path) };
    },
    screenshot: (path: string) => page.screenshot({ path }),
    async close() {
      await running.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function collectErrors(page: Page, errors: string[]) {
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => {
    const { url } = message.location();
    // Asked for by the browser, not by the app.
    if (message.type() === 'error' && !url.endsWith('/favicon.ico')) errors.push(`${message.text()} (${url})`);
  });
}

async function drop(page: Page, paths: string[]) {
  // A drop that comes before the app listens would make the browser open the file itself.
  await page.locator('button').first().waitFor();
  const middle = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, ...middle, data });
  }
  await session.detach();
}
