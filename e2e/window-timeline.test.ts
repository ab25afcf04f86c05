import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { HYPERFRAME } from '../dissectors/um/multiframe';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import { samplePath, startApp, type App } from './testing/app';
import { scratchFiles } from './testing/scratch';
import { dropAndWait, press, settled, trackRow, visibleRange } from './testing/timeline';

const PERIOD = 0.02;

const written = scratchFiles();

let app: App;
beforeAll(async () => void (app = await startApp({ scale: 2 })));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const details = () => app.page.getByRole('region', { name: 'Details' });
const findings = () => app.page.getByRole('listbox', { name: 'Findings' }).getByRole('option');
const faulty = () => trackRow(app.page, 'ts6.0#1', 'UL air');
const middleOf = ({ from, to }) => (from + to) / 2;

async function showFinding(title: string, sample = 'bursts-ahs-faults.pcap.gz') {
  await dropAndWait(app, samplePath(sample));
  await findings().filter({ hasText: title }).first().click();
  await settled(app.page);
  return middleOf(await visibleRange(app.page));
}

test.each(['dark', 'light'] as const)(
  'a dropped capture shows both sub-channels, and faults on one (%s)',
  async (theme) => {
    await app.setTheme(theme);
    await dropAndWait(app, samplePath('bursts-ahs-faults.pcap.gz'));
    await press(app.page, '0');
    const clean = trackRow(app.page, 'ts6.1#1', 'UL air');
    for (const row of [faulty(), clean]) {
      expect((await row.runsOf('--kind-speech', 'middle')).length).toBeGreaterThan(5);
      expect((await row.runsOf('--kind-sid-update', 'middle')).length).toBeGreaterThan(40);
    }
    expect((await faulty().runsOf('--error')).length).toBeGreaterThanOrEqual(6);
    expect(await clean.runsOf('--error')).toEqual([]);
    expect(await clean.runsOf('--warning')).toEqual([]);
    expect(await findings().allInnerTexts()).toEqual(Array(6).fill(expect.stringContaining('TS6.0')));
  },
);

test('the canvas has one pixel for each of the screen', async () => {
  const ratio = await app.page.locator('.plot canvas').evaluate((canvas) => canvas.width / canvas.clientWidth);
  expect(ratio).toBe(2);
});

test('a finding is zoomed to and explained, and its missing frame is an outline', async () => {
  const time = await showFinding('SID_UPDATE missing');
  expect(await details().innerText()).toMatch(/SID_UPDATE missing[^]*At fault\s+The mobile[^]*sid-update-missing/);
  expect((await visibleRange(app.page)).span).toBeLessThan(1.5);

  const distanceOf = (run) => Math.abs(middleOf(run) - time);
  const isNear = (run) => distanceOf(run) < 2 * PERIOD;
  const solid = (await faulty().runsOf('--kind-sid-update', 'middle')).filter(({ from, to }) => to - from > PERIOD / 2);
  expect(solid.filter(isNear)).toEqual([]);
  expect(solid.filter((run) => distanceOf(run) < 9 * PERIOD)).toHaveLength(2);
  expect((await faulty().runsOf('--kind-sid-update')).some(isNear)).toBe(true);
});

test('keys step through findings and occurrences', async () => {
  await showFinding('Speech resumes without ONSET');
  await press(app.page, 'p');
  expect(await details().innerText()).toMatch(/SID_UPDATE interval wrong[^]*1 of 5/);
  const first = await visibleRange(app.page);
  await press(app.page, '.');
  expect(await details().innerText()).toContain('2 of 5');
  expect((await visibleRange(app.page)).from).toBeGreaterThan(first.from);
  await press(app.page, 'n');
  expect(await details().getByRole('heading').first().innerText()).toBe('Speech resumes without ONSET');
});

test('a click on a pin selects its finding', async () => {
  const time = await showFinding('SID_UPDATE missing');
  await press(app.page, 'n', '0');
  await app.page.mouse.click(...(await faulty().pointAt(time, 'pins')));
  await details().getByRole('heading', { name: 'SID_UPDATE missing' }).waitFor();
});

