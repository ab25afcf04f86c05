// V8 reserves 10 GiB of addresses for each WebAssembly memory, so that it needs no bounds checks. `ulimit -v` forbids that.

const CHECKS_BOUNDS = '--disable-wasm-trap-handler';
/** The decoder reserves all that it may grow to, in each thread. 256 MiB hold 2000 timeslots in the worst case. */
const SMALLER_MEMORIES = '--wasm-max-mem-pages=4096';
/** Room for the decoder and the checksums, in each thread of --separately on a large machine. */
const ENOUGH_BYTES = 2 ** 40;
const PASSED_ON = ['SIGTERM', 'SIGHUP'] as const;

export function isShortOfAddresses(): boolean {
  return process.platform === 'linux' && addressLimit() < ENOUGH_BYTES;
}

export function needsBoundsChecks(): boolean {
  if (process.execArgv.includes(CHECKS_BOUNDS)) return false;
  return isShortOfAddresses() && process.allowedNodeEnvironmentFlags.has(CHECKS_BOUNDS);
}

function addressLimit(): number {
  try {
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'utf8');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** The flags work only when Node starts, so the command runs again in a child. */
export async function rerunWithBoundsChecks(): Promise<void> {
  const { spawn } = await import('node:child_process');
  const { constants } = await import('node:os');
  const words = [CHECKS_BOUNDS, SMALLER_MEMORIES, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, words, { stdio: 'inherit' });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  // A terminal sends Ctrl+C to the child too, and a second one would cut its report short.
  process.on('SIGINT', () => process.stderr.isTTY || child.kill('SIGINT'));
  child.on('exit', (code, signal) => (process.exitCode = code ?? 128 + constants.signals[signal!]));
}
