// From a complaint to its cause, on the sample of a site.
import { appendFileSync, readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import type { CallScript } from '../samples/builder/call';
import { buildSite, sampleFaults } from '../samples/builder/site';
import { type App, samplePath, startApp } from './testing/app';
import { recording } from './testing/live';
import { scratchFiles } from './testing/scratch';
import { dropAndWait, press, trackRow } from './testing/timeline';

const SITE = 'scripted-site.pcap.gz';
const written = scratchFiles();

let app: App;
beforeAll(async () => void (app = await startApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const rows = (name: string) => app.page.getByRole('listbox', { name, exact: true }).getByRole('option');
const count = async (name: string) => Number(await rows(name).first().getAttribute('aria-setsize'));
const tab = (name: string) => app.page.getByRole('tab', { name, exact: true });
const button = (name: string) => app.page.getByRole('button', { name });
const details = () => app.page.getByRole('region', { name: 'Details' }).innerText();

async function openSite() {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await dropAndWait(app, samplePath(SITE));
}

test('a single call opens on its timeline, and a site on its causes and TRXs', async () => {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  expect(await app.page.getByRole('region', { name: 'Timeline' }).count()).toBe(1);
  expect(await tab('Overview').count()).toBe(0);

  await dropAndWait(app, samplePath(SITE));
  expect(await rows('Causes').allInnerTexts()).toEqual([
    expect.stringMatching(/Gateway 192\.0\.2\.21[^]*All 13 of its channels/),
    expect.stringMatching(/TAC 00101001[^]*the mobile/),
  ]);
  expect(await count('Calls')).toBe(24);
  await expect.poll(() => app.page.locator('.strips li', { hasText: 'TRX' }).count()).toBe(4);
});

test('a complaint, typed as it came, leads to its call across the handover and to its cause', async () => {
  await openSite();
  await app.page.keyboard.type('the call to +44 7700 900360 at about 22:15 was bad');
  await expect.poll(() => count('Calls')).toBe(1);
  await press(app.page, 'Enter');
  expect(await count('Channels')).toBe(2);
  await expect.poll(() => trackRow(app.page, 'ts4#1', 'UL RTP').runsOf('--kind-speech')).not.toEqual([]);
  await expect.poll(() => trackRow(app.page, 'ts7.0#1', 'UL RTP').runsOf('--kind-speech')).not.toEqual([]);
  expect(await details()).toMatch(/Cause\s+Gateway 192\.0\.2\.21/);
  await tab('Call').click();
  expect(await details()).toMatch(/IMSI\s+00101\d{10}[^]*447700900360[^]*End\s+Normal/);

  await press(app.page, 'Backspace');
  expect(await rows('Calls').and(app.page.locator('[aria-selected=true]')).innerText()).toContain('447700900360');
  await press(app.page, 'Enter');
  await button('Back to Overview').click();
  await press(app.page, 'ControlOrMeta+f');
  await app.page.keyboard.type('dropped');
  await expect.poll(() => rows('Calls').allInnerTexts()).toEqual([expect.stringContaining('447700900693')]);
});

test('a heading sorts the calls, and a strip leads to a call on its TRX', async () => {
  await openSite();
  await button('Length').click();
  expect(await rows('Calls').first().innerText()).toContain('447700900360');
  await button('Start').click();
  await button('Start').click();
  expect(await rows('Calls').first().innerText()).toContain('447700900952');

  await app.page.getByRole('img', { name: 'Damage over time' }).click({ position: { x: 30, y: 10 } });
  expect(await app.page.getByRole('navigation', { name: 'Opened call' }).innerText()).toContain('447700900101');
});

test('a cause narrows the calls, the channels and the findings', async () => {
  await openSite();
  await rows('Causes').filter({ hasText: 'TAC' }).click();
  expect(await count('Calls')).toBe(8);
  await app.page.getByText('Make a test call with this model').waitFor();
  await tab('Timeline').click();
  expect(await count('Channels')).toBe(8);
  expect((await rows('Findings').allInnerTexts()).join()).not.toContain('Gateway');
  const ofHandsets = await count('Findings');

  await button('Show All Calls').click();
  expect(await count('Channels')).toBe(25);
  expect(await count('Findings')).toBe(ofHandsets + 13);
  await app.page.getByLabel('Party at fault').selectOption('mgw');
  expect(await count('Findings')).toBe(13);
  await app.page.getByLabel('Party at fault').selectOption('ms');
  expect(await count('Findings')).toBe(ofHandsets);
});

test('findings are narrowed by severity', async () => {
  await dropAndWait(app, samplePath('ahs-faults.pcap.gz'));
  const all = await count('Findings');
  await app.page.getByRole('combobox', { name: 'Severity' }).selectOption('error');
  const errors = await count('Findings');
  expect(errors).toBeLessThan(all);
  expect(await rows('Findings').getByRole('img', { name: 'error' }).count()).toBe(await rows('Findings').count());
});

test('a second capture shows which cause is gone', async () => {
  const mended = buildSite({ faultsOf: (channel) => ({ ...sampleFaults(channel), downlinkRtp: undefined }) });
  const change = (text: string) => app.page.getByRole('row').filter({ hasText: text }).locator('.change').innerText();
  await openSite();
  await tab('Before and after').click();
  await app.choose(() => button('Choose a Capture').click(), [written('after.pcap', toPcap(mended.frames))]);
  expect([await change('Gateway'), await change('TAC')]).toEqual(['gone', 'same']);
  await button('Swap').click();
  await expect.poll(() => change('Gateway')).toBe('new');

  await openSite();
  await tab('Before and after').click();
  await button('Choose a Capture').waitFor();
});

test('an export shows identities only when asked', async () => {
  const table = async (showsIdentities: boolean) => {
    await press(app.page, 'ControlOrMeta+e');
    await app.page.getByRole('radio', { name: /^Table/ }).check();
    if (showsIdentities) await app.page.getByRole('checkbox', { name: 'Show who called' }).check();
    const { bytes } = await app.saved(() => button('Save…').click());
    await app.page.getByRole('dialog').waitFor({ state: 'detached' });
    return bytes.toString();
  };
  await openSite();
  expect(await table(true)).toMatch(/00101001\d{8}/);
  expect(await table(false)).toContain('00101001********');
});

test('a cause and a call are exported from their bars', async () => {
  const table = async (trigger: string) => {
    await button(trigger).click();
    await app.page.getByRole('radio', { name: /^Table/ }).check();
    const { name, bytes } = await app.saved(() => button('Save…').click());
    await app.page.getByRole('dialog').waitFor({ state: 'detached' });
    return { name, text: bytes.toString() };
  };
  await openSite();
  await rows('Causes').filter({ hasText: 'TAC' }).click();
  const cause = await table('Export Cause');
  expect(cause.name).toBe('scripted-site-cause-2.csv');
  expect(['sid-update-period', 'marker-missing'].map((rule) => cause.text.includes(rule))).toEqual([true, false]);

  await button('Show All Calls').click();
  await app.page.getByPlaceholder('Find a call').fill('447700900360');
  await rows('Calls').filter({ hasText: '447700900360' }).click();
  const call = await table('Export Call');
  expect(call.name).toMatch(/^scripted-site-call-\d+\.csv$/);
  expect(new Set(call.text.match(/trx\d-ts[\d.]+#\d/g)).size).toBe(2);
});

test("the export of a call warns of other calls' signalling, and its name is no flag", async () => {
  await dropAndWait(app, written('#1.pcap.gz', readFileSync(samplePath(SITE))));
  await app.page.getByPlaceholder('Find a call').fill('447700900286');
  await rows('Calls').filter({ hasText: '447700900286' }).click();
  await button('Export Call').click();
  await app.page.getByRole('radio', { name: /^Capture/ }).check();
  expect(await app.page.getByRole('dialog').innerText()).toContain('identities of other calls');
  expect((await app.saved(() => button('Save…').click())).name).toMatch(/^1-call-\d+\.pcapng$/);
  await app.page.getByText('It has the RSL of other calls').waitFor();
});

test('the title bar gives no all-clear while a connected call is not judged', async () => {
  const good: CallScript = { rate: 'full', uplink: 'talk 200, pause 50, talk 200', sources: ['rsl', 'rtp'] };
  const mark = () => app.page.locator('.headline .severity').getAttribute('aria-label');
  await dropAndWait(app, written('good.pcap', toPcap(buildFrames([good]))));
  expect(await mark()).toBe('ok');
  await dropAndWait(app, written('mute.pcap', toPcap(buildFrames([good, { ...good, timeslot: 3, sources: ['rsl'] }]))));
  expect(await mark()).toBe('not fully judged');
  await app.page.getByText('But not everything in this capture was judged.').waitFor();
});

test('in a live capture the overview grows, and keeps its cause and its opened call', async () => {
  const site = recording(SITE);
  const growing = written('growing.pcap', site.until(36));
  await button('Live').click();
  await app.page.getByRole('radio', { name: 'Growing file' }).click();
  await app.offerGrowingFile(growing);
  await button('Choose…').click();
  await app.page.getByRole('dialog').getByRole('button', { name: 'Start' }).click();
  await app.page.locator('.headline', { hasText: 'live-' }).waitFor();
  await tab('Overview').click();
  await rows('Causes')
    .filter({ hasText: /calls: .*marker/ })
    .click();
  const before = await count('Calls');

  await rows('Calls').filter({ hasText: '447700900360' }).click();
  appendFileSync(growing, site.until(50));
  await expect.poll(() => app.page.locator('.headline').innerText()).toMatch(/· (49|50)\.\d s/);
  expect(await app.page.getByRole('navigation', { name: 'Opened call' }).innerText()).toContain('447700900360');

  await button('Back to Overview').click();
  appendFileSync(growing, site.until(Infinity));
  await expect.poll(() => app.page.getByRole('region', { name: 'Calls' }).innerText()).toContain('12 of 24');
  await app.page.getByRole('navigation').getByText('Gateway 192.0.2.21').waitFor();
  expect(before).toBeLessThan(12);
});
