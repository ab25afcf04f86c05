// Turns what ssh, tcpdump and dumpcap say as they end into what the user can do about it.
import type { Ending } from './capture-program';
import { LiveError } from './live-error';
import type { SshSpec } from './spec';

/** What ssh exits with for a failure of its own. */
const SSH_FAILED = 255;
/** What a shell exits with for a program that it cannot find. */
const NOT_FOUND = 127;

const NO_RIGHT = /permission|not permitted/i;
const NO_INTERFACE = /no such device|no (device|interface) named|that device is not up|doesn't exist/i;
const STATISTICS = /^\d+ packets? |^Packets |listening on|data link type|^Capturing on|^File: /;

export function localFailure(program: string, name: string, ending: Ending): LiveError {
  if (!ending.hasCaptured && NO_INTERFACE.test(ending.said)) {
    const advice = '"dtxscope watch --list-interfaces" lists them.';
    return new LiveError('unknown-interface', `This computer has no interface ${name}, or it is down. ${advice}`);
  }
  if (!ending.wasStarted || (!ending.hasCaptured && NO_RIGHT.test(ending.said))) {
    return new LiveError(
      'no-capture-right',
      `You have no right to capture on ${name}. On Linux, join the group "wireshark" and log in again; on macOS, ` +
        `install Wireshark's ChmodBPF. Or run: sudo tcpdump -i ${name} -U -w - | dtxscope watch -`,
    );
  }
  return captureEnded(`${program} on ${name}`, ending);
}

export function sshFailure(spec: SshSpec, name: string, ending: Ending): LiveError {
  const { host } = spec;
  const { wasStarted, status, hasCaptured, said } = ending;
  if (!wasStarted) {
    return new LiveError(
      'missing-program',
      'ssh cannot be started. Install the OpenSSH client, and put it on the PATH.',
    );
  }
  if (status === SSH_FAILED) return hasCaptured ? brokenLink(host, said) : connectionFailure(spec, said);
  if (status === NOT_FOUND) {
    return new LiveError('missing-program', `${host} has no tcpdump. Install it there, as with "apt install tcpdump".`);
  }
  if (!hasCaptured && NO_INTERFACE.test(said)) {
    const advice = '"tcpdump -D" there lists them.';
    return new LiveError('unknown-interface', `${host} has no interface ${name}, or it is down. ${advice}`);
  }
  if (!hasCaptured && NO_RIGHT.test(said)) {
    return new LiveError(
      'no-capture-right',
      `This user has no right to capture on ${host}. Log in as root, or run there as root: ` +
        'setcap cap_net_raw+ep "$(command -v tcpdump)"',
    );
  }
  return captureEnded(`tcpdump on ${host}`, ending);
}

function connectionFailure({ host, port }: SshSpec, said: string): LiveError {
  const target = port === undefined ? host : `-p ${port} ${host}`;
  if (/HOST IDENTIFICATION HAS CHANGED/.test(said)) {
    return new LiveError(
      'changed-host-key',
      `The host key of ${host} has changed: it was set up anew, or another machine answers for it. ` +
        `Find out which. "ssh ${target}" says how to remove the old key.`,
    );
  }
  if (/Host key verification failed/.test(said)) {
    return new LiveError(
      'unknown-host-key',
      `The host key of ${host} is not known yet. Run "ssh ${target}" once in a terminal, check the key and accept it.`,
    );
  }
  if (/Permission denied \(|Too many authentication failures/.test(said)) {
    return new LiveError(
      'login-refused',
      `${host} refused the login. Check the user's name, and install your key with "ssh-copy-id ${target}".`,
    );
  }
  return new LiveError('unreachable', `${host} cannot be reached${reason(said)}. Check that "ssh ${target}" works.`);
}

function brokenLink(host: string, said: string): LiveError {
  return new LiveError('broken-link', `The link to ${host} broke${reason(said)}. Check the network, and start again.`);
}

function captureEnded(subject: string, { said }: Ending): LiveError {
  return new LiveError(
    'capture-ended',
    `${subject} has ended${reason(said)}. Check that the interface is up, and start again.`,
  );
}

/** The program's last complaint, in brackets. */
function reason(said: string): string {
  const lines = said.split('\n').map((line) => line.trim());
  const last = lines.findLast((line) => line !== '' && !STATISTICS.test(line));
  return last === undefined ? '' : ` (${last.replace(/\.$/, '')})`;
}
