import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { stampBuild } from './set-up/build';
import { thirdPartyNotices } from './set-up/notices';

/** Bursts and a site, so that the cache of bytecode holds the code of both. */
const WARM_UP_SAMPLES = ['samples/afs-faults.pcap.gz', 'samples/scripted-site.pcap.gz'];

writeFileSync('dist/third-party-notices.txt', `${thirdPartyNotices()}\n`);
chmodSync('dist/cli/dtxscope.js', 0o755);
const warmUp = [
  'dist/cli/dtxscope.js',
  'analyze',
  '--json',
  '--fail-on',
  'never',
  '--identities',
  'mask',
  ...WARM_UP_SAMPLES,
];
execFileSync(process.execPath, warmUp, {
  stdio: 'pipe',
  maxBuffer: Infinity,
  env: { ...process.env, DTXSCOPE_WRITE_CODE_CACHE: '1' },
});
stampBuild();
