import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type App, samplePath, startApp } from './testing/app';

let app: App;
const dialog = () => app.page.getByRole('dialog', { name: 'Profile' });
const button = (name: string) => dialog().getByRole('button', { name });
const status = () => dialog().locator('.profile-status').innerText();
const windowText = () => app.page.locator('body').innerText();

async function openDialog() {
  await app.page.getByRole('button', { name: /^Profile/ }).click();
  await dialog().locator('.view-line').first().waitFor();
}

function openProfile(text: string) {
  const buffer = Buffer.from(`\ufeff${text}`, 'utf16le');
  return dialog().locator('input[type=file]').setInputFiles({ name: 'site.json', mimeType: 'text/plain', buffer });
}

beforeAll(async () => {
  app = await startApp({ files: [samplePath('bursts-ahs-faults.pcap.gz')] });
  await app.page.getByText('Speech resumes without ONSET').first().waitFor();
  await openDialog();
});
afterAll(() => app?.close());

describe('the profile editor', () => {
  it('underlines an error, names its line and does not apply it', async () => {
    await openProfile('{\r\n  "rules": { "onset-mising": "off" }\r\n}');
    await expect.poll(status).toMatch(/^Line 2: .*Did you mean "onset-missing"/);
    await dialog().locator('.squiggly-error').first().waitFor();
    expect(await button('Apply').isDisabled()).toBe(true);
  });

  it('underlines only what the parser refuses', async () => {
    const spelt = '{ "Rules": { "Onset-Missing": "OFF" },\r\n"streams": [{ "direction": " Uplink " }],';
    const underlines = () => dialog().locator('[class*=squiggly]').count();
    await openProfile(`${spelt}\r\n"lchans": [{ "timeslot": 9 }] }`);
    await expect.poll(status).toMatch(/^Line 3: .*Expected 0 to 7/);
    await expect.poll(underlines).toBe(1);
    await openProfile(`${spelt} }`);
    await expect.poll(status).toContain('Not applied yet');
    await expect.poll(underlines).toBe(0);
  });

  it('completes rule ids from the schema', async () => {
    await openProfile('{ "rules": {\r\n\r\n} }');
    await expect.poll(status).toContain('Not applied yet');
    await app.page.keyboard.press('ArrowDown');
    await app.page.keyboard.type('"onset-m');
    await dialog().locator('.suggest-widget').getByText('onset-missing').first().waitFor();
    await app.page.keyboard.press('Escape');
    expect(await dialog().isVisible()).toBe(true);
  });

  it('saves the text, and analyses again when it is applied', async () => {
    await openProfile('// our phones\r\n{ "rules": { "onset-missing": "off" } }');
    await expect.poll(() => dialog().innerText()).toMatch(/our\sphones/);
    const { bytes } = await app.saved(() => button('Save…').click());
    expect(bytes.toString()).toMatch(/^\/\/ our phones\r?\n.*"off"/);
    await button('Apply').click();
    await expect.poll(windowText).not.toContain('Speech resumes without ONSET');
  });

  it('goes back to the defaults', async () => {
    await openDialog();
    await button('Reset to defaults').click();
    await app.page.keyboard.press('ControlOrMeta+Enter');
    await expect.poll(windowText).toContain('Speech resumes without ONSET');
    expect(app.errors).toEqual([]);
  });
});
