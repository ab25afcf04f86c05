import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type Page } from 'playwright-core';
import { appPaths, packageRoot } from '../../backend/app-paths';
import { Backend } from '../../backend/backend';
import { findElectron, hasDisplay } from '../../backend/find-programs';
import { desktopEnvironment } from '../../backend/run-program';
import { sandboxFlags } from '../../backend/sandbox';
import { startServer } from '../../backend/server';
import { launchTestBrowser } from '../../scripts/set-up/browser';

export interface LaunchOptions {
  /** As if named on the command line. */
  files: string[];
  config: string;
  width: number;
  height: number;
  /** Device pixels to a CSS pixel. */
  scale: number;
}

/** What differs between driving Electron and driving a browser. */
export interface Running {
  page: Page;
  /** Runs `trigger`, and resolves once the file that it saves is in `folder`. */
  save(trigger: () => Promise<unknown>, folder: string): Promise<string>;
  /** Runs `trigger`, and answers the open dialog that it brings up. */
  choose(trigger: () => Promise<unknown>, paths: string[]): Promise<void>;
  /** Answers the dialog that asks for a growing file, from now on. */
  offerGrowingFile(path: string): Promise<void>;
  /** Runs `trigger`, and resolves to the labels in the File menu once that is shown. */
  openedMenu(trigger: () => Promise<unknown>): Promise<string[]>;
  close(): Promise<void>;
}

export const ROOT = packageRoot();
const electron = hasDisplay() ? findElectron(ROOT) : null;

/** `watch` is given the page as early as can be. */
export async function launch(options: LaunchOptions, watch: (page: Page) => void): Promise<Running> {
  if (!existsSync(join(appPaths(ROOT).app, 'index.html'))) throw new Error('Build the window first: npm run build');
  if (!electron && process.env.DTXSCOPE_REQUIRE_ELECTRON) throw new Error('Electron, or a display for it, is missing.');
  return electron ? launchElectron(electron, options, watch) : launchBrowser(options, watch);
}

async function launchBrowser(options: LaunchOptions, watch: (page: Page) => void): Promise<Running> {
  const backend = new Backend({ ...appPaths(ROOT), config: options.config }, options.files);
  const server = await startServer(backend);
  const browser = await launchTestBrowser();
  const viewport = { width: options.width, height: options.height };
  const page = await browser.newPage({ viewport, deviceScaleFactor: options.scale });
  watch(page);
  await page.goto(server.singleUseUrl);
  return {
    page,
    async save(trigger, folder) {
      const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
      const path = join(folder, download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },
    async choose(trigger, paths) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger()]);
      await chooser.setFiles(paths);
    },
    async offerGrowingFile(path) {
      backend.askForFile = async () => path;
    },
    async openedMenu(trigger) {
      await trigger();
      await page.getByRole('menu').waitFor();
      return page.getByRole('menu').locator('.spacer').allInnerTexts();
    },
    async close() {
      await browser.close();
      server.close();
      await backend.close();
    },
  };
}

async function launchElectron(program: string, options: LaunchOptions, watch: (page: Page) => void): Promise<Running> {
  const app = await _electron.launch({
    executablePath: program,
    args: [ROOT, ...sandboxFlags(), `--force-device-scale-factor=${options.scale}`, ...options.files],
    env: { ...desktopEnvironment(), DTXSCOPE_CONFIG_DIR: options.config },
  });
  const page = await app.firstWindow();
  watch(page);
  await page.setViewportSize({ width: options.width, height: options.height });
  await page.waitForURL('dtxscope://app/');
  // Native dialogs cannot be driven, so their answers are put in their place.
  const offer = (paths: string[]) =>
    app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, paths);
  return {
    page,
    async save(trigger, folder) {
      const answer = await app.evaluateHandle(({ dialog }, into) => {
        const given = { path: '' };
        dialog.showSaveDialog = async (_window: unknown, asked?: { defaultPath?: string }) => {
          given.path = `${into}/${asked?.defaultPath?.split(/[\\/]/).pop()}`;
          return { canceled: false, filePath: given.path };
        };
        return given;
      }, folder);
      await trigger();
      const { expect } = await import('vitest');
      const path = () => answer.evaluate((given) => given.path);
      await expect.poll(async () => existsSync(await path()), { timeout: 30_000 }).toBe(true);
      return path();
    },
    async choose(trigger, paths) {
      await offer(paths);
      await trigger();
    },
    offerGrowingFile: (path) => offer([path]),
    async openedMenu(trigger) {
      const shown = await app.evaluateHandle(({ Menu }) => ({
        labels: new Promise<string[]>((resolve) => {
          Menu.prototype.popup = function (this: Electron.Menu) {
            const file = this.items.find(({ label }) => label.endsWith('File'));
            resolve(file?.submenu?.items.map(({ label }) => label) ?? []);
          };
        }),
      }));
      await trigger();
      return shown.evaluate(({ labels }) => labels);
    },
    close: () => app.close(),
  };
}
