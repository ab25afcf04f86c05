// An sshd on loopback with keys of its own, and an `ssh` that reads no configuration but ours.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { start, until } from './processes';

export interface Sshd {
  readonly pid: number | undefined;
  /** For a watch that is to reach it. */
  readonly env: NodeJS.ProcessEnv;
}

/** Not 22, which the capture filter leaves out anyway. */
const PORT = 2222;
export const WITHOUT_CAPTURE_RIGHT = ['setpriv', '--bounding-set=-net_raw', '--inh-caps=-all'];

/** Its hosts are bts, stranger, impostor, locked, bare, unprivileged and absent. */
export async function startSshd(scratch: string): Promise<Sshd> {
  const at = (name: string): string => join(scratch, name);
  const pathOf = (name: string): string => execFileSync('which', [name], { encoding: 'utf8' }).trim();
  const newKey = (name: string): string => {
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', at(name)]);
    return readFileSync(at(`${name}.pub`), 'utf8').trim();
  };
  const write = (name: string, lines: string[]): void =>
    writeFileSync(at(name), `${lines.join('\n')}\n`, { mode: 0o700 });

  for (const folder of [at('bin'), at('bare-bin'), '/run/sshd']) mkdirSync(folder, { recursive: true });
  for (const name of ['sh', 'cat']) symlinkSync(pathOf(name), at(`bare-bin/${name}`));
  const original = '\\"$SSH_ORIGINAL_COMMAND\\"';
  write('authorized', [
    newKey('bts'),
    `command="PATH=${at('bare-bin')} sh -c ${original}" ${newKey('bare')}`,
    `command="${WITHOUT_CAPTURE_RIGHT.join(' ')} sh -c ${original}" ${newKey('unprivileged')}`,
  ]);
  write('known', [`[127.0.0.1]:${PORT} ${newKey('host')}`]);
  write('known-otherwise', [`[127.0.0.1]:${PORT} ${newKey('locked')}`]);
  write('ssh_config', [
    'Host stranger\nUserKnownHostsFile /dev/null',
    `Host impostor\nUserKnownHostsFile ${at('known-otherwise')}`,
    `Host absent\nPort ${PORT + 1}`,
    ...['locked', 'bare', 'unprivileged', 'bts'].map((host) => `Host ${host}\nIdentityFile ${at(host)}`),
    `Host *\nHostName 127.0.0.1\nPort ${PORT}\nUserKnownHostsFile ${at('known')}\nIdentitiesOnly yes\nIdentityAgent none`,
    `IdentityFile ${at('locked')}`,
  ]);
  write('bin/ssh', ['#!/bin/sh', `exec ${pathOf('ssh')} -F ${at('ssh_config')} "$@"`]);
  write('sshd_config', [
    `ListenAddress 127.0.0.1:${PORT}`,
    `HostKey ${at('host')}`,
    `AuthorizedKeysFile ${at('authorized')}`,
    'PidFile none',
    'StrictModes no',
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
  ]);

  const sshd = start(['/usr/sbin/sshd', '-D', '-e', '-f', at('sshd_config')]);
  let said = '';
  sshd.stderr.on('data', (text) => (said += text));
  await until('sshd listens', () => said.includes('Server listening'));
  return { pid: sshd.pid, env: { PATH: at('bin') + delimiter + process.env.PATH } };
}
