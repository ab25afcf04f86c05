import { existsSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { STANDARD_INPUT } from '../host/file-source';
import { checkSpec, type LiveSourceSpec } from '../live/spec';

/** An IPv6 address stands in brackets, as in any URL. */
const SSH_URL = /^ssh:\/\/(?<user>[^@]*@)?(?:\[(?<address>.*)\]|(?<name>[^:]*?))(?::(?<port>\d+))?\/?$/;

/** What the SOURCE of `watch` and its `--interface` mean. */
export function sourceSpecOf(source: string | undefined, interfaceName: string | undefined): LiveSourceSpec {
  if (source === undefined) {
    if (interfaceName !== undefined) return checkSpec({ kind: 'interface', interface: interfaceName });
    throw new Error('Name a source: a file, ssh://USER@HOST, --interface NAME, or - for standard input.');
  }
  if (source.startsWith('ssh://')) {
    const parts = SSH_URL.exec(source)?.groups;
    if (!parts) throw new Error(`${source} is not of the form ssh://USER@HOST or ssh://USER@HOST:PORT.`);
    const { user = '', address, name, port } = parts;
    const host = user + (address ?? name);
    return checkSpec({ kind: 'ssh', host, port: port && Number(port), interface: interfaceName });
  }
  if (interfaceName !== undefined) throw new Error('--interface works alone, or with ssh://USER@HOST.');
  if (source === STANDARD_INPUT) return { kind: 'stdin' };
  const isInterface = !existsSync(source) && (source === 'any' || Object.hasOwn(networkInterfaces(), source));
  return checkSpec(isInterface ? { kind: 'interface', interface: source } : { kind: 'file', path: source });
}
