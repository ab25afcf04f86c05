import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';

const COMMANDS = [
  'google-chrome-stable',
  'google-chrome',
  'chromium',
  'chromium-browser',
  'microsoft-edge-stable',
  'microsoft-edge',
];
const LINUX_PATHS = ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge', '/snap/bin/chromium'];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_PATHS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];

/** An installer's command line is run by the window's own binary, from the files beside its archive. */
export function isFromInstaller(root: string): boolean {
  return basename(root) === 'app.asar.unpacked';
}

/** Electron's binary, unless a browser is asked for. Importing `electron` to learn this would start a download. */
export function findElectron(root: string, env = process.env): string | null {
  if (env.DTXSCOPE_BROWSER) return null;
  if (isFromInstaller(root)) return process.execPath;
  try {
    const folder = dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
    return isProgram(binary) ? binary : null;
  } catch {
    return null;
  }
}

/** The browser that DTXSCOPE_BROWSER names, else an installed Chrome, Chromium or Edge. */
export function findBrowser(env = process.env, platform = process.platform): string | null {
  const chosen = env.DTXSCOPE_BROWSER;
  if (chosen === 'none') return null;
  if (!chosen) return [...onPath(COMMANDS, env), ...usualPlaces(env, platform)].find(isProgram) ?? null;
  const found = (basename(chosen) === chosen ? onPath([chosen, `${chosen}.exe`], env) : [chosen]).find(isProgram);
  if (!found) throw new Error(`DTXSCOPE_BROWSER is set to ${chosen}, but there is no such program.`);
  return found;
}

export function findFirefox(env = process.env): string | null {
  return onPath(['firefox', 'firefox-esr'], env).find(isProgram) ?? null;
}

export function findWireshark(env = process.env): string | null {
  const installed = [
    '/Applications/Wireshark.app/Contents/MacOS/Wireshark',
    ...(env.PROGRAMFILES ? [join(env.PROGRAMFILES, 'Wireshark', 'Wireshark.exe')] : []),
  ];
  return [...onPath(['wireshark', 'Wireshark.exe'], env), ...installed].find(isProgram) ?? null;
}

export function hasDisplay(env = process.env, platform = process.platform): boolean {
  return platform === 'win32' || platform === 'darwin' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

function onPath(commands: string[], env: NodeJS.ProcessEnv): string[] {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return commands.flatMap((command) => folders.map((folder) => join(folder, command)));
}

function usualPlaces(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string[] {
  if (platform === 'darwin') {
    const folders = ['/Applications', join(env.HOME ?? homedir(), 'Applications')];
    return MAC_APPS.flatMap((app) => folders.map((folder) => join(folder, `${app}.app`, 'Contents', 'MacOS', app)));
  }
  if (platform === 'win32') {
    const folders = [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']];
    return WINDOWS_PATHS.flatMap((path) => folders.flatMap((folder) => (folder ? [join(folder, path)] : [])));
  }
  return LINUX_PATHS;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