test('the wheel zooms about the pointer, and a drag, a key or the overview pans', async () => {
  const { page } = app;
  const time = (await showFinding('SID_UPDATE missing')) + 0.3;
  const before = await visibleRange(page);
  const [x, y] = await faulty().pointAt(time);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -600);
  await expect.poll(async () => (await visibleRange(page)).span).toBeLessThan(before.span * 0.75);
  expect(Math.abs((await faulty().pointAt(time))[0] - x)).toBeLessThan(2);

  await page.mouse.down();
  await page.mouse.move(x - 200, y, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  expect(Math.abs((await faulty().pointAt(time))[0] - (x - 200))).toBeLessThan(2);

  const dragged = await visibleRange(page);
  await press(page, 'a');
  expect((await visibleRange(page)).from).toBeLessThan(dragged.from);
  await page.getByRole('img', { name: 'Overview of the capture' }).click();
  expect(middleOf(await visibleRange(page))).toBeCloseTo(7.85, 0);
});

test('at the closest zoom, a burst tells its halves and its level', async () => {
  const time = await showFinding('Speech resumes without ONSET');
  await press(app.page, 'b');
  await app.page.mouse.move(...(await faulty().pointAt(time + 1.25 * PERIOD)));
  await expect
    .poll(() => app.page.getByRole('tooltip').innerText())
    .toMatch(/Speech, 7.4 kbit\/s[^]*Burst\s+2 of 2\s+Even bits\s+speech\s+Odd bits\s+rest of the speech[^]*72 dBm/);
});

test('a drag with Shift selects a stretch of time, and F zooms to it', async () => {
  const { page } = app;
  const time = await showFinding('SID_UPDATE missing');
  await page.keyboard.down('Shift');
  await page.mouse.move(...(await faulty().pointAt(time - 0.1)));
  await page.mouse.down();
  await page.mouse.move(...(await faulty().pointAt(time + 0.3)), { steps: 2 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await press(page, 'f');
  const range = await visibleRange(page);
  expect(middleOf(range)).toBeCloseTo(time + 0.1);
  expect(range.span).toBeCloseTo(0.44);
});

test('Shift and the arrows select a stretch of time', async () => {
  const time = await showFinding('SID_UPDATE missing');
  await app.page.locator('.plot').focus();
  await press(app.page, ...Array(2).fill('Shift+ArrowLeft'), ...Array(22).fill('Shift+ArrowRight'), 'f');
  const range = await visibleRange(app.page);
  expect(range.span).toBeCloseTo(20 * PERIOD * 1.1);
  expect(middleOf(range)).toBeCloseTo(time + 9.5 * PERIOD);
});

test('frame numbers start again after the hyperframe', async () => {
  const call = { rate: 'full', uplink: 'talk 100, pause 30', sources: ['rsl', 'trxd'] };
  await dropAndWait(app, written('wrap.pcap', toPcap(buildFrames([call], HYPERFRAME - 26))));
  await app.page.mouse.move(...(await trackRow(app.page, '#1', 'UL air').pointAt(1.5)));
  expect(await app.page.getByRole('tooltip').innerText()).toMatch(/Frame number\s+2\d\d\s/);
});

test('a frame leads to its packet, and a packet to its frame', async () => {
  const { page } = app;
  const time = await showFinding('Speech resumes without ONSET', 'afs-faults.pcap.gz');
  const rtp = trackRow(page, 'ts1#1', 'UL RTP');
  const point = await rtp.pointAt(time + 10 * PERIOD);
  await page.mouse.move(...point);
  const tip = await page.getByRole('tooltip').innerText();
  expect(tip).toMatch(/\d ms from air/);
  const packet = /Packet\s+(\d+)/.exec(tip)[1];
  await page.mouse.click(...point);
  await details().getByText(`Frame: packet ${packet},`).waitFor();

  await press(page, 'j');
  await page.getByRole('radio', { name: 'Frames' }).click();
  await press(page, 'Control+g');
  await page.keyboard.type(`${packet}\n`);
  await page.locator('.row-label[data-selected=true]', { hasText: 'UL RTP' }).waitFor();
  await settled(page);
  const ring = await rtp.runsOf('--text', 'middle');
  expect(ring).toHaveLength(2);
  expect(Math.abs(middleOf({ from: ring[0].from, to: ring[1].to }) - time - 10 * PERIOD)).toBeLessThan(PERIOD);
});
