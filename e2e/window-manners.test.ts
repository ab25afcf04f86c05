import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import { samplePath, startApp, type App } from './testing/app';
import { scratchFiles } from './testing/scratch';
import { dropAndWait, press, trackRow } from './testing/timeline';

const PCAP_HEADER_BYTES = 24;
const SCRIPT = 'talk 60, pause 30, talk 40, pause 14';

const written = scratchFiles();

let app: App;
beforeAll(async () => void (app = await startApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const details = () => app.page.getByRole('region', { name: 'Details' });
const headline = () => app.page.locator('.headline').innerText();

async function expectSampleDrawn() {
  await press(app.page, '0');
  expect(await headline()).toContain('bursts-afs-clean.pcap.gz');
  expect(await trackRow(app.page, '#1', 'UL air').runsOf('--kind-speech')).not.toEqual([]);
}

test.each([
  ['First syllables are clipped', 'Findings', 'without ONSET', /At fault\s+The mobile[^]*first syllable is clipped/],
  ['The line goes dead in pauses', 'Findings', 'ignores downlink DTX', /sends filler[^]*At fault\s+The BTS/],
  ['Is DTX working', 'Channels', 'AFS', /DTX is in use on the uplink, and no fault is found/],
])('"%s" is answered within two clicks of the first screen', async (complaint, list, row, answer) => {
  await app.page.reload();
  await app.page.getByRole('button', { name: complaint }).click();
  await app.page.getByRole('listbox', { name: list }).getByText(row).first().click();
  await expect.poll(() => details().innerText()).toMatch(answer);
});

test('Monaco is not loaded until an editor is asked for', async () => {
  await app.page.reload();
  // Resource Timing knows only http, and Electron's page has a scheme of its own.
  const scripts: string[] = [];
  const session = await app.page.context().newCDPSession(app.page);
  await session.on('Debugger.scriptParsed', ({ url }) => scripts.push(url)).send('Debugger.enable');
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  const isMonaco = /editor\.api/;
  expect(scripts.join()).not.toMatch(isMonaco);
  await press(app.page, '/');
  await expect.poll(() => scripts.join()).toMatch(isMonaco);
  await session.detach();
  await app.page.reload();
});

test('an unreadable file gives a message, and the open capture stays', async () => {
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  await app.drop(written('notes.txt', 'The customer says that the line goes dead in pauses.\n'));
  expect(await app.page.getByRole('alert').innerText()).toContain('notes.txt seems to be text');
  await expectSampleDrawn();
});

test('reading shows progress and can be cancelled, and the open capture stays', async () => {
  const pcap = gunzipSync(readFileSync(samplePath('bursts-ahs-faults.pcap.gz')));
  const large = written('large.pcap', Buffer.concat([pcap, ...Array(200).fill(pcap.subarray(PCAP_HEADER_BYTES))]));
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  // Cancelling from within the page cannot come too late, however busy the machine is.
  const cancelledAt = app.page.evaluate(
    () =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          const percent = Number(document.querySelector('.opening [role=progressbar]')?.ariaValueNow);
          if (!(percent > 0)) return;
          observer.disconnect();
          document.querySelector<HTMLElement>('.opening button').click();
          resolve(percent);
        });
        observer.observe(document.body, { subtree: true, attributes: true });
      }),
  );
  await app.drop(large);
  expect(await cancelledAt).toBeLessThan(100);
  await app.page.locator('.opening').waitFor({ state: 'detached' });
  await expectSampleDrawn();
  expect(await app.page.getByRole('alert').count()).toBe(0);
});

test('the first calls of a site show while it is read', async () => {
  const firstRow = app.page.evaluate(
    () =>
      new Promise((resolve) => {
        const look = () =>
          document.querySelector('.first-calls li') && resolve(document.querySelector('.opening').textContent);
        new MutationObserver(look).observe(document.body, { subtree: true, childList: true });
      }),
  );
  await app.drop(written('site\u202epacp.gz', readFileSync(samplePath('scripted-site.pcap.gz'))));
  expect(await firstRow).toMatch(/calls? so far.*\d\d:\d\d:\d\d.*BTS .*Reading site pacp\.gz/);
  await expect.poll(headline).toContain('site pacp.gz');
});

test('when the worker dies, the window says so and recovers', async () => {
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  const engine = app.page.workers().find((worker) => /\/worker-/.test(worker.url()));
  await engine.evaluate(() => void setTimeout(() => close()));
  expect(await app.page.getByRole('alert').innerText()).toContain('The analysis engine stopped');
  await app.page.locator('.plot').waitFor();
  await expectSampleDrawn();
});

