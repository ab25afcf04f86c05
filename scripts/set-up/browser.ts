import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import { OFFLINE_FLAGS } from '../../backend/browser-window';
import { findBrowser } from '../../backend/find-programs';

/** A Chromium for Linux on x64 that comes whole from the npm registry. It can show no window, but it runs tests. */
const HEADLESS = {
  package: '@sparticuz/chromium@153.0.0',
  sha512: 'jiGWqSvPMdu4+P9TilYqAR7yEGPEHINx+lCvE/NqNO/EHYzF/x1hUiI5T6ioVIt7dEy7n88byyT0vk+dnsgQwA==',
  archives: ['al2023', 'fonts', 'swiftshader'],
};

const HEADLESS_BROWSER = resolve('node_modules/.cache/dtxscope/browser/headless-chromium');

export const NO_TEST_BROWSER = 'The tests need Chrome, Chromium or Edge. Install one, or set DTXSCOPE_BROWSER.';

export function findTestBrowser(): string | null {
  return findBrowser() ?? (existsSync(HEADLESS_BROWSER) ? HEADLESS_BROWSER : null);
}

export async function launchTestBrowser(): Promise<Browser> {
  const executablePath = findTestBrowser();
  if (!executablePath) throw new Error(NO_TEST_BROWSER);
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...OFFLINE_FLAGS] });
}

/** Only as root on Debian and its like; elsewhere it does nothing. */
export function installChromiumWithApt(): void {
  if (process.getuid?.() !== 0 || spawnSync('apt-get', ['--version']).status !== 0) return;
  console.error('Found no Chrome, Chromium or Edge. Installing Chromium with apt-get.');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', 'chromium', 'fonts-dejavu-core']]) {
    spawnSync('apt-get', ['-qq', ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  }
}

/** Does nothing on a system that it was not built for. */
export function fetchHeadlessBrowser(): void {
  if (process.platform !== 'linux' || process.arch !== 'x64') return;
  console.error(`Found no Chrome, Chromium or Edge. Fetching ${HEADLESS.package} for the tests.`);
  const folder = dirname(HEADLESS_BROWSER);
  mkdirSync(folder, { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', HEADLESS.package], { cwd: folder, encoding: 'utf8' }).trim();
  const packed = readFileSync(join(folder, tarball));
  rmSync(join(folder, tarball));
  if (createHash('sha512').update(packed).digest('base64') !== HEADLESS.sha512) {
    throw new Error(`${HEADLESS.package} does not have the expected checksum.`);
  }
  unpackHeadlessBrowser(packed, folder);
}

function unpackHeadlessBrowser(packed: Buffer, folder: string): void {
  execFileSync('tar', ['-xzf', '-'], { cwd: folder, input: packed });
  const inflate = (name: string): Buffer =>
    brotliDecompressSync(readFileSync(join(folder, 'package/bin', `${name}.br`)));
  for (const name of HEADLESS.archives) {
    execFileSync('tar', ['-xf', '-'], { cwd: folder, input: inflate(`${name}.tar`) });
  }
  writeFileSync(join(folder, 'chromium'), inflate('chromium'), { mode: 0o755 });
  rmSync(join(folder, 'package'), { recursive: true });

  const fonts =
    '<dir prefix="relative">fonts</dir><dir>/usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(folder, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>\n`);
  const launcher = [
    '#!/bin/sh',
    'here=${0%/*}',
    'LD_LIBRARY_PATH="$here/lib" FONTCONFIG_PATH="$here" exec "$here/chromium" "$@"',
  ];
  writeFileSync(HEADLESS_BROWSER, `${launcher.join('\n')}\n`, { mode: 0o755 });
}
