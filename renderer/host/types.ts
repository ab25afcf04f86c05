/** A capture to read. It survives `postMessage`; in the worker, `byteSourceOf` turns it into bytes. */
export type CaptureInput = File | ServedFile;

/** A file that the host serves by byte ranges. */
export interface ServedFile {
  name: string;
  size: number;
  url: string;
}

export interface Sample {
  file: string;
  title: string;
  shows: string;
  /** The rule whose finding is selected on opening. */
  rule?: string;
}

/** Files that were opened together. */
export interface RecentCapture {
  id: string;
  names: string[];
  folder: string;
}

export interface MenuCommand {
  id: string;
  label: string;
  /** Such as `CmdOrCtrl+O`. The menu shows it; the page itself handles the key. */
  accelerator?: string;
  enabled?: boolean;
  checked?: boolean;
}

/** The host adds its own entries to the menus labelled File and View: recent files, quit, full screen. */
export interface Menu {
  label: string;
  items: (MenuCommand | 'separator')[];
}

/** Where a live capture comes from. A file goes by the id of a `RecentCapture`: the page can name no path. */
export type LiveChoice =
  | { kind: 'file'; file: string; isRing: boolean }
  | { kind: 'interface'; interface: string }
  | { kind: 'ssh'; host: string; port?: number; interface?: string };

export interface LiveStatus {
  id: number;
  /** Where it comes from, in words. */
  source: string;
  /** What has been captured so far. */
  spool: ServedFile;
  /** The size in bytes at which the capture stops. */
  limit: number;
  isRunning: boolean;
  /** For how long the source has delivered nothing. */
  quietSeconds: number;
  /** Why it has ended, unless it was stopped or its source came to a proper end. */
  problem: string | null;
  /** What went wrong without ending it, such as packets that were missed. */
  warnings: string[];
}

export interface LocalInterface {
  name: string;
  description: string;
}

/** There is one live capture at a time. The backend makes it, so it is the same in every host. */
export interface LiveHost {
  /** The one that was there when the page loaded: of standard input, or from before a reload. */
  readonly atStart: LiveStatus | null;
  interfaces(): Promise<LocalInterface[]>;
  /** Shows the system's own open dialog; null if the user cancels. */
  chooseFile(): Promise<RecentCapture | null>;
  /** Discards the one before it, unless the choice is refused. */
  start(choice: LiveChoice): Promise<LiveStatus>;
  status(id: number): Promise<LiveStatus>;
  stop(id: number): Promise<void>;
  /** Stops it and deletes its spool. */
  discard(id: number): Promise<void>;
}

/** The chunk may be reused once the promise settles. */
export type WriteChunk = (chunk: Uint8Array) => Promise<void>;

/** What the window needs from whatever it runs in. A method that fails rejects with a message fit for the user. */
export interface Host {
  /** False in a browser, where the page must offer its commands itself. */
  readonly hasNativeMenu: boolean;
  readonly live: LiveHost;

  /** Shows the open dialog; empty if the user cancels. Call it from a click or a key. */
  chooseCaptures(): Promise<CaptureInput[]>;
  /** Pass dropped files through here, so that they count as recent and are safe from `save`. */
  acceptDropped(files: readonly File[]): Promise<CaptureInput[]>;
  /** Calls `open` with the files named at start, and with any that the system hands over later. Call it once. */
  onOpenRequest(open: (inputs: CaptureInput[]) => void): void;

  /** Newest first. */
  recentCaptures(): Promise<RecentCapture[]>;
  openRecent(id: string): Promise<CaptureInput[]>;
  samples(): Promise<Sample[]>;
  openSample(file: string): Promise<CaptureInput>;

  hasWireshark(): Promise<boolean>;
  openInWireshark(file: ServedFile, packet: number): Promise<void>;

  /**
   * Saves what `produce` writes, all or nothing, and never over an open capture.
   * Resolves to the file's name, with its place unless the user chose it, or to null if the user cancels.
   */
  save(suggestedName: string, produce: (write: WriteChunk) => Promise<void>): Promise<string | null>;

  /** What was stored under `key` in format `version`, else undefined. Users can edit the file: check its shape. */
  setting(key: string, version: number): unknown;
  /** `key` is made of small letters, digits and hyphens; `value` is JSON data. Cheap enough to call on every change. */
  saveSetting(key: string, version: number, value: unknown): void;

  /** Call it again whenever a label or a state changes. */
  setMenu(menus: Menu[], run: (commandId: string) => void): void;
  /** Electron's menu bar answers to Alt, but not to F10. */
  openNativeMenu(): void;
}

export interface StoredSetting {
  version: number;
  value: unknown;
}

/** The answer to `api/start`. */
export interface StartState {
  files: ServedFile[];
  live: LiveStatus | null;
  settings: Record<string, StoredSetting>;
}
