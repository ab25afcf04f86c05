import { chmodSync, writeFileSync } from 'node:fs';
import { stampBuild } from './set-up/build';
import { thirdPartyNotices } from './set-up/notices';

writeFileSync('dist/third-party-notices.txt', `${thirdPartyNotices()}\n`);
chmodSync('dist/cli/dtxscope.js', 0o755);
stampBuild();
