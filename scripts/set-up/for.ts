// Makes ready what `npm start`, `npm test` or a package needs, and does nothing that is already done.
import { lstatSync } from 'node:fs';
import { findBrowser, findElectron, findFirefox, hasDisplay } from '../../backend/find-programs';
import { fetchHeadlessBrowser, findTestBrowser, installChromiumWithApt, NO_TEST_BROWSER } from './browser';
import { buildIfStale } from './build';

const hasElectron = (): boolean => hasDisplay() && findElectron(process.cwd()) !== null;

async function setUpWindow(): Promise<void> {
  if (!hasDisplay() || process.env.DTXSCOPE_BROWSER) return;
  if (!hasElectron() && !lstatSync('node_modules').isSymbolicLink()) {
    const { fetchElectron } = await import('./electron-binary');
    await fetchElectron();
  }
  if (!hasElectron() && !findBrowser() && !findFirefox()) installChromiumWithApt();
}

function setUpTests(): void {
  const canRun = (): boolean => hasElectron() || findTestBrowser() !== null;
  if (!canRun()) installChromiumWithApt();
  if (!canRun()) fetchHeadlessBrowser();
  if (!canRun()) throw new Error(NO_TEST_BROWSER);
  const place = hasElectron()
    ? 'Electron'
    : `${findTestBrowser()}, not in Electron: that needs its binary and a display`;
  console.error(`End-to-end tests run in ${place}.`);
}

try {
  buildIfStale();
  if (process.argv[2] === 'window') await setUpWindow();
  if (process.argv[2] === 'tests') setUpTests();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
