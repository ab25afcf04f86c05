// Runs the main process, the preload and the page's host together, on a stand-in for Electron.
import { linkSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { smallInstall } from '../backend/testing/small-install';
import { electronDesktop } from '../renderer/host/electron-host';
import { fakeElectron } from './testing/fake-electron';

async function load(install, files = [], prepare?) {
  const fake = fakeElectron(install.root);
  prepare?.(fake.electron);
  vi.resetModules();
  vi.doMock('electron', () => fake.electron);
  vi.stubGlobal('document', { baseURI: 'dtxscope://app/' });
  const argv = vi.spyOn(process, 'argv', 'get').mockReturnValue(['dtxscope', ...files]);
  onTestFinished(() => vi.unstubAllGlobals());
  await import('./main');
  argv.mockRestore();
  return fake;
}

async function show(fake) {
  fake.becomeReady();
  await vi.waitFor(() => expect(fake.window.loadURL).toHaveBeenCalledWith('dtxscope://app/'));
  await import('./preload');
  const host = electronDesktop(fake.seen.bridge);
  const opened = [];
  host.onOpenRequest((files) => opened.push(files));
  const openedNames = () => opened.map((files) => files.map((file) => file.name));
  return { ...fake, ...fake.electron, host, opened, openedNames };
}

const start = async (install, files = []) => show(await load(install, files));

describe('a live capture', () => {
  it("follows a file from Electron's dialog, and is deleted when the app quits", async () => {
    const install = smallInstall();
    const { app, dialog, seen } = await start(install);
    const ask = (address, init?) => seen.serve(new Request(`dtxscope://app/${address}`, init));
    const content = 'more than the header of a capture';
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [install.write('a.pcap', content)] });
    const { id } = await (await ask('api/choose', { method: 'POST' })).json();
    const body = JSON.stringify({ kind: 'file', file: id });
    const { spool } = await (await ask('api/live', { method: 'PUT', body })).json();
    await expect.poll(async () => (await ask(spool.url)).text()).toBe(content);
    app.emit('will-quit');
    expect((await ask(spool.url)).ok).toBe(false);
  });
});

describe('opening', () => {
  it('serves a file from the command line by ranges', async () => {
    const install = smallInstall();
    const { seen, opened } = await start(install, [install.write('a.pcap', '0123456789')]);
    const reply = await seen.serve(new Request(opened[0][0].url, { headers: { range: 'bytes=3-5' } }));
    expect(await reply.text()).toBe('345');
    expect(await (await seen.serve(new Request('dtxscope://app/'))).text()).toBe('the page');
    expect(seen.serve(new Request('dtxscope://other/files/0')).type).toBe('error');
  });

  it('keeps what macOS hands over before the app is ready', async () => {
    const install = smallInstall();
    const fake = await load(install);
    fake.electron.app.emit('open-file', { preventDefault() {} }, install.write('a.pcap', ''));
    expect((await show(fake)).openedNames()).toEqual([['a.pcap']]);
  });

  it('joins the files of instances that start together', async () => {
    const install = smallInstall();
    const { app, window, openedNames } = await start(install);
    for (const name of ['a.pcap', 'b.pcap'])
      app.emit('second-instance', {}, [], '', { files: [install.write(name, '')] });
    await expect.poll(openedNames).toEqual([['a.pcap', 'b.pcap']]);
    expect(window.focus).toHaveBeenCalled();
  });

  it('as a second instance, passes its files on and quits', async () => {
    const locked = ({ app }) => void app.requestSingleInstanceLock.mockReturnValue(false);
    const { app } = (await load(smallInstall(), ['/a.pcap'], locked)).electron;
    expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ files: [resolve('/a.pcap')] });
    expect(app.quit).toHaveBeenCalled();
  });

  it('says why a file does not open', async () => {
    const install = smallInstall();
    const { dialog, opened } = await start(install, [join(install.root, 'absent.pcap')]);
    expect(dialog.showMessageBox.mock.calls[0][1].message).toContain('absent.pcap cannot be read: no such file');
    expect(opened).toEqual([]);
  });

  it('lists chosen and dropped files in the menu, and runs its commands', async () => {
    const install = smallInstall();
    const { host, dialog, seen, openedNames } = await start(install);
    const run = vi.fn();
    host.setMenu([{ label: 'File', items: [{ id: 'open', label: 'Open…' }] }], run);
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [install.write('chosen.pcap', '')] });
    await host.chooseCaptures();
    await host.acceptDropped([{ pathOnDisk: install.write('dropped.pcap', '') }]);

    const [open, recent] = seen.menu.find((menu) => menu.label.endsWith('File')).submenu;
    open.click();
    expect(run).toHaveBeenCalledWith('open');
    recent.submenu[0].click();
    recent.submenu[1].click();
    expect(openedNames()).toEqual([['dropped.pcap'], ['chosen.pcap']]);
  });

  it('brings up the menus when the page asks', async () => {
    const { host, seen, window } = await start(smallInstall());
    host.openNativeMenu();
    expect(seen.menu.popup).toHaveBeenCalledWith(expect.objectContaining({ window }));
  });

  it('says so if its settings have no place', async () => {
    const install = smallInstall();
    install.write('config', 'a file, not a folder');
    const { dialog } = (await load(install)).electron;
    expect(dialog.showErrorBox.mock.calls[0][1]).toMatch(/^Settings cannot be kept in .*DTXSCOPE_CONFIG_DIR/);
  });

  it('leaves a dropped file that is on no disk to the page', async () => {
    const attachment = new File([], 'from-mail.pcap');
    expect(await (await start(smallInstall())).host.acceptDropped([attachment])).toEqual([attachment]);
  });
});

