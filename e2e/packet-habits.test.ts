// What a user of Wireshark expects of the packet list. The window starts from settings of version 1.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { type App, samplePath, startApp } from './testing/app';
import { needsScriptAsProgram } from './testing/systems';

const SAMPLE = samplePath('afs-faults.pcap.gz');
const folder = mkdtempSync(join(tmpdir(), 'dtxscope-habits-'));
const [config, wiresharkLog] = [join(folder, 'config'), join(folder, 'arguments')];
let app: App;

const list = () => app.page.getByRole('grid', { name: 'Packets' });
const row = (packet: number) => app.page.locator(`#packet-${packet}`);
const soon = <Value>(read: () => Value | Promise<Value>) => expect.poll(read, { timeout: 15_000 });
const choose = (name: string) => app.page.getByRole('menuitem', { name }).click();
const storedValue = (key: string) => JSON.parse(readFileSync(join(config, 'settings', `${key}.json`), 'utf8')).value;

async function goTo(packet: number) {
  await app.page.keyboard.press('Control+g');
  await app.page.getByLabel('Go to packet').fill(String(packet));
  await app.page.keyboard.press('Enter');
  await app.page
    .getByRole('treeitem')
    .filter({ hasText: `packet ${packet},` })
    .first()
    .waitFor();
}

beforeAll(async () => {
  cpSync(new URL('testing/settings-1', import.meta.url), config, { recursive: true });
  writeFileSync(join(folder, 'wireshark'), `#!/bin/sh\necho "$@" > "${wiresharkLog}"\n`, { mode: 0o755 });
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  app = await startApp({ files: [SAMPLE], config });
  await list().locator('[aria-selected=true]').waitFor();
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(async () => {
  await app.close();
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true, force: true });
});

it('opens settings of version 1 whole', async () => {
  expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark');
  expect(await list().getByRole('columnheader').allInnerTexts()).toEqual(
    expect.arrayContaining(['Time (UTC)', 'rtp.seq']),
  );
  expect(await app.page.getByRole('button', { name: 'Signalling' }).count()).toBe(1);
  expect(await app.page.locator('body').innerText()).toContain('The profile hides faults of marker-missing');
  await app.page.getByRole('button', { name: 'Recent filters' }).click();
  await app.page.getByRole('menuitem', { name: 'rtp.marker == 0' }).waitFor();
  await app.page.keyboard.press('Escape');
});

it('shows a field as a column, and takes a column away', async () => {
  await goTo(2);
  await app.page.getByRole('treeitem').filter({ hasText: 'Transmission Control' }).first().dblclick();
  await app.page.getByRole('treeitem').filter({ hasText: 'Source port' }).click({ button: 'right' });
  await choose('Apply as Column');
  await soon(() => row(2).locator('.field').last().innerText()).toBe('3002');
  await list().getByRole('columnheader', { name: 'Info' }).click({ button: 'right' });
  await choose('Remove Column no.such.field');
  await soon(() => storedValue('packet-columns')).toEqual(['rtp.seq', 'tcp.srcport']);
});

it('counts time from a reference', async () => {
  await goTo(2);
  await app.page.keyboard.press('Shift+T');
  await soon(() => row(2).locator('.time').innerText()).toBe('*REF*');
  expect(await row(1).locator('.time').innerText()).toBe('0.000000');
  expect(await row(3).locator('.time').innerText()).toBe('0.000013');
});

it('marks packets, goes from one to the next, and saves their filter as a button', async () => {
  for (const packet of [3, 5]) {
    await goTo(packet);
    await app.page.keyboard.press('m');
  }
  await app.page.keyboard.press('Shift+M');
  await soon(() => row(3).getAttribute('aria-selected')).toBe('true');
  expect(await list().locator('[data-marked]').count()).toBe(2);

  await row(3).click({ button: 'right' });
  await choose('Filter by Marks');
  await soon(() => list().getAttribute('aria-rowcount')).toBe('2');
  await app.page.getByRole('button', { name: 'Save as a Button' }).click();
  await app.page.getByLabel('Name of the button').fill('Two');
  await app.page.keyboard.press('Enter');
  await soon(() => storedValue('filter-buttons').at(-1)).toEqual({ label: 'Two', filter: 'frame.number in {3, 5}' });
  await app.page.getByRole('button', { name: 'Two', exact: true }).click();
  await soon(() => list().getAttribute('aria-rowcount')).not.toBe('2');
});

it('opens the selected packet in Wireshark', async ({ skip }) => {
  needsScriptAsProgram({ skip });
  await goTo(7);
  await row(7).click({ button: 'right' });
  await choose('Open in Wireshark');
  await soon(() => existsSync(wiresharkLog) && readFileSync(wiresharkLog, 'utf8')).toBe(
    `--enable-heuristic rtp_udp -r ${SAMPLE} -g 7\n`,
  );
});
