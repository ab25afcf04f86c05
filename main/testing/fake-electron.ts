import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** As much of Electron as the shell and its preload use, wired as Electron's documentation describes. */
export function fakeElectron(root: string) {
  const handlers = new Map();
  const seen = { menu: [], bridge: undefined, serve: undefined, options: undefined };
  const frame = { parent: null, origin: 'dtxscope://app' };
  const ready = new EventEmitter();

  const ipcRenderer = Object.assign(new EventEmitter(), {
    async invoke(channel, ...values) {
      try {
        return await handlers.get(channel)({ sender: contents, senderFrame: frame }, ...structuredClone(values));
      } catch (error) {
        throw new Error(`Error invoking remote method '${channel}': ${error}`, { cause: error });
      }
    },
  });
  const contents = Object.assign(new EventEmitter(), {
    send: (channel, value) => ipcRenderer.emit(channel, {}, structuredClone(value)),
    setWindowOpenHandler: vi.fn(),
  });
  const window = Object.assign(new EventEmitter(), {
    webContents: contents,
    loadURL: vi.fn(async () => undefined),
    focus: vi.fn(),
    isDestroyed: () => false,
    isMinimized: () => false,
  });
  const app = Object.assign(new EventEmitter(), {
    getAppPath: () => root,
    getPath: () => root,
    getVersion: () => '0',
    setPath: vi.fn(),
    setAboutPanelOptions: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: () => new Promise((resolve) => ready.once('ready', resolve)),
    quit: vi.fn(),
    exit: vi.fn(),
  });
  function BrowserWindow(options) {
    seen.options = options;
    app.emit('web-contents-created', {}, contents);
    return window;
  }
  const defaultSession = {
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
    setSpellCheckerEnabled: vi.fn(),
    setSpellCheckerLanguages: vi.fn(),
    webRequest: { onBeforeRequest: vi.fn() },
  };

  const electron = {
    app,
    ipcRenderer,
    BrowserWindow: Object.assign(BrowserWindow, { getAllWindows: () => (seen.options ? [window] : []) }),
    Menu: {
      buildFromTemplate: (template) => Object.assign(template, { popup: vi.fn() }),
      setApplicationMenu: (menu) => (seen.menu = menu),
      getApplicationMenu: () => seen.menu,
    },
    contextBridge: { exposeInMainWorld: (_name, bridge) => (seen.bridge = bridge) },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    nativeTheme: {},
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: (_scheme, serve) => (seen.serve = serve) },
    session: { defaultSession },
    webUtils: { getPathForFile: (file) => file.pathOnDisk ?? '' },
  };
  return { electron, window, contents, frame, seen, becomeReady: () => ready.emit('ready') };
}
