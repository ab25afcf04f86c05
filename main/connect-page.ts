import { basename } from 'node:path';
import { app, ipcMain, Menu, type BrowserWindow } from 'electron';
import type { Backend } from '../backend/backend';
import type { ShellCalls } from '../renderer/host/bridge';
import type { Menu as PageMenu, ServedFile } from '../renderer/host/types';
import { askForCaptures, askForGrowingFile, askWhereToSave, showProblem } from './dialogs';
import { menuTemplate } from './menu-template';
import type { OpenQueue } from './open-queue';
import { Saves } from './saves';
import { isFromApp } from './security';

type Calls = ShellCalls & { serveDropped(paths: string[]): Promise<ServedFile[]> };

/** The main process's end of the bridge that preload.ts offers to the page. */
export function connectPage(window: BrowserWindow, backend: Backend, queue: OpenQueue): void {
  const contents = window.webContents;
  const saves = new Saves((path) => backend.opened.includes(path));
  const lastFolder = (): string => backend.recent.list()[0]?.folder ?? app.getPath('downloads');
  let pageMenus: PageMenu[] = [];

  function handOver(open: () => ServedFile[]): void {
    if (window.isDestroyed()) return;
    try {
      contents.send('open', open());
    } catch (error) {
      void showProblem(window, (error as Error).message);
    }
  }

  function showMenu(): void {
    const template = menuTemplate(pageMenus, {
      mac: process.platform === 'darwin',
      recent: backend.recent.list(),
      run(commandId) {
        contents.send('command', commandId);
        // Electron toggles a tick on every click; only the page knows whether it should.
        showMenu();
      },
      openRecent: (id) => handOver(() => backend.openRecent(id)),
      clearRecent: () => backend.recent.clear(),
    });
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }

  const calls: Calls = {
    ready: async () => queue.deliverTo((paths) => handOver(() => backend.open(paths))),
    chooseCaptures: async () => backend.open(await askForCaptures(window, lastFolder())),
    serveDropped: async (paths) => backend.open(paths),
    async beginSave(suggestedName) {
      const path = await askWhereToSave(window, lastFolder(), suggestedName);
      return path ? { id: await saves.begin(path), name: basename(path) } : null;
    },
    writeSave: (id, chunk) => saves.write(id, chunk),
    finishSave: (id) => saves.finish(id),
    abandonSave: (id) => saves.abandon(id),
    async setMenu(menus) {
      pageMenus = menus;
      showMenu();
    },
    // Electron cannot open a menu of the bar itself, so the same menus come up in the window's corner.
    openMenu: async () => Menu.getApplicationMenu()?.popup({ window, x: 0, y: 0 }),
  };

  for (const [name, call] of Object.entries(calls) as [string, (...values: unknown[]) => unknown][]) {
    ipcMain.handle(name, (event, ...values) => {
      if (!isFromApp(event, contents)) throw new Error('Only the app may ask for that.');
      return call(...values);
    });
  }
  backend.askForFile = () => askForGrowingFile(window, lastFolder());
  backend.recent.onChange = showMenu;
  showMenu();
  contents.on('render-process-gone', () => saves.abandonAll());
  window.on('closed', () => saves.abandonAll());
}
