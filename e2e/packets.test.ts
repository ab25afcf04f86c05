import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { PcapWriter } from '../capture/write-pcap';
import { type App, samplePath, startApp } from './testing/app';
import { dropAndWait, visibleRange } from './testing/timeline';

let app: App;
const list = () => app.page.getByRole('grid', { name: 'Packets' });
const selectedRow = () => list().locator('[aria-selected=true]');
const selectedNumber = async () => Number(await selectedRow().locator('.number').innerText());
const field = (text: string | RegExp) => app.page.getByRole('treeitem').filter({ hasText: text }).first();
const filterText = async () => (await app.page.locator('.filter-editor .view-line').innerText()).replace(/\s/g, ' ');
const status = () => app.page.locator('.filter-status').innerText();
const soon = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 15_000 });

async function keys(...names: string[]) {
  for (const name of names) await app.page.keyboard.press(name);
}

/** At a fast typist's pace: Monaco drops a list of suggestions that several keys overtake. */
function type(text: string) {
  return app.page.keyboard.type(text, { delay: 50 });
}

async function goTo(packet: number) {
  await keys('Control+g');
  await app.page.getByLabel('Go to packet').fill(String(packet));
  await keys('Enter');
  await field(`packet ${packet},`).waitFor();
}

async function typeFilter(text: string) {
  await keys('Control+/');
  await app.page.locator('.filter-editor .monaco-editor.focused').waitFor();
  await keys('ControlOrMeta+a', 'Backspace');
  await type(text);
}

async function clearFilter() {
  await app.page.getByRole('button', { name: 'Clear the Filter' }).first().click();
  await app.page.locator('.filter-status').waitFor({ state: 'detached' });
}

