// What a user may say about a live source. It has no place for a command, an option or a filter.
import { LiveError } from './live-error';

export type LiveSourceSpec =
  | { readonly kind: 'stdin' }
  /** A file that grows. For a ring of files, `path` is what tcpdump or dumpcap was given with `-w`. */
  | { readonly kind: 'file'; readonly path: string }
  | InterfaceSpec
  | SshSpec;

export interface InterfaceSpec {
  readonly kind: 'interface';
  readonly interface: string;
}

export interface SshSpec {
  readonly kind: 'ssh';
  /** `host` or `user@host`. The host is a name, an address, or a `Host` of the user's ssh configuration. */
  readonly host: string;
  readonly port?: number;
  /** On the far host. All of them, if left out. */
  readonly interface?: string;
}

const MEMBERS: Record<LiveSourceSpec['kind'], readonly string[]> = {
  stdin: [],
  file: ['path'],
  interface: ['interface'],
  ssh: ['host', 'port', 'interface'],
};

/** Neither part starts with "-" or has a character that a shell reads: ssh may hand both to a ProxyCommand. */
const HOST = /^(\w[\w.-]{0,63}@)?[\w:][\w.:-]{0,252}$/;
/** Such as eth0.100 or br-lan, or \Device\NPF_{…} on Windows. No "/" or "@", with which dumpcap opens a pipe or a socket. */
const INTERFACE = /^(\w[\w.:-]{0,63}|\\Device\\NPF_[\w{}-]{1,64})$/;
const HIGHEST_PORT = 65_535;

/** Makes a spec of data from outside, such as a page's request. Throws `LiveError`. */
export function checkSpec(value: unknown): LiveSourceSpec {
  const given: Record<string, unknown> = typeof value === 'object' ? { ...value } : {};
  const kinds = Object.keys(MEMBERS) as LiveSourceSpec['kind'][];
  const kind = kinds.find((each) => each === given.kind);
  if (!kind) throw refusal(`A live source has one of these kinds: ${kinds.join(', ')}.`);
  const stray = Object.keys(given).find((name) => name !== 'kind' && !MEMBERS[kind].includes(name));
  if (stray !== undefined) throw refusal(`A live source of the kind ${kind} takes no ${JSON.stringify(stray)}.`);

  switch (kind) {
    case 'stdin':
      return { kind };
    case 'file':
      return { kind, path: checkPath(given.path) };
    case 'interface':
      return { kind, interface: checkInterface(given.interface) };
    case 'ssh':
      return {
        kind,
        host: checkHost(given.host),
        ...(given.port !== undefined && { port: checkPort(given.port) }),
        ...(given.interface !== undefined && { interface: checkInterface(given.interface) }),
      };
  }
}

function checkPath(path: unknown): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw refusal('Name the file that the capture is written to.');
}

function checkInterface(name: unknown): string {
  if (typeof name === 'string' && INTERFACE.test(name)) return name;
  throw refusal(`${quoted(name)} is not the name of an interface. Give one such as eth0, or any.`);
}

function checkHost(host: unknown): string {
  if (typeof host === 'string' && HOST.test(host)) return host;
  throw refusal(`${quoted(host)} is not a host. Give a name or an address, such as bts1 or root@192.0.2.11.`);
}

function checkPort(port: unknown): number {
  if (typeof port === 'number' && Number.isInteger(port) && port >= 1 && port <= HIGHEST_PORT) return port;
  throw refusal(`${quoted(port)} is not a port. Give a number from 1 to ${HIGHEST_PORT}.`);
}

function quoted(value: unknown): string {
  return JSON.stringify(value ?? '');
}

function refusal(message: string): LiveError {
  return new LiveError('bad-source', message);
}
