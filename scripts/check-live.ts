// Tries `dtxscope watch` with the real tcpdump, dumpcap, ssh and sshd. For Linux, as root.
// It runs in namespaces of its own, where loopback is the only interface and carries nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkFailures } from './check-live/failures';
import { endAll } from './check-live/processes';
import { checkSources } from './check-live/sources';
import { startSshd } from './check-live/sshd';

const INSIDE = '--inside-namespace';

if (process.argv.includes(INSIDE)) {
  const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-check-live-'));
  try {
    // As on a wire, so that the ssh session makes no packets that another capture's snap length cuts.
    execFileSync('ip', ['link', 'set', 'lo', 'up', 'mtu', '9000', 'gso_max_size', '9000']);
    const sshd = await startSshd(scratch);
    await checkSources(scratch, sshd);
    await checkFailures(scratch, sshd);
  } finally {
    endAll();
    rmSync(scratch, { recursive: true, force: true });
  }
} else {
  const self = [process.execPath, ...process.execArgv, process.argv[1], INSIDE];
  const { status, error } = spawnSync('unshare', ['--net', '--mount', ...self], { stdio: 'inherit' });
  if (error) throw error;
  process.exitCode = status ?? 1;
}
