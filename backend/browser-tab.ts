import { findFirefox } from './find-programs';
import { startProgram } from './run-program';

type Command = [program: string, ...args: string[]];

function openers(): Command[] {
  if (process.platform === 'win32') return [['rundll32', 'url.dll,FileProtocolHandler']];
  if (process.platform === 'darwin') return [['open']];
  // A bare window manager may come without xdg-open.
  const firefox = findFirefox();
  return firefox ? [['xdg-open'], [firefox]] : [['xdg-open']];
}

/** Hands `url` to the user's default browser. False if the system has no way to. */
export async function openInDefaultBrowser(url: string): Promise<boolean> {
  for (const [program, ...args] of openers()) {
    if (await startProgram(program, [...args, url])) return true;
  }
  return false;
}
