import { join } from 'node:path';
import { BrowserWindow, nativeTheme } from 'electron';
import { showProblem } from './dialogs';

export function createWindow(root: string): BrowserWindow {
  const window = new BrowserWindow({
    // Electron remembers the size and place of a window that has a name.
    name: 'main',
    windowStatePersistence: true,
    title: 'dtxscope',
    icon: join(root, 'main', 'icon', 'icon.png'),
    width: 1366,
    height: 768,
    minWidth: 800,
    minHeight: 500,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: join(root, 'dist', 'main', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const advice = 'For a very large capture, the command "dtxscope analyze" needs less memory.';
    void showProblem(window, `The window stopped (${reason}) and will start afresh. ${advice}`).then(() => {
      if (!window.isDestroyed()) window.reload();
    });
  });
  return window;
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
