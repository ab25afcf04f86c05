import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { SettingsStore } from '../backend/settings-store';
import { samplePath, startApp, type App } from './testing/app';

const folder = mkdtempSync(join(tmpdir(), 'dtxscope-host-'));
const config = join(folder, 'config');
const NAME = 'cell #7 50% ü.pcap.gz';
let app: App;

const findings = () => app.page.getByText(/SID_UPDATE/).first();

beforeAll(async () => {
  copyFileSync(samplePath('bursts-ahs-faults.pcap.gz'), join(folder, NAME));
  app = await startApp({ config, files: [join(folder, NAME)] });
});

afterAll(async () => {
  await app?.close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

it('opens the file that is named on the command line', async () => {
  await findings().waitFor();
  await expect.poll(() => app.page.title()).toContain(NAME);
  expect(app.errors).toEqual([]);
});

it('runs no script but its own', async () => {
  const ran = await app.page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    return 'ran' in window;
  });
  expect(ran).toBe(false);
});

it('remembers panes and recent files at the next start', async () => {
  const splitter = () => app.page.getByRole('separator').first();
  const position = () => splitter().getAttribute('aria-valuenow');
  const initial = await position();
  await splitter().press('ArrowRight');
  await expect.poll(position).not.toBe(initial);
  const moved = await position();
  await expect.poll(() => new SettingsStore(join(config, 'settings')).readAll()).not.toEqual({});
  await app.close();

  app = await startApp({ config });
  await app.page.getByLabel('Recent captures').getByText(NAME).click();
  await findings().waitFor();
  expect(await position()).toBe(moved);
});