beforeAll(async () => {
  app = await startApp({ files: [samplePath('ahs-faults.pcap.gz')] });
  await selectedRow().waitFor();
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

describe('the packet list', () => {
  it('follows the selected finding', async () => {
    await app.page.locator('[data-pane=findings]').getByText('Speech resumes without ONSET').click();
    await soon(() => selectedRow().innerText()).toContain('onset-missing');
  });

  it('moves by keys, and the timeline follows', async () => {
    await goTo(8000);
    await keys('ArrowDown', 'ArrowDown', 'ArrowUp');
    await soon(selectedNumber).toBe(8001);
    const time = Number(await selectedRow().locator('.time').innerText());
    await soon(async () => (await visibleRange(app.page)).to).toBeGreaterThan(time - 0.1);
    await keys('PageDown');
    await soon(selectedNumber).toBeGreaterThan(8005);
    await keys('End');
    await soon(selectedNumber).toBe(9441);
    await keys('Home');
    await soon(selectedNumber).toBe(1);
  });

  it('finds text, and says when there is none', async () => {
    await keys('Control+f');
    await app.page.getByLabel('Find packet').fill('8 periods after the last');
    await keys('Enter');
    await soon(() => selectedRow().innerText()).toContain('SID_UPDATE, 8 periods after the last');
    await app.page.getByLabel('Find packet').fill('no such words');
    await keys('Enter');
    await app.page.getByText('No packet in the list matches.').waitFor();
    await keys('Escape');
  });

  it('shows time as a frame number or as UTC', async () => {
    await goTo(2851);
    for (const [item, time] of Object.entries({
      'Frame Number': '1999720',
      UTC: '20:42:03.926023',
      First: '4.843527',
    })) {
      await list().locator('.header').click({ button: 'right' });
      await app.page.getByRole('menuitem', { name: item }).click();
      await soon(() => selectedRow().locator('.time').innerText()).toBe(time);
    }
  });

  it('copies a row', async () => {
    await app.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await selectedRow().click();
    await keys('ControlOrMeta+c');
    await soon(() => app.page.evaluate(() => navigator.clipboard.readText())).toMatch(/^2851\t4\.843527\t.*TRXD/);
  });
});

describe('the field tree', () => {
  const marked = () => app.page.locator('.byte-row .hex .selected').allInnerTexts();

  it('marks the bytes of a field, and the field of a byte', async () => {
    await goTo(2851);
    await field('User Datagram Protocol').click();
    await keys('ArrowRight', 'ArrowDown');
    await soon(marked).toEqual(['16', '46']);
    await app.page.locator('.hex [data-offset="44"]').click();
    await soon(() => app.page.locator('[role=treeitem][aria-selected=true]').innerText()).toBe('Frame number: 1999720');
    expect(await marked()).toEqual(['00', '1e', '83', '68']);
  });

  it('leads to the same frame at the next tap', async () => {
    await field('Same frame at UL RTP').locator('.link').click();
    await soon(() => selectedRow().innerText()).toMatch(/AMR.*speech 7\.4/s);
  });

  it('applies a field as a filter', async () => {
    await goTo(2851);
    await field('Frame number: 1999720').click({ button: 'right' });
    await app.page.getByRole('menuitem', { name: 'Apply as Filter' }).click();
    await soon(status).toBe('2 of 9,441 packets');
    await soon(selectedNumber).toBe(2851);
  });
});

describe('the filter bar', () => {
  it('loads Monaco only when it is first used, and keeps its text', async () => {
    expect(await app.page.locator('.monaco-editor').count()).toBe(0);
    await keys('Control+/');
    await soon(filterText).toBe('osmo_trxd.tdma.fn == 1999720');
  });

  it('completes fields and values', async () => {
    const offer = (text: string) => app.page.locator('.suggest-widget.visible .focused', { hasText: text }).waitFor();
    await typeFilter('rtp && dtx.ki');
    await offer('dtx.kind');
    await keys('Tab');
    await type(' == sid_f');
    await offer('sid_first');
    await keys('Enter');
    await soon(filterText).toBe('rtp && dtx.kind == sid_first');
    await keys('Enter');
    await soon(
      async () =>
        new Set(
          await list()
            .locator('.info')
            .evaluateAll((cells) => cells.map((cell) => cell.title.split('\n')[0])),
        ),
    ).toEqual(new Set(['SID_FIRST']));
  });

  it('underlines a slip, does not apply it, and corrects it', async () => {
    const before = await status();
    await typeFilter('rtp.markr == 1');
    await keys('Enter');
    await app.page.locator('.filter-editor .squiggly-error').waitFor();
    await soon(() => app.page.locator('.filter-problem').innerText()).toContain('Did you mean rtp.marker?');
    expect(await status()).toBe(before);
    await app.page.getByRole('button', { name: 'Correct It' }).click();
    await soon(filterText).toBe('rtp.marker == 1');
    await keys('Enter');
    await soon(status).not.toBe(before);
  });

  it('explains a field under the pointer', async () => {
    await app.page.locator('.filter-editor .view-line').hover({ position: { x: 30, y: 10 } });
    await app.page.locator('.monaco-hover', { hasText: 'first packet of a talk-spurt' }).waitFor();
  });

  it('says when nothing matches, and brings back an earlier filter', async () => {
    await typeFilter('ipv6');
    await keys('Enter');
    await app.page.getByText('No packet matches the filter').waitFor();
    await keys('ArrowDown');
    await app.page.getByRole('menuitem', { name: 'osmo_trxd.tdma.fn == 1999720' }).click();
    await soon(status).toBe('2 of 9,441 packets');
    await clearFilter();
  });
});

it('reaches every row of a list that is taller than an element can be', async () => {
  const count = 1_700_000;
  const writer = new PcapWriter(1);
  const data = new Uint8Array(14);
  for (let index = 0; index < count; index++)
    writer.add({ linkType: 1, timestamp: { seconds: 1, nanoseconds: index * 500 }, data });
  const folder = mkdtempSync(join(tmpdir(), 'dtxscope-rows-'));
  try {
    writeFileSync(join(folder, 'long.pcap'), writer.take());
    await dropAndWait(app, join(folder, 'long.pcap'));
    const lastShown = async () => Number(await list().locator('[data-tone] .number').last().innerText());
    await list().evaluate((element) => (element.scrollTop = element.scrollHeight));
    await soon(lastShown).toBe(count);
    await list().hover();
    await app.page.mouse.wheel(0, -60);
    await soon(lastShown).toBe(count - 3);
    await goTo(1_234_567);
    await keys('ArrowDown');
    await soon(selectedNumber).toBe(1_234_568);
  } finally {
    await app.page.goto('about:blank');
    rmSync(folder, { recursive: true, force: true });
  }
});
