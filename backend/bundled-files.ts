import { readdirSync, readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Sample } from '../renderer/host/types';
import type { AppPaths } from './app-paths';
import { rangeResponse } from './ranges';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
};

/** The app and the samples, by address. A request is looked up here and never becomes part of a path. */
export function listBundledFiles(paths: AppPaths): Map<string, string> {
  const files = new Map([['', join(paths.app, 'index.html')], ...filesUnder(paths.app, '')]);
  const samples = JSON.parse(readFileSync(join(paths.samples, 'index.json'), 'utf8')) as Sample[];
  for (const name of ['index.json', ...samples.map((sample) => sample.file)]) {
    files.set(`samples/${name}`, join(paths.samples, name));
  }
  return files;
}

/** Read whole: they are small, and Electron would copy a file out of its archive to stream it. */
export async function bundledResponse(path: string, request: Request): Promise<Response> {
  const bytes = await readFile(path);
  const type = TYPES[extname(path)] ?? 'application/octet-stream';
  return rangeResponse(request, bytes.length, type, (start, end) => bytes.subarray(start, end));
}

function filesUnder(folder: string, prefix: string): [address: string, path: string][] {
  return readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    return statSync(path).isDirectory() ? filesUnder(path, `${prefix}${name}/`) : [[prefix + name, path]];
  });
}
