import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { recording } from '../e2e/testing/live';
import { needsScriptAsProgram } from '../e2e/testing/systems';
import { packageRoot } from './app-paths';
import { Backend } from './backend';
import { smallInstall } from './testing/small-install';

const SAMPLE = 'afs-faults.pcap.gz';

function window(spoolBytes?) {
  const install = smallInstall();
  const backend = new Backend(install.paths, [], spoolBytes);
  onTestFinished(() => backend.close());
  const ask = (method, address, body?) =>
    backend.respond(address, new Request('http://127.0.0.1/', { method, body: body && JSON.stringify(body) }));
  async function follow(name, isRing = false) {
    backend.askForFile = async () => join(install.root, name);
    const { id } = await (await ask('POST', 'api/choose')).json();
    return (await ask('PUT', 'api/live', { kind: 'file', file: id, isRing })).json();
  }
  const spooled = async ({ spool }) => Buffer.from(await (await ask('GET', spool.url)).arrayBuffer());
  return { ...install, backend, ask, follow, spooled };
}

it('takes from the page no path, no standard input and nothing beside a spec', async () => {
  const { ask, write, backend } = window();
  const path = write('a.pcap', '');
  for (const [choice, message] of [
    [{ kind: 'file', path }, 'Choose the file'],
    [{ kind: 'file', file: path }, 'Choose the file'],
    [{ kind: 'stdin' }, 'Choose a file, an interface or a host'],
    [{ kind: 'interface', interface: 'no name' }, 'not the name of an interface'],
    [{ kind: 'interface', interface: 'absent0', command: 'true' }, 'takes no "command"'],
  ]) {
    expect(await (await ask('PUT', 'api/live', choice)).text()).toContain(message);
  }
  expect(backend.live.status).toBeNull();
});

it('stops at the bound, says so, and keeps what fitted until it is closed', async () => {
  const call = recording(SAMPLE);
  const first = call.until(3);
  const { root, follow, spooled, backend, ask } = window(first.length + 100);
  writeFileSync(join(root, 'a.pcap'), first);
  const started = await follow('a.pcap');
  await expect.poll(() => backend.live.status.spool.size).toBe(first.length);
  appendFileSync(join(root, 'a.pcap'), call.until(6));
  await expect.poll(() => backend.live.status.isRunning).toBe(false);
  expect(backend.live.status.problem).toContain('has reached its limit');
  expect((await spooled(started)).subarray(0, first.length).equals(first)).toBe(true);
  await backend.close();
  expect(await (await ask('GET', started.spool.url)).text()).toBe('That live capture has been closed.');
});

it.each([
  ['abis.pcap00', 'abis.pcap01'],
  ['abis_00001_20260314093000.pcap', 'abis_00002_20260314093100.pcap'],
])('follows the whole ring of %s and %s when one of them is chosen', async (older, newer) => {
  const { root, follow, spooled } = window();
  const call = recording(SAMPLE);
  writeFileSync(join(root, older), call.until(3));
  writeFileSync(join(root, newer), Buffer.concat([recording(SAMPLE).until(-1), call.until(Infinity)]));
  const started = await follow(newer, true);
  await expect.poll(async () => (await spooled(started)).equals(call.bytes)).toBe(true);
});

it("asks the system's dialog for a file, and says so where there is none", async ({ skip }) => {
  needsScriptAsProgram({ skip });
  const { root, write, ask } = window();
  vi.stubEnv('DISPLAY', ':0');
  vi.stubEnv('PATH', join(root, 'bin'));
  expect(await (await ask('POST', 'api/choose')).text()).toContain('Start with "dtxscope FILE"');
  for (const program of ['kdialog', 'osascript']) {
    write(`bin/${program}`, `#!/bin/sh\necho '${write('a b.pcap', '')}'`, 0o755);
  }
  expect(await (await ask('POST', 'api/choose')).json()).toMatchObject({ names: ['a b.pcap'], folder: root });
});

it('shows standard input where the window is started with "-"', async () => {
  smallInstall();
  const { bytes } = recording(SAMPLE);
  const env = { ...process.env, DTXSCOPE_BROWSER: 'none' };
  const child = spawn(process.execPath, [join(packageRoot(), 'dist/cli/dtxscope.js'), '-'], { env });
  onTestFinished(() => void child.kill());
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  child.stdin.write(bytes);
  await expect.poll(() => said).toContain('Open http');
  const live = async () => (await (await fetch(`${/http\S+/.exec(said)[0]}api/start`)).json()).live;
  await expect.poll(live).toMatchObject({ source: 'Standard input', isRunning: true, spool: { size: bytes.length } });
  child.kill();
  // Windows ends a process without telling it.
  expect(await once(child, 'exit')).toEqual(process.platform === 'win32' ? [null, 'SIGTERM'] : [0, null]);
});
