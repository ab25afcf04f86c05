// From a dropped file to the proof in a vendor's hands. The tests are steps of one session.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openBytes } from '../engine/export/testing/open';
import { type App, samplePath, startApp } from './testing/app';
import { dropAndWait, press, trackRow } from './testing/timeline';

const PATIENCE = { timeout: 30_000 };

let app: App;
beforeAll(async () => void (app = await startApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const button = (name: string | RegExp) => app.page.getByRole('button', { name, exact: true });
const details = () => app.page.getByRole('region', { name: 'Details' });
const ladder = () => app.page.locator('.ladder-scroll');
const dialog = () => app.page.getByRole('dialog', { name: 'Export' });
const save = () => app.saved(() => dialog().getByRole('button', { name: 'Save…' }).click());
const choose = (finding: string) =>
  app.page.getByRole('region', { name: 'Findings' }).getByText(finding).first().click();

test('a finding leads to its ladder, with the missing ONSET marked beside the expected one', async () => {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await choose('Speech resumes without ONSET');
  await details().getByRole('button', { name: 'Ladder' }).click();

  await expect.poll(() => ladder().locator('.ladder-head').textContent(), PATIENCE).toMatch(/^Observed.*Expected/);
  await expect
    .poll(() => ladder().locator('.step.marked').first().textContent(), PATIENCE)
    .toMatch(/without ONSET.*\+ ONSET \(5–8\).*Amr_Onset/);
});

test('a fold opens', async () => {
  await choose('SID_UPDATE missing');
  await ladder().locator('.fold', { hasText: '5 more periods' }).waitFor();
  const steps = await ladder().locator('.step').count();
  await ladder().locator('.fold').click();
  await expect.poll(() => ladder().locator('.step').count(), PATIENCE).toBe(steps + 5);
});

test('an arrow leads to its packet, a field to its byte, and the field to a filter', async () => {
  await choose('BTS alters or invents a frame');
  await ladder().locator('.marked .arrow[data-packet]', { hasText: 'RTP SID_UPDATE' }).click();
  const tree = app.page.getByRole('tree', { name: 'Fields' });
  await tree.getByText('packet 1627').waitFor();

  await tree.getByText(/^Adaptive Multi-Rate/).dblclick();
  await tree
    .getByText(/^Frame: SID_UPDATE/)
    .first()
    .dblclick();
  const field = tree.getByText(/STI: SID_UPDATE/);
  await field.click();
  expect(await app.page.locator('.byte-view .hex .selected').innerText()).toBe('fc');
  await field.click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Apply as Filter' }).click();

  await app.page.getByRole('tab', { name: 'Packets' }).click();
  await expect.poll(() => app.page.locator('.filter-status').innerText(), PATIENCE).toMatch(/^117 of 9,032/);
  await app.page.locator('.packet-row[aria-selected=true]', { hasText: '1627' }).waitFor();
});

test('the finding plays in a loop, with its waveform, until it is paused', async () => {
  await app.page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    const played = (window['played'] = []);
    AudioBufferSourceNode.prototype.start = function (at) {
      played.push({ at, seconds: this.buffer.duration, peak: Math.max(...this.buffer.getChannelData(0)) });
      start.call(this, at);
    };
  });
  const played = () => app.page.evaluate(() => window['played']);
  await choose('Speech resumes without ONSET');
  await press(app.page, 'Shift+L');
  await expect.poll(async () => (await played()).length, PATIENCE).toBeGreaterThan(2);
  await button('Pause UL air').click();
  await button('Play UL air').waitFor();

  const [first, ...repeats] = await played();
  expect(first.seconds).toBeCloseTo(2.02);
  expect(first.peak).toBeGreaterThan(0.05);
  for (const { seconds, peak } of repeats)
    expect({ seconds, peak }).toEqual({ seconds: first.seconds, peak: first.peak });
  const waveform = await trackRow(app.page, '#1', 'UL air').runsOf('--accent');
  expect(waveform.reduce((seconds, { from, to }) => seconds + to - from, 0)).toBeGreaterThan(0.05);
});

test('the statistics show the loss on the downlink', async () => {
  await app.page.getByRole('tab', { name: 'Statistics' }).click();
  expect(await app.page.locator('.figures tr', { hasText: 'DL RTP' }).innerText()).toContain('3 of 385');
  expect(await app.page.locator('.card .chart').count()).toBe(5);
});

test('the finding is exported as a capture that shows it again', async () => {
  await details().getByRole('button', { name: 'Export' }).click();
  await dialog().getByText('.pcapng').click();
  const { name, bytes } = await save();
  const { analysis, packets } = await openBytes(bytes);
  const [{ packet }] = analysis.findings.find(({ rule }) => rule === 'onset-missing').occurrences;

  expect(name).toBe('afs-faults-trx0-ts1-1-onset-missing.pcapng');
  expect(packets.commentsOf(packet)).toEqual([expect.stringMatching(/^onset-missing: error/)]);
});

test('the report, the ladder and the sound are saved', async () => {
  await press(app.page, 'ControlOrMeta+E');
  await dialog().getByText('.html').click();
  expect((await save()).bytes.toString()).toMatch(/^<!doctype html>[^]*SID_UPDATE missing[^]*<\/html>\n$/);

  await app.page.getByRole('tab', { name: 'Ladder' }).click();
  expect((await app.saved(() => button('SVG').click())).bytes.toString()).toMatch(/^<svg.*without ONSET/);
  expect((await app.saved(() => button('mscgen').click())).bytes.toString()).toMatch(/^msc \{[^]*Amr_Onset/);

  await button('Save the sound…').click();
  await dialog().getByRole('radio', { name: 'DL RTP' }).click();
  const { name, bytes } = await save();
  expect([name, bytes.toString('latin1', 0, 4)]).toEqual(['afs-faults-trx0-ts1-1-DL-RTP.wav', 'RIFF']);
});

test('a capture with keys is warned of before it is saved', async () => {
  await dropAndWait(app, samplePath('ciphered.pcap.gz'));
  await press(app.page, 'ControlOrMeta+E');
  await dialog().getByText('.pcapng').click();
  expect(await dialog().getByRole('alert').innerText()).toContain('cipher keys');
});
