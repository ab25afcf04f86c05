// Renders main/icon/icon.svg as the bitmap that windows and installers need.
import { readFileSync } from 'node:fs';
import { launchTestBrowser } from './set-up/browser';

const SIZE = 1024;

const browser = await launchTestBrowser();
const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
await page.setContent(`<body style="margin: 0">${readFileSync('main/icon/icon.svg', 'utf8')}`);
await page.screenshot({ path: 'main/icon/icon.png', omitBackground: true });
await browser.close();
