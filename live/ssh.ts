import { CAPTURE_FILTER } from './capture-filter';
import { runCapture } from './capture-program';
import { sshFailure } from './diagnose';
import type { SshSpec } from './spec';
import { tcpdumpArguments } from './tcpdump';

const SSH_OPTIONS = [
  'ConnectTimeout=15',
  // A link that stays silent for about 15 s is broken. A busy satellite hop answers sooner.
  'ServerAliveInterval=5',
  'ServerAliveCountMax=2',
  // A connection that is shared with another ssh would ignore the two above.
  'ControlPath=none',
  // What the user's configuration adds to a login has no place in a capture.
  'ClearAllForwardings=yes',
  'ForwardAgent=no',
  'ForwardX11=no',
];

export async function* captureOverSsh(
  spec: SshSpec,
  mayPrompt: boolean,
  signal: AbortSignal,
  warn: (message: string) => void,
): AsyncGenerator<Uint8Array> {
  const name = spec.interface ?? 'any';
  const options = [...SSH_OPTIONS, ...(mayPrompt ? [] : ['BatchMode=yes'])].flatMap((option) => ['-o', option]);
  const port = spec.port === undefined ? [] : ['-p', String(spec.port)];
  const args = ['-T', ...options, ...port, '--', spec.host, farCommand(name)];
  const ending = yield* runCapture({ file: 'ssh', args }, 'end of input', signal, warn);
  if (ending) throw sshFailure(spec, name, ending);
}

/** For the login shell, whichever it is: it only starts `sh`, with the variable parts as arguments. */
function farCommand(name: string): string {
  const script = [
    'PATH=$PATH:/usr/sbin:/sbin:/usr/local/sbin',
    'filter=$1',
    'shift',
    // The session's own packets, on whichever port sshd listens: the last word of SSH_CONNECTION.
    'test -z "$SSH_CONNECTION" || filter="$filter and not tcp port ${SSH_CONNECTION##* }"',
    // Without a terminal, sshd sends no signal when the session ends. It does close the standard input.
    'exec 3<&0',
    '{ cat <&3; kill $$; } >/dev/null 2>&1 & exec tcpdump "$@" "$filter"',
  ].join('; ');
  return ['exec', 'sh', '-c', ...[script, 'sh', CAPTURE_FILTER, ...tcpdumpArguments(name)].map(shellWord)].join(' ');
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
