// Writes the manual's pictures of the window. Build first.
import { fileURLToPath } from 'node:url';
import { samplePath, startApp } from '../e2e/testing/app';
import { dropAndWait, press } from '../e2e/testing/timeline';

/** Views fill in from the engine after they appear. */
const SETTLE_MILLISECONDS = 1500;

const app = await startApp({ width: 1366, height: 768 });
const { page } = app;

async function save(name: string): Promise<void> {
  await page.waitForTimeout(SETTLE_MILLISECONDS);
  await app.screenshot(fileURLToPath(new URL(`../docs/${name}.png`, import.meta.url)));
}

try {
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await page.getByRole('listbox', { name: 'Findings' }).getByText('SID_UPDATE missing').click();
  await press(page, 's');
  await page.getByText('[sid-update-missing]').waitFor();
  await save('screenshot');

  await dropAndWait(app, samplePath('scripted-site.pcap.gz'));
  await save('overview');
  await page.keyboard.type('+44 7700 900360', { delay: 20 });
  await page.getByText('1 of 24').waitFor();
  await press(page, 'Enter');
  await save('call');
  await page.getByRole('tab', { name: 'Ladder' }).click();
  await press(page, 't');
  await save('ladder');
} finally {
  await app.close();
}