test('markup in a file name stays text', async () => {
  // Windows allows no angle brackets in a name.
  const name = process.platform === 'win32' ? '&lt;b&gt;.pcap.gz' : '<img src=x onerror=alert(1)>&amp;.pcap.gz';
  await dropAndWait(app, written(name, readFileSync(samplePath('bursts-afs-clean.pcap.gz'))));
  await app.page.locator('.headline').click();
  expect(await details().getByRole('heading').first().innerText()).toBe(name);
  expect(await app.page.locator('img').count()).toBe(0);
});

test('a file name cannot turn the text after it around', async () => {
  await app.drop(written('turned\u202epacp.gz', readFileSync(samplePath('bursts-afs-clean.pcap.gz'))));
  await expect.poll(headline).toContain('turned pacp.gz');
});

test('a capture without speech says what it holds and how to capture', async () => {
  await dropAndWait(
    app,
    written('signalling.pcap', toPcap(buildFrames([{ rate: 'full', uplink: SCRIPT, sources: ['rsl'] }]))),
  );
  const text = await app.page.getByRole('region', { name: 'Timeline' }).innerText();
  expect(text).toMatch(/no GSM speech[^]*\d+ \S*\s?RSL[^]*tcpdump/);
});

test("a file that is cut off is shown with the reader's warning", async () => {
  const pcap = gunzipSync(readFileSync(samplePath('bursts-afs-clean.pcap.gz')));
  await dropAndWait(app, written('cut.pcap', pcap.subarray(0, pcap.length - 100)));
  await app.page.getByText('1 capture warning').click();
  expect(await details().innerText()).toMatch(/cut off/);
});

test('findings of one rule on one track are told apart', async () => {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  const rows = await app.page.getByRole('listbox', { name: 'Findings' }).getByRole('option').allInnerTexts();
  expect(rows.filter((row) => row.includes('First SID_UPDATE mistimed'))).toHaveLength(2);
  expect(new Set(rows).size).toBe(rows.length);
});

test('the keys work as soon as a capture is open, and F10 opens the menu', async () => {
  await app.page.reload();
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await press(app.page, 'ArrowDown');
  await app.page.getByText('Finding 2 of').waitFor();
  expect(await app.openedMenu(() => press(app.page, 'F10'))).toContain('Close Capture');
  await press(app.page, 'Escape');
});

test('the packet list shows the longest IPv4 addresses whole', async () => {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  const isCut = await app.page.locator('.packet-row[aria-selected=true] .source').evaluate((cell) => {
    cell.textContent = '192.168.200.200';
    return cell.scrollWidth > cell.clientWidth;
  });
  expect(isCut).toBe(false);
});

test('the packet list may go while it is still scrolling', async () => {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await app.page.getByRole('grid', { name: 'Packets' }).evaluate((list) => {
    list.scrollTop += 500;
    dispatchEvent(new KeyboardEvent('keydown', { key: '3', ctrlKey: true }));
  });
  await app.page.getByText('Voice activity').waitFor();
  await press(app.page, 'Control+1');
  expect(app.errors).toEqual([]);
});

test('with hundreds of channels, only those in view are rendered and the last can be reached', async () => {
  const calls = Array.from({ length: 300 }, (_, index) => ({
    rate: 'full',
    uplink: 'talk 12, pause 5',
    sources: ['rsl', 'rtp'],
    start: index * 40,
  }));
  await dropAndWait(app, written('many.pcap', toPcap(buildFrames(calls))));
  await app.page.getByRole('tab', { name: 'Timeline' }).click();
  const list = app.page.getByRole('listbox', { name: 'Channels' });
  await list.focus();
  await press(app.page, 'End');
  expect(await list.getByRole('option', { selected: true }).innerText()).toContain('#300');
  expect(await list.getByRole('option').count()).toBeLessThan(30);
  await expect.poll(() => trackRow(app.page, '#300', 'UL RTP').runsOf('--kind-speech')).not.toEqual([]);
  expect(await app.page.locator('.row-label').count()).toBeLessThan(15);
});

test('the shortcuts open by key, and the panes are remembered', async () => {
  const width = () => app.page.getByRole('separator', { name: 'Width of the lists' }).getAttribute('aria-valuenow');
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  await press(app.page, '?');
  expect(await app.page.getByRole('dialog').innerText()).toMatch(/Next Finding\s+N/);
  await press(app.page, 'Escape');

  const before = await width();
  await app.page.getByRole('separator', { name: 'Width of the lists' }).focus();
  const stored = app.page.waitForResponse(/settings\/pane-sidebar/);
  await press(app.page, 'ArrowRight');
  const after = await width();
  expect(after).not.toBe(before);
  await stored;
  await app.page.reload();
  await dropAndWait(app, samplePath('bursts-afs-clean.pcap.gz'));
  expect(await width()).toBe(after);
});
