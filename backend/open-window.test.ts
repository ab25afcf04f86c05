import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { needsScriptAsProgram } from '../e2e/testing/systems';
import { findBrowser, findElectron } from './find-programs';
import { openWindow } from './open-window';
import { smallInstall } from './testing/small-install';

vi.mock('./find-programs', { spy: true });

const EXECUTABLE = 0o755;
const NOTE_ARGUMENTS = `require('fs').writeFileSync(__filename + '.json', JSON.stringify(process.argv.slice(2)));`;
/** Loads the page, holds its connection as the app does, and exits as if its window had been closed. */
const VISIT = `fetch(process.argv[2].slice('--app='.length))
  .then((page) => fetch(page.url + 'api/presence')).then(() => process.exit());`;

function desktop() {
  const install = smallInstall();
  const said = [];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => said.push(text) > 0);
  const user = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  onTestFinished(() => [spy, user].forEach((mock) => mock.mockRestore()));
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
  return { ...install, said, user, program, electron, browser: (code) => program('bin/chromium', code) };
}

/** Gives a function that stops it, as closing the terminal does. */
function start(root) {
  const listenersBefore = process.listeners('SIGHUP');
  const closed = openWindow([], root);
  return () => {
    process.listeners('SIGHUP').find((listener) => !listenersBefore.includes(listener))('SIGHUP');
    return closed;
  };
}

describe('openWindow', () => {
  beforeEach(needsScriptAsProgram);

  it('uses Electron where its binary is present', async () => {
    const { root, write, electron, said } = desktop();
    const argumentsGiven = electron('');
    const capture = write('a.pcap', '');
    await openWindow([capture, pathToFileURL(capture).href], root);
    expect(argumentsGiven()).toEqual([root, capture, capture]);
    expect(said).toEqual([]);
  });

  it('says that root has no sandbox', async () => {
    const { root, electron, said, user } = desktop();
    user.mockReturnValue(0);
    const argumentsGiven = electron('');
    await openWindow([], root);
    expect([argumentsGiven(), said]).toEqual([[root, '--no-sandbox'], [expect.stringContaining('has no sandbox')]]);
  });

  it('gives the remedy where the system refuses the sandbox, and goes on in a browser that has one', async () => {
    const { root, browser, electron, said } = desktop();
    const fatal =
      '[1:FATAL:setuid_sandbox_host.cc:166] The SUID sandbox helper binary was found, but is not configured';
    electron(`console.error('${fatal}' + '\\n#0 a frame'.repeat(1000)); process.exitCode = 133;`);
    const argumentsGiven = browser(VISIT);
    await openWindow([], root);
    expect(said.join('')).toMatch(/sudo chmod 4755 '.*dist\/chrome-sandbox'\nThe window opens in chromium/);
    expect(argumentsGiven()).not.toContain('--no-sandbox');
  });

  it.for([
    ['the default browser, if there is no Chromium', process.platform === 'darwin' ? 'open' : 'xdg-open', ''],
    ['a Firefox that is asked for', 'firefox', 'firefox'],
  ])('opens a tab in %s', async ([, name, chosen]) => {
    const { root, program } = desktop();
    vi.stubEnv('DTXSCOPE_BROWSER', chosen);
    // This machine may have a Chrome in one of the usual places.
    if (!chosen) vi.mocked(findBrowser).mockReturnValueOnce(null);
    const argumentsGiven = program(`bin/${name}`, '');
    const close = start(root);
    await expect.poll(argumentsGiven).toHaveLength(1);
    expect(await (await fetch(argumentsGiven()[0])).text()).toBe('the page');
    await close();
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
    const close = start(root);
    await expect.poll(() => said.join('')).toMatch(/did not show the window. cannot open display\nOpen http/);
    const [url] = /http\S+/.exec(said.join(''));
    expect(await (await fetch(url)).text()).toBe('the page');
    await close();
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
