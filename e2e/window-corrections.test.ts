import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import { startApp, type App } from './testing/app';
import { scratchFiles } from './testing/scratch';
import { dropAndWait, settled, trackRow } from './testing/timeline';

const SCRIPT = 'talk 60, pause 30, talk 40, pause 14';
const CIPHER = { algorithm: 1, key: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };

const written = scratchFiles();

let app: App;
beforeAll(async () => void (app = await startApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const details = () => app.page.getByRole('region', { name: 'Details' });
const headline = () => app.page.locator('.headline').innerText();
const findingTitles = () => app.page.getByRole('region', { name: 'Findings' }).innerText();

test('one click corrects a direction, for this capture alone', async () => {
  const call = { rate: 'full', uplink: SCRIPT, downlink: SCRIPT, sources: ['rtp'] };
  const path = written('rtp.pcap', toPcap(buildFrames([call])));
  const names = () => app.page.locator('.row-label').allInnerTexts();
  await dropAndWait(app, path);
  expect(await names()).toEqual(['RTP 1', 'RTP 2']);
  await details().getByRole('radio', { name: 'Uplink' }).first().click();
  await expect.poll(names).toEqual(['UL RTP', 'DL RTP']);
  await app.drop(path);
  await expect.poll(names).toEqual(['RTP 1', 'RTP 2']);
});

test('a key that is typed in deciphers a channel', async () => {
  await dropAndWait(
    app,
    written('a5.pcap', toPcap(buildFrames([{ rate: 'full', uplink: SCRIPT, sources: ['gsmtap'], cipher: CIPHER }]))),
  );
  const speech = () => trackRow(app.page, '#1', 'UL air').runsOf('--kind-speech');
  expect(await speech()).toEqual([]);
  await details().getByLabel('Cipher key').fill('A5/1:0102030405060708');
  await app.page.keyboard.press('Enter');
  await expect.poll(headline).toContain('DTX is in use on the uplink');
  await settled(app.page);
  expect(await speech()).not.toEqual([]);
});

test('one click corrects a packing, and another undoes it', async () => {
  const call = { rate: 'full', uplink: SCRIPT, sources: ['rtp'], packing: 'bandwidth-efficient' };
  await dropAndWait(app, written('packed.pcap', toPcap(buildFrames([call]))));
  await details().getByRole('radio', { name: 'Octet-aligned' }).click();
  await expect.poll(findingTitles).toMatch(/payload/i);
  await details().getByRole('button', { name: 'Undo them' }).click();
  await details().getByRole('radio', { name: 'Bandwidth-efficient', checked: true }).waitFor();
  expect(await findingTitles()).toContain('No findings');
});

test('clicks correct a codec set', async () => {
  const call = { rate: 'full', uplink: SCRIPT, sources: ['rsl', 'rtp'] };
  await dropAndWait(app, written('modes.pcap', toPcap(buildFrames([call]))));
  const mode = (name) => details().getByRole('checkbox', { name, exact: true });
  await mode('12.2').click();
  await expect.poll(() => details().innerText()).toContain('5.9, 12.2 kbit/s');
  expect(await findingTitles()).toContain('No findings');
  await mode('5.9').click();
  await expect.poll(findingTitles).toContain('outside the active set');
});

test('without the key, bursts are aligned with RTP by estimate, and the key is asked for', async () => {
  const call = { rate: 'full', uplink: SCRIPT };
  const frames = buildFrames([{ ...call, sources: ['rsl', 'rtp'] }]).concat(
    buildFrames([{ ...call, sources: ['trxd'], cipher: CIPHER }]),
  );
  await dropAndWait(app, written('no-key.pcap', toPcap(frames.sort((one, other) => one.time - other.time))));
  expect(await details().innerText()).toMatch(/^Finding[^]*Bursts cannot be decoded/);
  await details().getByLabel('Cipher key').waitFor();
  await app.page.mouse.move(...(await trackRow(app.page, '#1', 'UL air').pointAt(1)));
  const tip = await app.page.getByRole('tooltip').innerText();
  expect(tip).toMatch(/about [\d.]+ ms to RTP \(estimated\)/);
  expect(tip).not.toContain('Bit errors');
});
