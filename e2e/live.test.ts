// Watching a site live. The tests are steps of one session.
import { appendFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { type App, samplePath, startApp } from './testing/app';
import { fakeProgram, isAlive, recording } from './testing/live';
import { scratchFiles } from './testing/scratch';
import { needsScriptAsProgram } from './testing/systems';
import { dropAndWait, press, trackRow, visibleRange } from './testing/timeline';

const write = scratchFiles();
const call = recording('afs-faults.pcap.gz');
const growing = write('site.pcap', '');
const firstSeconds = write('first-seconds.pcap', recording('afs-faults.pcap.gz').until(7));
const SEND = `process.stdout.write(fs.readFileSync(${JSON.stringify(firstSeconds)})`;

let app: App;
beforeAll(async () => {
  fakeProgram(write, 'dumpcap', `console.error('You do not have permission to capture'); process.exitCode = 1;`);
  fakeProgram(write, 'ssh', '');
  fakeProgram(write, 'tcpdump', '');
  vi.stubEnv('PATH', dirname(growing) + delimiter + process.env.PATH);
  app = await startApp();
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const region = (name: string) => app.page.getByRole('region', { name, exact: true });
const button = (name: string) => region('Live capture').getByRole('button', { name });
const dialog = (name = 'Capture live') => app.page.getByRole('dialog', { name });
const headline = () => app.page.locator('.headline').textContent();
const findingList = () => region('Findings').getByRole('listbox');
const finding = (text: string) => findingList().getByRole('option').filter({ hasText: text }).first();
const selectedFinding = () => findingList().getByRole('option', { selected: true });
const hasEnded = () => app.page.locator('.live[aria-busy=false]', { hasText: 'Stopped' }).waitFor();

async function chooseSource(label: string) {
  await app.page.keyboard.press('ControlOrMeta+k');
  await dialog().getByRole('radio', { name: label }).click();
}

async function start({ discard = false } = {}) {
  await dialog().getByRole('button', { name: 'Start' }).click();
  if (discard) await dialog('Save the live capture?').getByRole('button', { name: 'Discard' }).click();
  await dialog().waitFor({ state: 'detached' });
}

async function growTo(seconds: number) {
  appendFileSync(growing, call.until(seconds));
  await expect.poll(headline).toContain(`· ${seconds.toFixed(1)} s`);
}

describe('a growing file', () => {
  test('is chosen, and waited for', async () => {
    await app.page.getByRole('button', { name: 'Capture Live…' }).click();
    await dialog().getByRole('radio', { name: 'Growing file' }).click();
    await app.offerGrowingFile(growing);
    await dialog().getByRole('button', { name: 'Choose…' }).click();
    await start();
    await app.page.getByText('Waiting for the first packet').waitFor();
    expect(await region('Live capture').textContent()).toMatch(/Live.*site\.pcap.*stops at 1 GiB/);
  });

  test('shows a finding as provisional while its call is open', async () => {
    await growTo(7);
    await finding('RTP packets lost').getByText('provisional').waitFor();
    expect(await finding('Speech resumes without ONSET').count()).toBe(0);
  });

  test('has a timeline that follows the present, until the user moves it', async () => {
    await press(app.page, 'w', 'w', 'w', 'w');
    await growTo(8);
    expect((await visibleRange(app.page)).to).toBeCloseTo(8, 0);
    await press(app.page, 'a');
    const left = await visibleRange(app.page);
    await growTo(9);
    expect(await visibleRange(app.page)).toEqual(left);
    await button('Back to Now').click();
    await growTo(10);
    expect((await visibleRange(app.page)).to).toBeCloseTo(10, 0);
    const speech = () => trackRow(app.page, 'ts1#1', 'UL air').runsOf('--kind-speech');
    await expect.poll(async () => (await speech()).length).toBeGreaterThan(0);
  });

  test('keeps the selection on a finding when others come before it in the list', async () => {
    const chosen = finding('BTS ignores downlink DTX');
    await chosen.click();
    const [title, position] = [
      await chosen.locator('strong').textContent(),
      await chosen.getAttribute('aria-posinset'),
    ];
    await growTo(13);
    await expect.poll(() => selectedFinding().getAttribute('aria-posinset')).not.toBe(position);
    expect(await selectedFinding().locator('strong').textContent()).toBe(title);
    expect(await region('Details').getByRole('heading').first().textContent()).toBe(title);
  });

  test('filters its packets as they come, and shows their fields', async () => {
    const status = () => app.page.locator('.filter-status').textContent();
    await app.page.getByRole('button', { name: 'Recent filters' }).click();
    await app.page.getByRole('menuitem', { name: 'dtx.kind in' }).click();
    const before = parseInt(await status());
    await growTo(14);
    await expect.poll(async () => parseInt(await status())).toBeGreaterThan(before);
    await app.page.getByRole('grid', { name: 'Packets' }).press('End');
    await region('Details').getByText('User Datagram Protocol').waitFor();
    await app.page.getByRole('button', { name: 'Clear the Filter' }).click();
  });

  test('draws a ladder and plays sound meanwhile', async () => {
    await finding('Speech resumes without ONSET').click();
    await region('Details').getByRole('button', { name: 'Ladder' }).click();
    await app.page.locator('.ladder-scroll .step.marked').first().waitFor();
    await press(app.page, 'Shift+L');
    const pause = region('Timeline').getByRole('button', { name: /^Pause/ });
    await pause.waitFor();
    await growTo(15);
    expect(await pause.isVisible()).toBe(true);
    await press(app.page, 'Shift+L');
    await pause.click();
  });

  test('is not closed for another capture without a question', async () => {
    await app.drop(samplePath('noisy.pcap.gz'));
    await dialog('Save the live capture?').getByRole('button', { name: 'Cancel' }).click();
    await growTo(16);
  });

  test('goes on after the page is loaded again', async () => {
    await app.page.reload();
    await growTo(17.7);
  });

  test('after Stop is what its file would be, and can be saved', async () => {
    // Only the rows in view exist, and the live bar takes room from them.
    const rowsAt = async (key: string) => {
      await findingList().focus();
      await press(app.page, key);
      return findingList().getByRole('option').allTextContents();
    };
    const texts = async () => [
      (await headline()).replace(/^.*\.pcap/, ''),
      [...new Set([...(await rowsAt('Home')), ...(await rowsAt('End'))])],
      await region('Channels and streams').textContent(),
    ];
    await button('Stop').click();
    await hasEnded();
    const live = await texts();
    const saved = await app.saved(() => button('Save…').click());
    expect(saved.name).toMatch(/^live-\d{8}-\d{6}\.pcap$/);
    expect(saved.bytes.equals(call.bytes)).toBe(true);

    await dropAndWait(app, growing);
    expect(await region('Live capture').count()).toBe(0);
    expect(live).toEqual(await texts());
  });
});

describe('a capturing program', () => {
  beforeEach(needsScriptAsProgram);

  test('runs on the chosen interface until Stop', async () => {
    const run = fakeProgram(
      write,
      'tcpdump',
      `if (process.argv[2] === '-D') console.log('1.abis0 (To the BSC)\\n2.abis1 (Spare)');
       else ${SEND}, () => setInterval(() => {}, 1000));`,
    );
    await chooseSource('This computer');
    await dialog().getByLabel('Interface').selectOption('abis1');
    await start();
    await finding('RTP packets lost').waitFor();
    expect(run().args.slice(0, 2)).toEqual(['-i', 'abis1']);
    await region('Live capture').getByText('No packet for').waitFor();
    await button('Stop').click();
    await hasEnded();
    expect(isAlive(run().pid)).toBe(false);
    expect(await region('Live capture').textContent()).toContain('not saved');
  });

  test('says that a login was refused', async () => {
    fakeProgram(write, 'ssh', `console.error('Permission denied (publickey).'); process.exitCode = 255;`);
    await chooseSource('BTS over ssh');
    await dialog().getByLabel('Host').fill('tester@localhost');
    await start({ discard: true });
    await hasEnded();
    expect(await region('Live capture').getByRole('alert').textContent()).toMatch(/refused the login.*ssh-copy-id/);
  });

  test('is not started for what is no host', async () => {
    await chooseSource('BTS over ssh');
    await dialog().getByLabel('Host').fill('my bts');
    await dialog().getByLabel('Host').press('Enter');
    expect(await dialog().getByRole('alert').textContent()).toContain('"my bts" is not a host');
    expect(app.errors.splice(0)).toEqual([expect.stringContaining('400')]);
    await dialog().getByLabel('Host').fill('tester@localhost');
  });

  test('says that the link broke, and what came stays open', async () => {
    fakeProgram(write, 'ssh', `${SEND}); console.error('Timeout, server not responding.'); process.exitCode = 255;`);
    await start();
    await region('Live capture').getByText('The link to tester@localhost broke').waitFor();
    await hasEnded();
    expect(await finding('RTP packets lost').textContent()).not.toContain('provisional');
  });

  test('is stopped if what it sends is no capture', async () => {
    const run = fakeProgram(write, 'ssh', `console.log('Welcome to this BTS. '.repeat(50)); process.stdin.resume();`);
    await chooseSource('BTS over ssh');
    await start({ discard: true });
    await hasEnded();
    expect(await region('Live capture').getByRole('alert').textContent()).toMatch(/text|not a capture/);
    expect(isAlive(run().pid)).toBe(false);
  });

  test('ends when the window is closed', async () => {
    const run = fakeProgram(write, 'ssh', `${SEND}); process.stdin.resume();`);
    await chooseSource('BTS over ssh');
    await start();
    await finding('RTP packets lost').waitFor();
    expect(isAlive(run().pid)).toBe(true);
    await app.close();
    await expect.poll(() => isAlive(run().pid)).toBe(false);
  });
});
