import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { stampBuild } from './set-up/build';
import { thirdPartyNotices } from './set-up/notices';

writeFileSync('dist/third-party-notices.txt', `${thirdPartyNotices()}\n`);
chmodSync('dist/cli/dtxscope.js', 0o755);
const warmUp = ['dist/cli/dtxscope.js', 'analyze', '--json', '--fail-on', 'never', 'samples/afs-faults.pcap.gz'];
execFileSync(process.execPath, warmUp, { env: { ...process.env, DTXSCOPE_WRITE_CODE_CACHE: '1' } });
stampBuild();
