import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface AppPaths {
  /** The built renderer. */
  app: string;
  samples: string;
  /** Settings and recent files. */
  config: string;
}

/** The folder of package.json, whether this code runs from its source or from a bundle. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

export function appPaths(root: string): AppPaths {
  return { app: join(root, 'dist', 'renderer'), samples: join(root, 'samples'), config: configFolder() };
}

function configFolder(): string {
  const { DTXSCOPE_CONFIG_DIR, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (DTXSCOPE_CONFIG_DIR) return DTXSCOPE_CONFIG_DIR;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'dtxscope');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'dtxscope');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'dtxscope');
}
