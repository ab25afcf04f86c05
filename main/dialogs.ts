import { basename, extname, join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { FILE_DIALOG_TITLE } from '../backend/file-dialog';

/** All files come first: ring buffers are called `abis.pcap07`, and the content tells the format. */
const OPEN_FILTERS = [
  { name: 'All files', extensions: ['*'] },
  { name: 'Captures', extensions: ['pcap', 'pcapng', 'cap', 'gz', 'zst', 'lz4'] },
  { name: 'BTS logs', extensions: ['log', 'txt'] },
];

export async function askForCaptures(window: BrowserWindow, folder: string): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    defaultPath: folder,
    filters: OPEN_FILTERS,
    properties: ['openFile', 'multiSelections'],
  });
  return canceled ? [] : filePaths;
}

export async function askForGrowingFile(window: BrowserWindow, folder: string): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: FILE_DIALOG_TITLE,
    defaultPath: folder,
    filters: OPEN_FILTERS,
    properties: ['openFile'],
  });
  return canceled ? null : filePaths[0];
}

export async function askWhereToSave(window: BrowserWindow, folder: string, name: string): Promise<string | null> {
  const extension = extname(name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(folder, basename(name)),
    filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? null : filePath;
}

export async function showProblem(window: BrowserWindow, message: string): Promise<void> {
  await dialog.showMessageBox(window, { type: 'error', message });
}
