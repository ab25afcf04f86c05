import { appendFileSync, closeSync, openSync, readdirSync, rmSync, statSync, writeSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { skipOnWindows } from '../e2e/testing/systems';
import { byteSourceOf } from '../renderer/host/byte-source';
import { Backend } from './backend';
import { startServer } from './server';
import { smallInstall } from './testing/small-install';

async function serve(install, files = []) {
  const server = await startServer(new Backend(install.paths, files));
  onTestFinished(() => server.close());
  const ask = (address, init?) => fetch(server.url + address, init);
  const json = async (address, init?) => (await ask(address, init)).json();
  const source = async () => {
    const [file] = (await json('api/start')).files;
    return byteSourceOf({ ...file, url: server.url + file.url });
  };
  return { ...server, ask, json, source };
}

/** Unlike fetch, this sends the path and the Host header as they are given. */
function statusOf(url, path, headers = {}) {
  const { hostname, port } = new URL(url);
  return new Promise((resolve) =>
    get({ hostname, port, path, headers }, (reply) => resolve(reply.resume().statusCode)),
  );
}

describe('what is served', () => {
  it('is the app under a strict policy, and the listed samples', async () => {
    const { ask, json } = await serve(smallInstall());
    const page = await ask('');
    expect(await page.text()).toBe('the page');
    expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self' 'wasm/);
    expect((await ask('assets/worker.js')).headers.get('content-type')).toContain('text/javascript');
    const sample = await json('api/samples/a%20call.pcap');
    expect(sample).toMatchObject({ name: 'a call.pcap', size: 10 });
    expect(await (await ask(sample.url)).text()).toBe('the sample');
  });

  it('is nothing else', async () => {
    const install = smallInstall();
    install.write('samples/unlisted.pcap', 'private');
    const { url } = await serve(install, [install.write('named.pcap', 'named')]);
    const base = new URL(url).pathname;
    expect(await statusOf(url, `${base}files/0`)).toBe(200);
    for (const address of [
      'samples/unlisted.pcap',
      '../../package.json',
      '..%2F..%2Fpackage.json',
      'files/1',
      'files/x',
    ]) {
      expect(await statusOf(url, base + address), address).toBe(404);
    }
    expect(await statusOf(url, `${base}%zz`)).toBe(400);
  });

  it('needs the token and a loopback name', async () => {
    const { url } = await serve(smallInstall());
    const { pathname, hostname } = new URL(url);
    expect(hostname).toBe('127.0.0.1');
    expect(await statusOf(url, '/')).toBe(403);
    expect(await statusOf(url, `/${'0'.repeat(pathname.length - 2)}/`)).toBe(403);
    expect(await statusOf(url, pathname, { host: 'localhost.example' })).toBe(403);
    expect(await statusOf(url, pathname, { host: 'localhost:8000' })).toBe(200);
  });

  it("lets the address on the browser's command line be used once", async () => {
    const { url, singleUseUrl } = await serve(smallInstall());
    expect((await fetch(singleUseUrl)).url).toBe(url);
    expect((await fetch(singleUseUrl)).status).toBe(403);
  });
});

