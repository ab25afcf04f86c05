import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ServedFile, StartState } from '../renderer/host/types';
import type { AppPaths } from './app-paths';
import { bundledResponse, listBundledFiles } from './bundled-files';
import { OpenedFiles } from './opened-files';
import { RecentFiles } from './recent-files';
import { isStoredSetting, SettingsStore } from './settings-store';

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
  /** What the host remembers for itself, out of the page's reach. */
  readonly hostSettings: SettingsStore;
  private readonly pageSettings: SettingsStore;
  private readonly bundled: Map<string, string>;
  private readonly startFiles: ServedFile[];

  constructor(paths: AppPaths, startPaths: readonly string[] = []) {
    this.hostSettings = new SettingsStore(paths.config);
    this.pageSettings = new SettingsStore(join(paths.config, 'settings'));
    this.recent = new RecentFiles(this.hostSettings);
    this.bundled = listBundledFiles(paths);
    this.startFiles = this.open(startPaths);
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

    const [, folder, name] = /^(api\/[a-z]+|files)(?:\/([^/]+))?$/.exec(address) ?? [];
    switch (`${request.method} ${folder}${name ? '/*' : ''}`) {
      case 'GET files/*':
        return this.opened.respond(Number(name), request);
      case 'GET api/start':
        return Response.json({ files: this.startFiles, settings: this.pageSettings.readAll() } satisfies StartState);
      case 'GET api/samples/*':
        return this.describeSample(name);
      case 'GET api/recent':
        return Response.json(this.recent.list());
      case 'POST api/recent/*':
        return Response.json(this.openRecent(name));
      case 'PUT api/settings/*':
        return this.saveSetting(name, await request.json());
      default:
        return null;
    }
  }

  private describeSample(name: string): Response | null {
    const path = this.bundled.get(`samples/${name}`);
    if (!path) return null;
    const url = `samples/${encodeURIComponent(name)}`;
    return Response.json({ name, size: statSync(path).size, url } satisfies ServedFile);
  }

  private saveSetting(key: string, setting: unknown): Response {
    if (!isStoredSetting(setting)) throw new Error('A setting needs a format version.');
    this.pageSettings.write(key, setting);
    return new Response('Saved.');
  }
}
