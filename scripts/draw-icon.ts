// Renders main/icon/icon.svg as the bitmap that windows and installers need.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { findBrowser } from '../cli/window/find-programs';

const SIZE = 1024;

const browser = await chromium.launch({ executablePath: findBrowser() ?? undefined });
const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
await page.setContent(`<body style="margin: 0">${readFileSync('main/icon/icon.svg', 'utf8')}`);
await page.screenshot({ path: 'main/icon/icon.png', omitBackground: true });
await browser.close();
