// A sandboxed preload is one CommonJS file that can load nothing but `electron`: import only types from elsewhere.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { ShellBridge } from '../renderer/host/bridge';

const bridge: ShellBridge = {
  ready: () => ipcRenderer.invoke('ready'),
  chooseCaptures: () => ipcRenderer.invoke('chooseCaptures'),
  beginSave: (suggestedName) => ipcRenderer.invoke('beginSave', suggestedName),
  writeSave: (id, chunk) => ipcRenderer.invoke('writeSave', id, chunk),
  finishSave: (id) => ipcRenderer.invoke('finishSave', id),
  abandonSave: (id) => ipcRenderer.invoke('abandonSave', id),
  setMenu: (menus) => ipcRenderer.invoke('setMenu', menus),
  openMenu: () => ipcRenderer.invoke('openMenu'),
  // The page cannot make up a path: only a file that the user dropped has one.
  async serveDropped(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file));
    return paths.includes('') ? null : ipcRenderer.invoke('serveDropped', paths);
  },
  // The event stays here, for it would give the page `ipcRenderer` itself.
  onOpen(listener) {
    ipcRenderer.on('open', (_event, files) => listener(files));
  },
  onCommand(listener) {
    ipcRenderer.on('command', (_event, commandId) => listener(commandId));
  },
};

contextBridge.exposeInMainWorld('dtxscopeShell', bridge);
