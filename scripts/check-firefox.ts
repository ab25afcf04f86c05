// Uses the window in an installed Firefox. It is no part of `npm test`, which must pass without one.
// With a file name as its argument, it saves a picture of the window there.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { appPaths } from '../backend/app-paths';
import { Backend } from '../backend/backend';
import { findFirefox } from '../backend/find-programs';
import { startServer } from '../backend/server';
import { PATIENCE_MS, startFirefox, until } from './check-firefox/marionette';

/** WebDriver's codes for keys. */
const [ENTER, CONTROL] = ['\uE007', '\uE009'];
const NOTE_ERRORS = `window.errors = [];
  addEventListener('error', (event) => window.errors.push(event.message));
  addEventListener('unhandledrejection', (event) => window.errors.push(String(event.reason)));`;
const DROP_SAMPLE = `return fetch('samples/' + arguments[0]).then((reply) => reply.blob()).then((blob) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([blob], arguments[0]));
  document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
});`;

const program = findFirefox();
assert.ok(program, 'This check needs Firefox. On Debian: apt-get install firefox-esr');
const folder = mkdtempSync(join(tmpdir(), 'dtxscope-firefox-'));
const paths = { ...appPaths(process.cwd()), config: join(folder, 'config') };
const server = await startServer(new Backend(paths, ['samples/afs-faults.pcap.gz']));
const { send, close } = await startFirefox(program, folder);

/** Waits for the element. */
async function find(xpath: string): Promise<string> {
  return Object.values(await send<Record<string, string>>('FindElement', { using: 'xpath', value: xpath }))[0];
}

async function click(xpath: string): Promise<void> {
  await send('ElementClick', { id: await find(xpath) });
}

/** Holds the keys down together. */
async function press(...keys: string[]): Promise<void> {
  const actions = ['keyDown', 'keyUp'].flatMap((type) => keys.map((value) => ({ type, value })));
  await send('PerformActions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
}

async function explainAndFilter(): Promise<void> {
  await click('//*[@aria-label="Findings"]//*[@role="option"][contains(., "Speech resumes without ONSET")]');
  await find('//*[@aria-label="Details"][contains(., "first syllable")]');
  await find('//*[contains(@class, "plot")][@aria-busy="false"]//canvas');
  await press('/');
  await find('//*[contains(@class, "monaco-editor")][contains(@class, "focused")]');
  for (const key of `rtp.marker == 1 ${ENTER}`) await press(key);
  await find('//*[contains(@class, "filter-status")][contains(., " of ")]');
}

/** A dropped file reaches the engine by another way than one that is named at the start. */
async function dropAndExport(): Promise<void> {
  await send('ExecuteScript', { script: DROP_SAMPLE, args: ['bursts-ahs-faults.pcap.gz'] });
  await find('//*[contains(@class, "headline")][contains(., "bursts-ahs-faults")]');
  await press(CONTROL, 'e');
  await click('//dialog//button[starts-with(., "Save") or starts-with(., "Export")]');
  const reports = (): string[] => readdirSync(folder).filter((name) => name.endsWith('.html'));
  await until('the report', () => reports().some((name) => readFileSync(join(folder, name)).includes('SID_UPDATE')));
}

try {
  await send('NewSession', { timeouts: { implicit: PATIENCE_MS } });
  await send('SetWindowRect', { width: 1366, height: 850 });
  await send('Navigate', { url: server.singleUseUrl });
  await send('ExecuteScript', { script: NOTE_ERRORS });
  await explainAndFilter();
  if (process.argv[2]) writeFileSync(process.argv[2], await send<string>('TakeScreenshot', { full: false }), 'base64');
  await dropAndExport();
  assert.deepEqual(await send('ExecuteScript', { script: 'return window.errors' }), []);
  assert.ok(server.presence.seen, 'The command would not end when the tab is closed.');
  console.log('In Firefox, the window opens a capture, explains a finding, filters, takes a drop and exports.');
} finally {
  await close();
  server.close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
