import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { withoutControls } from '../engine/drawing/markup';
import type { RecentCapture } from '../renderer/host/types';
import type { SettingsStore } from './settings-store';

const KEY = 'recent-files';
const VERSION = 1;
const KEPT = 10;

/** Each entry is the paths that were opened together. The page knows an entry by its id and cannot add one. */
export class RecentFiles {
  onChange?: () => void;

  constructor(private readonly store: SettingsStore) {}

  list(): RecentCapture[] {
    return this.entries().map(describeEntry);
  }

  pathsOf(id: string): string[] | undefined {
    return this.entries().find((paths) => idOf(paths) === id);
  }

  add(paths: string[]): void {
    this.replace([paths, ...this.entriesBut(idOf(paths))].slice(0, KEPT));
  }

  remove(id: string): void {
    this.replace(this.entriesBut(id));
  }

  clear(): void {
    this.replace([]);
  }

  private entries(): string[][] {
    const stored = this.store.read(KEY);
    return stored?.version === VERSION && Array.isArray(stored.value) ? stored.value.filter(isPathList) : [];
  }

  private entriesBut(id: string): string[][] {
    return this.entries().filter((paths) => idOf(paths) !== id);
  }

  private replace(entries: string[][]): void {
    try {
      this.store.write(KEY, { version: VERSION, value: entries });
    } catch {
      // A home folder that cannot be written must not keep a capture from opening.
    }
    this.onChange?.();
  }
}

export function describeEntry(paths: string[]): RecentCapture {
  const names = paths.map((path) => withoutControls(basename(path)));
  return { id: idOf(paths), names, folder: withoutControls(dirname(paths[0])) };
}

function idOf(paths: string[]): string {
  return createHash('sha256').update(paths.join('\0')).digest('base64url');
}

function isPathList(entry: unknown): entry is string[] {
  return Array.isArray(entry) && entry.length > 0 && entry.every((path) => typeof path === 'string');
}
