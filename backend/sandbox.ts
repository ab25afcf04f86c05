// Chromium's sandbox, which Electron shares, stands between a capture and the user's files.
import { dirname, join } from 'node:path';

/** Chromium's two ways of saying that it may use neither a user namespace nor its helper, as on Ubuntu 24.04. */
const REFUSAL = /SUID sandbox helper|No usable sandbox/;

export const NO_SANDBOX_AS_ROOT = 'As root, the window has no sandbox. Start dtxscope as a normal user to have one.';

/** Chromium refuses to start its sandbox as root. Nothing else switches it off, and the user is told. */
export function sandboxFlags(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

/** What the user can do, if Electron's last words are about its sandbox. */
export function sandboxRemedy(electron: string, lastWords: string): string | null {
  if (!REFUSAL.test(lastWords)) return null;
  const problem = 'This system does not let Electron start its sandbox.';
  // The files of an AppImage cannot be changed.
  if (process.env.APPIMAGE && process.versions.electron) return `${problem} To use Electron, install the .deb.`;
  const helper = `'${join(dirname(electron), 'chrome-sandbox').replaceAll("'", `'\\''`)}'`;
  return `${problem} To allow it, run once:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`;
}
