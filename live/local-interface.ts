import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { CAPTURE_FILTER } from './capture-filter';
import { runCapture } from './capture-program';
import { localFailure } from './diagnose';
import { LiveError } from './live-error';
import { BUFFER_MIB, tcpdumpArguments } from './tcpdump';

export interface CaptureInterface {
  /** For `LiveSourceSpec`. */
  readonly name: string;
  /** What the system calls it, or else its addresses. May be empty. */
  readonly description: string;
}

/** dumpcap is first: it is made to be run by ordinary users, and it records how many packets it dropped. */
const CAPTURERS = [
  {
    name: 'dumpcap',
    argumentsFor: (name: string) => ['-q', '-i', name, '-B', String(BUFFER_MIB), '-f', CAPTURE_FILTER, '-w', '-'],
  },
  { name: 'tcpdump', argumentsFor: (name: string) => [...tcpdumpArguments(name), CAPTURE_FILTER] },
];

/** Where the programs are installed without being on an ordinary user's PATH. */
const OTHER_FOLDERS =
  process.platform === 'win32'
    ? [join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Wireshark')]
    : ['/usr/sbin', '/usr/local/sbin', '/Applications/Wireshark.app/Contents/MacOS'];

/** Both print a line such as "2. lo (Loopback)" for each interface. */
const LISTED_INTERFACE = /^\d+\. ?(\S+)(?: \((.*)\))?/gm;
/** Buses and firewall queues, which carry no A-bis. */
const NO_NETWORK = /^(bluetooth|usbmon|nflog|nfqueue|dbus-)/;
const LISTING_MILLISECONDS = 10_000;

export async function* captureOnInterface(
  name: string,
  signal: AbortSignal,
  warn: (message: string) => void,
): AsyncGenerator<Uint8Array> {
  let failure = noCapturer();
  for (const capturer of installedCapturers()) {
    const ending = yield* runCapture(
      { file: capturer.file, args: capturer.argumentsFor(name) },
      'signal',
      signal,
      warn,
    );
    if (!ending) return;
    failure = localFailure(capturer.name, name, ending);
    // The other program may have been given the right.
    if (failure.problem !== 'no-capture-right') break;
  }
  throw failure;
}

/** The interfaces of this computer. Throws `LiveError` if no program is installed that could capture on them. */
export async function listInterfaces(): Promise<CaptureInterface[]> {
  const capturers = installedCapturers();
  if (capturers.length === 0) throw noCapturer();
  const addresses = networkInterfaces();
  const described = (name: string, description?: string): CaptureInterface => ({
    name,
    description: description ?? (addresses[name] ?? []).map(({ address }) => address).join(', '),
  });
  for (const { file } of capturers) {
    const listing = await promisify(execFile)(file, ['-D'], { timeout: LISTING_MILLISECONDS }).catch(() => null);
    const listed = [...(listing?.stdout ?? '').matchAll(LISTED_INTERFACE)].filter(([, name]) => !NO_NETWORK.test(name));
    if (listed.length > 0) return listed.map(([, name, description]) => described(name, description));
  }
  // Without the right to capture, they may list none. Starting a capture then says how to get it.
  return Object.keys(addresses).map((name) => described(name));
}

function installedCapturers(): ((typeof CAPTURERS)[number] & { file: string })[] {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...OTHER_FOLDERS].filter(isAbsolute);
  return CAPTURERS.flatMap((capturer) => {
    const fileName = process.platform === 'win32' ? `${capturer.name}.exe` : capturer.name;
    const file = folders.map((folder) => join(folder, fileName)).find(existsSync);
    return file === undefined ? [] : { ...capturer, file };
  });
}

function noCapturer(): LiveError {
  return new LiveError(
    'missing-program',
    'Capturing needs dumpcap or tcpdump, and neither is installed. Install Wireshark, which has dumpcap, or tcpdump.',
  );
}
