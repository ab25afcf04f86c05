import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, dialog, protocol, session } from 'electron';
import { appPaths } from '../backend/app-paths';
import { Backend } from '../backend/backend';
import { describeSystemError } from '../host/system-error';
import { addressInApp, APP_URL, SCHEME } from './app-address';
import { capturePaths } from './arguments';
import { connectPage } from './connect-page';
import { OpenQueue } from './open-queue';
import { confineContents, confineSession } from './security';
import { bringToFront, createWindow } from './window';

const root = app.getAppPath();
const paths = appPaths(root);
const queue = new OpenQueue();
const readsStandardInput = process.argv.includes('-');

/** All of this must happen before Electron is ready. */
function start(): void {
  // The lock on a single instance belongs to this folder.
  const userData = join(paths.config, 'electron');
  try {
    mkdirSync(userData, { recursive: true, mode: 0o700 });
  } catch (error) {
    const problem = `Settings cannot be kept in ${paths.config}: ${describeSystemError(error)}.`;
    return fail(new Error(`${problem} Set DTXSCOPE_CONFIG_DIR to another folder.`));
  }
  app.setPath('userData', userData);

  // A second instance sends its paths itself, because Electron passes on its arguments in another order.
  const files = capturePaths(process.argv, process.cwd(), !process.defaultApp);
  if (!app.requestSingleInstanceLock({ files })) return leaveToFirstInstance();
  queue.add(files);
  app.on('second-instance', (_event, _argv, _folder, data) =>
    receive((data as { files?: string[] } | null)?.files ?? []),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    receive([path]);
  });

  // Standard and secure give the page an origin, which module workers and the policy's 'self' need.
  const privileges = { standard: true, secure: true, supportFetchAPI: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
  app.on('window-all-closed', () => app.quit());
  app.whenReady().then(showWindow).catch(fail);
}

/** A pipe cannot be passed on. Told of a failure, the launcher shows it in a browser's window instead. */
function leaveToFirstInstance(): void {
  if (!readsStandardInput) return app.quit();
  console.error('Another dtxscope window is open.');
  app.exit(1);
}

function receive(files: string[]): void {
  queue.add(files);
  BrowserWindow.getAllWindows().forEach(bringToFront);
}

async function showWindow(): Promise<void> {
  const backend = new Backend(paths);
  if (readsStandardInput) backend.live.startOnStandardInput();
  app.on('will-quit', () => void backend.close());
  confineSession(session.defaultSession);
  protocol.handle(SCHEME, (request) => {
    const address = addressInApp(request.url);
    return address === null ? Response.error() : backend.respond(address, request);
  });
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  const window = createWindow(root);
  connectPage(window, backend, queue);
  await window.loadURL(APP_URL).catch((error: unknown) => {
    // Closing the window while it loads is no failure.
    if (!window.isDestroyed()) throw error;
  });
}

function fail(error: Error): void {
  dialog.showErrorBox('dtxscope cannot start', error.message);
  app.exit(1);
}

start();
