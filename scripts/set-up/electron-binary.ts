import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const FAILED_MARK = 'node_modules/.cache/dtxscope/electron-not-fetched';
const RETRY_AFTER_MS = 24 * 60 * 60 * 1000;
const FIRST_BYTE_MS = 6_000;
const STALL_MS = 60_000;
const POLL_MS = 250;

/** Runs Electron's own installer, and gives up soon where the network does not answer. */
export async function fetchElectron(): Promise<void> {
  const failedAt = statSync(FAILED_MARK, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - failedAt < RETRY_AFTER_MS) return;
  console.error("Fetching Electron's binary.");
  if (await runInstaller()) return;
  console.error('It could not be fetched. To try again: npx install-electron');
  mkdirSync(dirname(FAILED_MARK), { recursive: true });
  writeFileSync(FAILED_MARK, '');
}

async function runInstaller(): Promise<boolean> {
  // The installer downloads into the temporary folder, so one of its own shows whether bytes are coming.
  const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-electron-'));
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch };
  const installer = spawn(process.execPath, ['node_modules/electron/install.js'], { env, stdio: 'ignore' });
  let received = 0;
  let deadline = Date.now() + FIRST_BYTE_MS;
  const watchdog = setInterval(() => {
    const bytes = bytesUnder(scratch) + bytesUnder('node_modules/electron/dist');
    if (bytes !== received) deadline = Date.now() + STALL_MS;
    received = bytes;
    if (Date.now() > deadline) installer.kill();
  }, POLL_MS);
  const [code] = await once(installer, 'exit');
  clearInterval(watchdog);
  rmSync(scratch, { recursive: true, force: true });
  return code === 0;
}

function bytesUnder(folder: string): number {
  try {
    const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) =>
      statSync(join(folder, path)),
    );
    return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
  } catch {
    // The folder is not there yet, or a file has just been moved.
    return 0;
  }
}
