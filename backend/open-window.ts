import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { appPaths, packageRoot } from './app-paths';
import { Backend } from './backend';
import { openInDefaultBrowser } from './browser-tab';
import { runBrowserWindow } from './browser-window';
import { findBrowser, findElectron, hasDisplay, isFromInstaller } from './find-programs';
import { runProgram, startProgram } from './run-program';
import { NO_SANDBOX_AS_ROOT, sandboxFlags, sandboxRemedy } from './sandbox';
import { startServer, type WindowServer } from './server';

const STANDARD_INPUT = '-';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** An Electron that fails sooner than this has not started; one that fails later has crashed. */
const START_MS = 10_000;
/** These know none of Chromium's switches, and get the address alone. */
const OPENS_A_TAB = /firefox|librewolf|xdg-open/i;

/** Resolves when the window has been closed. Rejects, with a message for the user, if a file cannot be opened. */
export async function openWindow(operands: readonly string[], root = packageRoot()): Promise<void> {
  // Linux file managers pass addresses.
  const files = operands.map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : word));
  const paths = appPaths(root);
  if (!existsSync(join(paths.app, 'index.html'))) throw new Error('The window is not built yet. Run "npm run build".');
  const isPiped = files.includes(STANDARD_INPUT);
  if (isPiped) checkPipe(files);
  const backend = new Backend(paths, isPiped ? [] : files);

  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    // On Windows, Electron cannot read its standard input.
    const electron = hasDisplay() && !(isPiped && process.platform === 'win32') ? findElectron(root) : null;
    if (electron && (await showInElectron(electron, root, files, stopper.signal))) return;
    if (isPiped) backend.live.startOnStandardInput();
    const server = await startServer(backend);
    // On macOS a browser outlives its last window, and one that the user opened is not our child.
    server.presence.on('gone', stop);
    await showInBrowser(server, electron !== null, stopper.signal).finally(() => server.close());
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    await backend.close();
  }
}

function checkPipe(files: readonly string[]): void {
  if (files.length > 1) throw new Error('The window reads either files or standard input. Leave one of them out.');
  if (process.stdin.isTTY) {
    throw new Error('Standard input is a terminal. Pipe a capture in: tcpdump -U -w - | dtxscope -');
  }
}

/** False if Electron did not start. */
async function showInElectron(
  electron: string,
  root: string,
  files: readonly string[],
  stop: AbortSignal,
): Promise<boolean> {
  const started = Date.now();
  const isPiped = files.includes(STANDARD_INPUT);
  const operands = isPiped ? files : files.map((file) => resolve(file));
  const app = isFromInstaller(root) ? [] : [root];
  warnIfUnsandboxed();
  const input = isPiped ? 'inherit' : 'ignore';
  const { failed, lastWords } = await runProgram(electron, [...app, ...sandboxFlags(), ...operands], stop, input);
  if (!failed) return true;
  // Ubuntu's crash reporter may hold up the exit, so the time says nothing about this failure.
  const remedy = sandboxRemedy(electron, lastWords);
  if (!remedy && Date.now() - started > START_MS) throw new Error(`The window ended unexpectedly. ${lastWords}`);
  say(remedy ?? `Electron did not start. ${lastWords}`);
  return false;
}

async function showInBrowser(server: WindowServer, electronFailed: boolean, stop: AbortSignal): Promise<void> {
  const browser = findBrowser();
  if (!hasDisplay()) {
    const { port } = new URL(server.url);
    say('There is no display to open a window on. "dtxscope analyze FILE" needs none.');
    say(`To use a browser on another machine, run there: ssh -L ${port}:127.0.0.1:${port} <this machine>`);
  } else if (browser && OPENS_A_TAB.test(basename(browser))) {
    const hasStarted = await startProgram(browser, [server.singleUseUrl]);
    say(
      hasStarted
        ? `The window opens in a tab of ${basename(browser)}. If it does not:`
        : `${basename(browser)} did not start.`,
    );
  } else if (browser) {
    const reason = electronFailed || process.env.DTXSCOPE_BROWSER ? '' : "Electron's binary is not installed. ";
    say(`${reason}The window opens in ${basename(browser)}.`);
    warnIfUnsandboxed();
    const ending = await runBrowserWindow(browser, server.singleUseUrl, stop);
    if (server.presence.seen || stop.aborted) return;
    say(`${basename(browser)} did not show the window. ${ending.lastWords}`);
  } else if (process.env.DTXSCOPE_BROWSER !== 'none') {
    const hasStarted = await openInDefaultBrowser(server.singleUseUrl);
    const advice = 'Found no browser. Install one, or set DTXSCOPE_BROWSER to its path.';
    say(hasStarted ? 'The window opens in a tab of your default browser. If it does not:' : advice);
  }
  say(`Open ${server.url} in a browser. Close that page or press Ctrl+C to end.`);
  if (!stop.aborted) await once(stop, 'abort');
}

function warnIfUnsandboxed(): void {
  if (sandboxFlags().length > 0) say(NO_SANDBOX_AS_ROOT);
}

function say(line: string): void {
  process.stderr.write(`${line.trim()}\n`);
}