describe('a named file', () => {
  it.each([
    ['bytes=2-4', 206, '234'],
    ['bytes=8-', 206, '89'],
    ['bytes=8-99', 206, '89'],
    ['bytes=-3', 206, '789'],
    ['bytes=10-', 416, ''],
    ['lines=1-2', 200, '0123456789'],
  ])('answers the range %s', async (range, status, text) => {
    const install = smallInstall();
    const { ask } = await serve(install, [install.write('a.pcap', '0123456789')]);
    const reply = await ask('files/0', { headers: { range } });
    expect([reply.status, await reply.text()]).toEqual([status, text]);
  });

  it('is read beyond 4 GiB', async ({ skip }) => {
    skipOnWindows({ skip }, 'Windows would write all 4 GiB of the file.');
    const install = smallInstall();
    const path = install.write('sparse.pcap', '');
    const file = openSync(path, 'w');
    writeSync(file, 'far end', 2 ** 32 + 5);
    closeSync(file);
    const source = await (await serve(install, [path])).source();
    expect(Buffer.from(await source.read(2 ** 32 + 5, 100)).toString()).toBe('far end');
  });

  it('stays readable while it grows, and says so when it is gone', async () => {
    const install = smallInstall();
    const path = install.write('live.pcap', 'first');
    const source = await (await serve(install, [path])).source();
    appendFileSync(path, ' second');
    expect(Buffer.from(await source.read(0, 100)).toString()).toBe('first');
    rmSync(path);
    await expect(source.read(0, 5)).rejects.toThrow('live.pcap cannot be read');
  });

  it('is refused if it is missing or a folder', () => {
    const { paths, root } = smallInstall();
    expect(() => new Backend(paths, [join(root, 'absent.pcap')])).toThrow(/absent\.pcap cannot be read: no such file/);
    expect(() => new Backend(paths, [root])).toThrow('is a folder');
  });
});

describe('from one start to the next', () => {
  const put = (server, key, setting) =>
    server.ask(`api/settings/${key}`, { method: 'PUT', body: JSON.stringify(setting) });

  it('settings are kept, and a damaged one is passed over', async () => {
    const install = smallInstall();
    await put(await serve(install), 'panes', { version: 1, value: [3, 4] });
    install.write('config/settings/theme.json', '{"version": ');
    const { settings } = await (await serve(install)).json('api/start');
    expect(settings).toEqual({ panes: { version: 1, value: [3, 4] } });
  });

  it('settings are for their owner alone', async ({ skip }) => {
    skipOnWindows({ skip }, "Windows has no mode bits: a user's folder is private as a whole.");
    const install = smallInstall();
    await put(await serve(install), 'panes', { version: 1, value: [3, 4] });
    expect(statSync(join(install.paths.config, 'settings/panes.json')).mode & 0o077).toBe(0);
  });

  it('a setting in another format is set aside, not lost', async () => {
    const install = smallInstall();
    const server = await serve(install);
    await put(server, 'profile', { version: 2, value: 'newer' });
    await put(server, 'profile', { version: 1, value: 'older' });
    expect(readdirSync(join(install.paths.config, 'settings'))).toEqual(['profile.json', 'profile.json.v2']);
  });

  it('a setting without a version, or with a path for a name, is refused', async () => {
    const server = await serve(smallInstall());
    expect((await put(server, 'theme', { value: 'dark' })).status).toBe(400);
    expect((await put(server, '..%5Crecent-files', { version: 1, value: [] })).status).toBe(400);
  });

  it('recent files open again, newest first, until they are gone', async () => {
    const install = smallInstall();
    const [a, b, c] = ['a', 'b', 'c'].map((name) => install.write(`${name}.pcap`, name));
    for (const files of [[a], [b, c], [a]]) new Backend(install.paths, files);
    const { ask, json } = await serve(install);
    const recent = await json('api/recent');
    expect(recent.map((entry) => entry.names)).toEqual([['a.pcap'], ['b.pcap', 'c.pcap']]);

    const files = await json(`api/recent/${recent[1].id}`, { method: 'POST' });
    expect(await (await ask(files[1].url)).text()).toBe('c');
    rmSync(a);
    expect(await (await ask(`api/recent/${recent[0].id}`, { method: 'POST' })).text()).toContain('no such file');
    expect(await json('api/recent')).toEqual([recent[1]]);
  });
});

it('gives Wireshark only a file that is open, and only a packet number', async () => {
  const install = smallInstall();
  const named = install.write('named.pcap', 'named');
  const { ask } = await serve(install, [named]);
  const refusal = async (file, packet) =>
    (await ask('api/wireshark', { method: 'PUT', body: JSON.stringify({ file, packet }) })).text();
  for (const file of [named, 'files/1', 'samples/unlisted.pcap', 'index.html']) {
    expect(await refusal(file, 1)).toBe('That capture is not open.');
  }
  expect(await refusal('files/0', '-k')).toBe('Packets are numbered from 1.');
});
