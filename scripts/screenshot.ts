// Writes the README's picture of the window. Build first.
import { fileURLToPath } from 'node:url';
import { samplePath, startApp } from '../e2e/testing/app';
import { dropAndWait, press } from '../e2e/testing/timeline';

const PICTURE = fileURLToPath(new URL('../docs/screenshot.png', import.meta.url));

const app = await startApp({ width: 1440, height: 860, scale: 1.5 });
try {
  const { page } = app;
  await dropAndWait(app, samplePath('afs-faults.pcap.gz'));
  await page.getByRole('listbox', { name: 'Findings' }).getByText('SID_UPDATE missing').click();
  await press(page, 's');
  await page.getByText('[sid-update-missing]').waitFor();
  await app.screenshot(PICTURE);
} finally {
  await app.close();
}