describe('saving', () => {
  async function savingTo(name) {
    const install = smallInstall();
    const capture = install.write('out/capture.pcap', 'capture');
    linkSync(capture, join(install.root, 'out/alias.pcap'));
    install.write('out/report.html', 'old');
    const shell = await start(install, [capture]);
    const filePath = join(install.root, 'out', name);
    shell.dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath });
    const files = () => readdirSync(join(install.root, 'out'));
    return { ...shell, files, content: () => readFileSync(filePath, 'utf8') };
  }
  const bytes = (text) => new TextEncoder().encode(text);

  it('replaces a file only once all is written', async () => {
    const { host, content } = await savingTo('report.html');
    const name = await host.save('suggested.html', async (write) => {
      await write(bytes('new '));
      expect(content()).toBe('old');
      await write(bytes('a report').subarray(2));
    });
    expect([name, content()]).toEqual(['report.html', 'new report']);
  });

  it('leaves nothing behind when the export fails or the window closes', async () => {
    const { host, window, files, content } = await savingTo('report.html');
    const before = files();
    await expect(host.save('a.html', () => Promise.reject(new Error('cancelled')))).rejects.toThrow('cancelled');
    await expect(host.save('a.html', async () => window.emit('closed'))).rejects.toThrow('no longer being saved');
    expect([files(), content()]).toEqual([before, 'old']);
  });

  it('says in plain words why a file cannot be put in its place', async () => {
    const { host, dialog, files } = await savingTo('taken.html');
    const { filePath } = await dialog.showSaveDialog();
    const saving = host.save('a.html', async () => void mkdirSync(filePath));
    await expect(saving).rejects.toThrow(/^taken\.html cannot be written: [a-z ]+\. Nothing was saved\./);
    expect(files().filter((name) => name.endsWith('.part'))).toEqual([]);
  });

  it.each(['capture.pcap', 'alias.pcap'])('refuses to write over the open capture as %s', async (name) => {
    const { host, content } = await savingTo(name);
    await expect(host.save(name, (write) => write(bytes('x')))).rejects.toThrow(new RegExp(`^${name} is a capture`));
    expect(content()).toBe('capture');
  });
});

describe('the page', () => {
  it('is sandboxed, stays where it is and gets no permission but to copy', async () => {
    const { seen, contents, session } = await start(smallInstall());
    expect(seen.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(contents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
    const navigation = { preventDefault: vi.fn() };
    contents.emit('will-navigate', navigation);
    expect(navigation.preventDefault).toHaveBeenCalled();
    const [check] = session.defaultSession.setPermissionCheckHandler.mock.calls[0];
    expect([check(contents, 'media'), check(contents, 'clipboard-sanitized-write')]).toEqual([false, true]);
  });

  it.each([{ origin: 'null' }, { parent: {} }])('is not heard from a frame with %o', async (difference) => {
    const { host, frame } = await start(smallInstall());
    Object.assign(frame, difference);
    await expect(host.chooseCaptures()).rejects.toThrow('Only the app');
  });
});
