// Drives Firefox by its own protocol, Marionette. Playwright needs commands that Firefox ESR does not have.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const PATIENCE_MS = 120_000;
const POLL_MS = 100;
const COMMAND = 0;

export interface Firefox {
  /** `name` is that of a WebDriver command. */
  send<Value>(name: string, parameters?: object): Promise<Value>;
  close(): Promise<void>;
}

export async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}.`);
    await sleep(POLL_MS);
  }
}

/** Each is its length in bytes, a colon, and JSON. */
async function* messagesOf(socket: Socket): AsyncGenerator<unknown> {
  let held = Buffer.alloc(0);
  for await (const chunk of socket) {
    held = Buffer.concat([held, chunk]);
    const start = held.indexOf(':') + 1;
    const end = start + Number(held.toString('ascii', 0, start - 1));
    // Firefox sends nothing unasked but its greeting, so one message is all that can be held.
    if (start === 0 || held.length < end) continue;
    yield JSON.parse(held.toString('utf8', start, end));
    held = held.subarray(end);
  }
  throw new Error('Firefox has ended.');
}

/** `folder` takes the profile and the downloads. */
export async function startFirefox(program: string, folder: string): Promise<Firefox> {
  const preferences = {
    'marionette.port': 0,
    'network.dns.disabled': true,
    'network.proxy.type': 0,
    'browser.download.folderList': 2,
    'browser.download.dir': folder,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(join(folder, 'user.js'), lines.join('\n'));
  const args = ['--headless', '--marionette', '--no-remote', '--profile', folder];
  const child = spawn(program, args, { stdio: 'ignore', env: { ...process.env, HOME: folder } });
  const ended = once(child, 'exit');
  process.on('exit', () => child.kill());

  const portFile = join(folder, 'MarionetteActivePort');
  const port = (): number => (existsSync(portFile) ? Number(readFileSync(portFile, 'utf8')) : 0);
  await until('Firefox to start', () => port() > 0);
  const socket = connect(port(), '127.0.0.1');
  const messages = messagesOf(socket);
  await messages.next();
  let lastId = 0;
  return {
    async send(name, parameters = {}) {
      const text = JSON.stringify([COMMAND, ++lastId, `WebDriver:${name}`, parameters]);
      socket.write(`${Buffer.byteLength(text)}:${text}`);
      const [, , error, result] = (await messages.next()).value;
      if (error) throw new Error(`${name}: ${error.message}`);
      return result?.value;
    },
    async close() {
      socket.destroy();
      child.kill();
      await ended;
    },
  };
}
