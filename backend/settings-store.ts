import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeSystemError } from '../host/system-error';
import type { StoredSetting } from '../renderer/host/types';

const KEY = /^[a-z0-9][a-z0-9-]{0,63}$/;
/** A profile may hold cipher keys. */
const OWNER_ONLY = { file: 0o600, folder: 0o700 };

export function isStoredSetting(data: unknown): data is StoredSetting {
  return typeof data === 'object' && data !== null && 'version' in data && Number.isInteger(data.version);
}

/** One JSON file a key, so that two windows overwrite no more of each other than they must. */
export class SettingsStore {
  constructor(private readonly folder: string) {}

  /** A missing or damaged file reads as no setting. */
  read(key: string): StoredSetting | undefined {
    try {
      const data: unknown = JSON.parse(readFileSync(this.pathOf(key), 'utf8'));
      return isStoredSetting(data) ? data : undefined;
    } catch {
      return undefined;
    }
  }

  readAll(): Record<string, StoredSetting> {
    const settings: Record<string, StoredSetting> = {};
    for (const key of this.keys()) {
      const setting = this.read(key);
      if (setting) settings[key] = setting;
    }
    return settings;
  }

  write(key: string, setting: StoredSetting): void {
    const path = this.pathOf(key);
    try {
      this.replace(key, path, setting);
    } catch (error) {
      throw new Error(`Settings cannot be kept in ${this.folder}: ${describeSystemError(error)}.`, { cause: error });
    }
  }

  private replace(key: string, path: string, setting: StoredSetting): void {
    mkdirSync(this.folder, { recursive: true, mode: OWNER_ONLY.folder });
    const temporary = `${path}.${process.pid}.tmp`;
    writeFileSync(temporary, `${JSON.stringify(setting, null, 2)}\n`, { mode: OWNER_ONLY.file });
    const storedVersion = this.read(key)?.version ?? setting.version;
    // What another release of dtxscope stored in another format is kept beside the new file.
    if (storedVersion !== setting.version) renameSync(path, `${path}.v${storedVersion}`);
    renameSync(temporary, path);
  }

  private keys(): string[] {
    try {
      return readdirSync(this.folder).map((name) => basename(name, '.json'));
    } catch {
      return [];
    }
  }

  private pathOf(key: string): string {
    if (!KEY.test(key)) throw new Error('A setting is named with small letters, digits and hyphens.');
    return join(this.folder, `${key}.json`);
  }
}
