import type { Menu, ServedFile } from './types';

/** What the page can ask of Electron's main process. */
export interface ShellCalls {
  chooseCaptures(): Promise<ServedFile[]>;
  /** Says that the page now listens for files to open. */
  ready(): Promise<void>;
  /** Shows the save dialog; null if the user cancels. */
  beginSave(suggestedName: string): Promise<{ id: number; name: string } | null>;
  writeSave(id: number, chunk: Uint8Array): Promise<void>;
  finishSave(id: number): Promise<void>;
  abandonSave(id: number): Promise<void>;
  setMenu(menus: Menu[]): Promise<void>;
  openMenu(): Promise<void>;
}

/** What the preload script exposes to the page as `dtxscopeShell`. */
export interface ShellBridge extends ShellCalls {
  /** Null unless every one of them is a file on a disk. */
  serveDropped(files: File[]): Promise<ServedFile[] | null>;
  onOpen(listener: (files: ServedFile[]) => void): void;
  onCommand(listener: (commandId: string) => void): void;
}
