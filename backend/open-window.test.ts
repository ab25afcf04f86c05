import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { needsScriptAsProgram } from '../e2e/testing/systems';
import { findBrowser, findElectron } from './find-programs';
import { openWindow } from './open-window';
import { smallInstall } from './testing/small-install';

const EXECUTABLE = 0o755;
const NOTE_ARGUMENTS = `require('fs').writeFileSync(__filename + '.json', JSON.stringify(process.argv.slice(2)));`;
/** Loads the page, holds its connection as the app does, and exits as if its window had been closed. */
const VISIT = `fetch(process.argv[2].slice('--app='.length))
  .then((page) => fetch(page.url + 'api/presence')).then(() => process.exit());`;

function desktop() {
  const install = smallInstall();
  const said = [];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => said.push(text) > 0);
  onTestFinished(() => spy.mockRestore());
  vi.stubEnv('DISPLAY', ':0');
  vi.stubEnv('DTXSCOPE_BROWSER', '');
  vi.stubEnv('PATH', join(install.root, 'bin'));

  function program(name, code) {
    const path = install.write(name, `#!${process.execPath}\n${NOTE_ARGUMENTS}${code}`, EXECUTABLE);
    return () => JSON.parse(readFileSync(`${path}.json`, 'utf8'));
  }
  function electron(code) {
    install.write('node_modules/electron/package.json', '{}');
    install.write('node_modules/electron/path.txt', 'electron');
    return program('node_modules/electron/dist/electron', code);
  }
  return { ...install, said, electron, browser: (code) => program('bin/chromium', code) };
}

describe('openWindow', () => {
  beforeEach(needsScriptAsProgram);

  it('uses Electron where its binary is present', async () => {
    const { root, write, electron, said } = desktop();
    const argumentsGiven = electron('');
    const capture = write('a.pcap', '');
    await openWindow([capture], root);
    expect(argumentsGiven().filter((word) => word !== '--no-sandbox')).toEqual([root, capture]);
    expect(said).toEqual([]);
  });

  it('leaves standard input to Electron', async () => {
    const { root, electron } = desktop();
    const argumentsGiven = electron('');
    await openWindow(['-'], root);
    expect(argumentsGiven().at(-1)).toBe('-');
    await expect(openWindow(['-', 'a.pcap'], root)).rejects.toThrow('either files or standard input');
  });

  it('else says so in one line, uses a browser and leaves no profile behind', async () => {
    const { root, browser, said } = desktop();
    const argumentsGiven = browser(VISIT);
    await openWindow([], root);
    expect(said).toEqual(["Electron's binary is not installed. The window opens in chromium.\n"]);
    expect(argumentsGiven().includes('--no-sandbox')).toBe(process.getuid() === 0);
    const profile = argumentsGiven().find((word) => word.startsWith('--user-data-dir='));
    expect(existsSync(profile.split('=')[1])).toBe(false);
  });

  it('turns to the browser when Electron does not start', async () => {
    const { root, browser, electron, said } = desktop();
    electron(`console.error('libgtk is missing'); process.exitCode = 127;`);
    browser(VISIT);
    await openWindow([], root);
    expect(said).toEqual(['Electron did not start. libgtk is missing\n', 'The window opens in chromium.\n']);
  });

  it('offers the address when the browser shows nothing, and serves it until it is stopped', async () => {
    const { root, browser, said } = desktop();
    browser(`console.error('cannot open display'); process.exitCode = 1;`);
    const listenersBefore = process.listeners('SIGHUP');
    const closed = openWindow([], root);
    await expect.poll(() => said.join('')).toMatch(/did not show the window. cannot open display\nOpen http/);
    const [url] = /http\S+/.exec(said.join(''));
    expect(await (await fetch(url)).text()).toBe('the page');
    process.listeners('SIGHUP').find((listener) => !listenersBefore.includes(listener))('SIGHUP');
    await closed;
    await expect(fetch(url)).rejects.toThrow();
  });
});

describe('finding programs', () => {
  it('never loads the electron package, which would download its binary', () => {
    const { root, write } = smallInstall();
    write('node_modules/electron/package.json', '{}');
    write('node_modules/electron/index.js', NOTE_ARGUMENTS);
    expect(findElectron(root, {})).toBeNull();
    expect(existsSync(join(root, 'node_modules/electron/index.js.json'))).toBe(false);
  });

  it('looks where Windows installs Edge', () => {
    const { root, write } = smallInstall();
    const edge = write('Microsoft/Edge/Application/msedge.exe', '', EXECUTABLE);
    expect(findBrowser({ 'PROGRAMFILES(X86)': root }, 'win32')).toBe(edge);
    expect(findBrowser({}, 'win32')).toBeNull();
  });

  it('follows DTXSCOPE_BROWSER', () => {
    const { root, write } = smallInstall();
    const brave = write('brave', '', EXECUTABLE);
    expect(findBrowser({ DTXSCOPE_BROWSER: 'brave', PATH: root })).toBe(brave);
    expect(findBrowser({ DTXSCOPE_BROWSER: brave })).toBe(brave);
    expect(findBrowser({ DTXSCOPE_BROWSER: 'none' })).toBeNull();
    expect(() => findBrowser({ DTXSCOPE_BROWSER: 'absent', PATH: root })).toThrow('no such program');
  });
});
