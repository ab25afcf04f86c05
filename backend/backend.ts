import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { listInterfaces } from '../live/sources';
import type { RecentCapture, ServedFile, StartState } from '../renderer/host/types';
import type { AppPaths } from './app-paths';
import { bundledResponse, listBundledFiles } from './bundled-files';
import { askSystemForFile } from './file-dialog';
import { findWireshark } from './find-programs';
import { WINDOW_SPOOL_BYTES } from './live-capture';
import { LiveCaptures } from './live-captures';
import { OpenedFiles } from './opened-files';
import { describeEntry, RecentFiles } from './recent-files';
import { isStoredSetting, SettingsStore } from './settings-store';
import { openInWireshark } from './wireshark';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // Monaco writes inline styles.
  "style-src 'self' 'unsafe-inline'",
  "worker-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  // No part of a capture may stay behind in a cache.
  'cache-control': 'no-store',
};

/** All that the page can fetch. The loopback server and Electron's protocol handler both answer from here. */
export class Backend {
  readonly opened = new OpenedFiles();
  readonly recent: RecentFiles;
  readonly live: LiveCaptures;
  /** Asks the user for a file that is growing. A host with a dialog of its own puts that here. */
  askForFile = (): Promise<string | null> => askSystemForFile(this.closer.signal);
  private readonly closer = new AbortController();
  /** By id. They are among the recent files too, unless those cannot be stored. */
  private readonly chosenFiles = new Map<unknown, string>();
  /** What the host remembers for itself, out of the page's reach. */
  readonly hostSettings: SettingsStore;
  private readonly pageSettings: SettingsStore;
  private readonly bundled: Map<string, string>;
  private readonly startFiles: ServedFile[];

  constructor(paths: AppPaths, startPaths: readonly string[] = [], spoolBytes = WINDOW_SPOOL_BYTES) {
    this.hostSettings = new SettingsStore(paths.config);
    this.pageSettings = new SettingsStore(join(paths.config, 'settings'));
    this.recent = new RecentFiles(this.hostSettings);
    this.bundled = listBundledFiles(paths);
    this.live = new LiveCaptures((id) => this.chosenPath(id), spoolBytes);
    this.startFiles = this.open(startPaths);
  }

  /** Ends a live capture and deletes its spool. Resolves when the capturing program has ended. */
  close(): Promise<void> {
    this.closer.abort();
    return this.live.discard();
  }

  /** Lets the page read these files, and notes them as recent. */
  open(paths: readonly string[]): ServedFile[] {
    const absolute = paths.map((path) => resolve(path));
    const files = this.opened.add(absolute);
    if (files.length > 0) this.recent.add(absolute);
    return files;
  }

  /** An entry that no longer opens is forgotten. */
  openRecent(id: string): ServedFile[] {
    const paths = this.recent.pathsOf(id);
    if (!paths) throw new Error('That capture is no longer among the recent files.');
    try {
      return this.open(paths);
    } catch (error) {
      this.recent.remove(id);
      throw error;
    }
  }

  /** `address` is the request's path below the app's root, still percent-encoded. */
  async respond(address: string, request: Request): Promise<Response> {
    let response: Response;
    try {
      response =
        (await this.route(decodeURIComponent(address), request)) ?? new Response('Not found.', { status: 404 });
    } catch (error) {
      response = new Response((error as Error).message, { status: 400 });
    }
    for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
    return response;
  }

  private async route(address: string, request: Request): Promise<Response | null> {
    const bundledPath = this.bundled.get(address);
    if (bundledPath && request.method === 'GET') return bundledResponse(bundledPath, request);

    const [, folder, name] = /^(api\/[a-z]+|files|spool)(?:\/([^/]+))?$/.exec(address) ?? [];
    switch (`${request.method} ${folder}${name ? '/*' : ''}`) {
      case 'GET files/*':
        return this.opened.respond(Number(name), request);
      case 'GET api/start':
        return Response.json(this.startState());
      case 'GET api/samples/*':
        return this.describeSample(name);
      case 'GET api/recent':
        return Response.json(this.recent.list());
      case 'POST api/recent/*':
        return Response.json(this.openRecent(name));
      case 'PUT api/settings/*':
        return this.saveSetting(name, await request.json());
      case 'GET api/wireshark':
        return Response.json(findWireshark() !== null);
      case 'PUT api/wireshark':
        return this.showInWireshark(await request.json());
      case 'GET api/interfaces':
        return Response.json(await listInterfaces());
      case 'POST api/choose':
        return Response.json(await this.chooseFile());
      case 'PUT api/live':
        return Response.json(this.live.start(await request.json()));
      case 'GET api/live/*':
        return Response.json(this.live.get(Number(name)).status);
      case 'GET spool/*':
        return this.live.get(Number(name)).respond(request);
      case 'POST api/stop/*':
        await this.live.get(Number(name)).stop();
        return new Response('Stopped.');
      case 'DELETE api/live/*':
        await this.live.discard(Number(name));
        return new Response('Discarded.');
      default:
        return null;
    }
  }

  /** A page that is loaded again goes on with the live capture, which has taken the place of the files. */
  private startState(): StartState {
    const live = this.live.status;
    return { files: live ? [] : this.startFiles, live, settings: this.pageSettings.readAll() };
  }

  private async chooseFile(): Promise<RecentCapture | null> {
    const path = await this.askForFile();
    if (path === null) return null;
    this.open([path]);
    const entry = describeEntry([resolve(path)]);
    this.chosenFiles.set(entry.id, resolve(path));
    return entry;
  }

  /** It then counts as opened, so that nothing is saved over it. */
  private chosenPath(id: unknown): string {
    const path = this.chosenFiles.get(id) ?? this.recent.pathsOf(String(id))?.[0];
    if (path === undefined) throw new Error('Choose the file that the capture is written to.');
    this.open([path]);
    return path;
  }

  private describeSample(name: string): Response | null {
    const path = this.bundled.get(`samples/${name}`);
    if (!path) return null;
    const url = `samples/${encodeURIComponent(name)}`;
    return Response.json({ name, size: statSync(path).size, url } satisfies ServedFile);
  }

  /** `file` is the address under which an opened file or a sample is served. */
  private async showInWireshark({ file, packet }: { file: unknown; packet: unknown }): Promise<Response> {
    const [, number, sample] = /^(?:files\/(\d+)|(samples\/.+))$/.exec(decodeURIComponent(String(file))) ?? [];
    const path = sample ? this.bundled.get(sample) : this.opened.pathOf(Number(number));
    if (!path) throw new Error('That capture is not open.');
    await openInWireshark(path, packet);
    return new Response('Started.');
  }

  private saveSetting(key: string, setting: unknown): Response {
    if (!isStoredSetting(setting)) throw new Error('A setting needs a format version.');
    this.pageSettings.write(key, setting);
    return new Response('Saved.');
  }
}
